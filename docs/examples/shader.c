/* Your own fragment shader, on your own clip-space vertices: ./shader > rings.pam */
#include <adjugate.h>
#include <math.h>
#include <stdio.h>

enum { SIZE = 400 };

/* A plain loop over arrays, which the compiler can vectorize. Several threads run it at once. */
static void rings(void *user, const adj_fragments *in) {
    float count = *(const float *)user;
    for (uint32_t i = 0; i < in->count; i++) {
        float u = in->uv[0][i], v = in->uv[1][i], phase = count * sqrtf(u * u + v * v);
        float ring = phase - floorf(phase);
        in->colour[0][i] = ring;
        in->colour[1][i] = 0.4f * ring;
        in->colour[2][i] = 1 - ring;
    }
}

int main(void) {
    static uint8_t pixels[SIZE][SIZE][4];
    /* x, y, z, w. The third corner is four times as far away, so the rings recede. */
    const float corners[] = {-1, -1, 0, 1, 1, -1, 0, 1, 0, 4, 0, 4}, uvs[] = {-1, -1, 1, -1, 0, 3};
    adj_mesh_desc shape = {
        .positions = corners, .homogeneous = true, .uvs = {uvs}, .vertex_count = 3};
    adj_material material = {.shader = rings, .shader_user = &(float){5}};
    adj_renderer *renderer = NULL;
    adj_mesh *mesh = NULL;

    bool ok = adj_renderer_create(&(adj_renderer_desc){0}, &renderer) == ADJ_OK &&
              adj_mesh_create(&shape, &mesh) == ADJ_OK;
    adj_frame frame = {.target = {.pixels = pixels, .width = SIZE, .height = SIZE},
                       .draws = &(adj_draw){.mesh = mesh, .material = &material},
                       .draw_count = 1};
    ok = ok && adj_render(renderer, &frame) == ADJ_OK;
    if (ok) {
        printf("P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n", SIZE,
               SIZE);
        fwrite(pixels, sizeof pixels, 1, stdout);
    }
    adj_mesh_destroy(mesh);
    adj_renderer_destroy(renderer);
    return !ok;
}
