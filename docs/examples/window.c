/* A spinning octahedron in your own SDL window: ./window [FRAMES] */
#include <SDL.h>
#include <adjugate.h>
#include <cglm/cglm.h>

enum { WIDTH = 800, HEIGHT = 600 };

static const float corners[] = {1, 0, 0, 0, 0, -1, -1, 0, 0, 0, 0, 1, 0, 1, 0, 0, -1, 0};
static const uint32_t faces[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4,
                                 1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5};

static bool draw(adj_renderer *renderer, const adj_mesh *mesh, SDL_Texture *texture) {
    mat4 model, view, projection;
    glm_rotate_make(model, (float)SDL_GetTicks() / 1000, GLM_YUP);
    glm_lookat((vec3){0, 1, 3}, GLM_VEC3_ZERO, GLM_YUP, view);
    glm_perspective(glm_rad(45), (float)WIDTH / HEIGHT, 0.1f, 10, projection);

    adj_draw spinning = {.mesh = mesh,
                         .material = &(adj_material){.base_colour = {1, 0.4f, 0.1f, 1}}};
    adj_frame frame = {.target = {.width = WIDTH, .height = HEIGHT},
                       .draws = &spinning,
                       .draw_count = 1,
                       .samples = 4,
                       .backdrop.colour = {0, 0, 0, 1}};
    memcpy(spinning.transform, model, sizeof model);
    memcpy(frame.camera.view, view, sizeof view);
    memcpy(frame.camera.projection, projection, sizeof projection);

    int pitch;
    if (SDL_LockTexture(texture, NULL, &frame.target.pixels, &pitch) != 0) return false;
    frame.target.pitch = pitch;
    adj_status status = adj_render(renderer, &frame);
    SDL_UnlockTexture(texture);
    return status == ADJ_OK;
}

int main(int argc, char **argv) {
    SDL_Window *window = NULL;
    SDL_Renderer *presenter = NULL;
    adj_renderer *renderer = NULL;
    adj_mesh *mesh = NULL;
    adj_mesh_desc shape = {
        .positions = corners, .vertex_count = 6, .indices = faces, .index_count = 24};
    bool ok = SDL_CreateWindowAndRenderer(WIDTH, HEIGHT, 0, &window, &presenter) == 0 &&
              adj_renderer_create(&(adj_renderer_desc){0}, &renderer) == ADJ_OK &&
              adj_mesh_create(&shape, &mesh) == ADJ_OK;
    SDL_Texture *texture = SDL_CreateTexture(presenter, SDL_PIXELFORMAT_RGBA32,
                                             SDL_TEXTUREACCESS_STREAMING, WIDTH, HEIGHT);

    for (long left = argc > 1 ? SDL_atoi(argv[1]) : -1; ok && left != 0 && !SDL_QuitRequested();
         left--) {
        ok = draw(renderer, mesh, texture);
        SDL_RenderCopy(presenter, texture, NULL, NULL);
        SDL_RenderPresent(presenter);
        SDL_Delay(10);
    }
    if (!ok) SDL_Log("failed: %s", SDL_GetError());
    adj_mesh_destroy(mesh);
    adj_renderer_destroy(renderer);
    SDL_Quit();
    return !ok;
}
