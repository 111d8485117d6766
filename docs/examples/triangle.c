/* A triangle to a file: ./triangle > triangle.pam */
#include <adjugate.h>
#include <stdio.h>

enum { WIDTH = 640, HEIGHT = 480 };

int main(void) {
    static uint8_t pixels[HEIGHT][WIDTH][4];
    const float positions[] = {-0.8f, -0.8f, 0, 0.8f, -0.8f, 0, 0, 0.8f, 0};
    const float colours[] = {1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1};
    adj_renderer *renderer = NULL;
    adj_mesh *mesh = NULL;

    adj_status status = adj_renderer_create(&(adj_renderer_desc){0}, &renderer);
    if (status == ADJ_OK)
        status = adj_mesh_create(
            &(adj_mesh_desc){.positions = positions, .colours = colours, .vertex_count = 3}, &mesh);

    /* With no camera, the picture spans -1 to 1. */
    adj_frame frame = {
        .target = {.pixels = pixels, .width = WIDTH, .height = HEIGHT},
        .draws = &(adj_draw){.mesh = mesh},
        .draw_count = 1,
        .shading = ADJ_SHADING_UNLIT,
        .samples = 4,
    };
    if (status == ADJ_OK) status = adj_render(renderer, &frame);

    if (status == ADJ_OK) {
        printf("P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n", WIDTH,
               HEIGHT);
        fwrite(pixels, sizeof pixels, 1, stdout);
    } else {
        fprintf(stderr, "%s\n", adj_status_text(status));
    }
    adj_mesh_destroy(mesh);
    adj_renderer_destroy(renderer);
    return status != ADJ_OK;
}
