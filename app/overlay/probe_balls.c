#include "probe_balls.h"

#include <stdlib.h>
#include <string.h>

/* There is a ball at every STRIDE-th probe along each axis, out to REACH of those from the eye. */
enum { STRIDE = 4, REACH = 6, ACROSS = 2 * REACH + 1, MOST_BALLS = ACROSS * ACROSS * ACROSS };
enum { MERIDIANS = 16, PARALLELS = 9 };

/* In cells. It is under a half, so that all of a ball is nearest to its own probe. */
#define BALL_RADIUS 0.4f

static bool make_ball(adj_mesh **out) {
    vec3 points[PARALLELS][MERIDIANS];
    uint32_t indices[PARALLELS - 1][MERIDIANS][6];
    for (uint32_t row = 0; row < PARALLELS; row++) {
        float down = (float)row / (2 * (PARALLELS - 1)), radius = (float)adj_sine(down);
        for (uint32_t i = 0; i < MERIDIANS; i++) {
            float around = (float)i / MERIDIANS;
            uint32_t a = row * MERIDIANS + i, b = row * MERIDIANS + (i + 1) % MERIDIANS;
            glm_vec3_copy((vec3){radius * (float)adj_sine(around), (float)cosine(down),
                                 radius * (float)cosine(around)},
                          points[row][i]);
            if (row + 1 < PARALLELS)
                memcpy(indices[row][i],
                       (uint32_t[]){a, a + MERIDIANS, b, b, a + MERIDIANS, b + MERIDIANS},
                       sizeof **indices);
        }
    }
    return adj_mesh_create(&(adj_mesh_desc){.positions = (float *)points,
                                            .normals = (float *)points,
                                            .vertex_count = PARALLELS * MERIDIANS,
                                            .indices = (uint32_t *)indices,
                                            .index_count = sizeof indices / sizeof(uint32_t)},
                           out) == ADJ_OK;
}

static void shade_ball(void *user, const adj_fragments *f) {
    const probe_balls *b = user;
    for (uint32_t i = 0; i < f->count; i++) {
        vec3 light;
        adj_probes_light(b->probes, (vec3){f->position[0][i], f->position[1][i], f->position[2][i]},
                         (vec3){f->normal[0][i], f->normal[1][i], f->normal[2][i]}, light);
        for (int c = 0; c < 3; c++) f->colour[c][i] = light[c] * b->exposure;
    }
}

/* From the world's axes to the grid's, or with a `way` of -1 back again. */
static void turn_point(const adj_probes_facts *grid, float way, float point[3]) {
    float x = point[0], z = point[2], cosine = grid->heading[0], sine = way * grid->heading[1];
    point[0] = x * cosine + z * sine;
    point[2] = z * cosine - x * sine;
}

/* In strides from the first probe. An eye outside the grid is taken to its nearest side. */
static void find_eye(const adj_camera *c, const adj_probes_facts *grid, vec3 out) {
    for (size_t k = 0; k < 3; k++)
        out[k] = -glm_vec3_dot((float *)c->view + 4 * k, (float *)c->view + 12);
    turn_point(grid, 1, out);
    for (size_t k = 0; k < 3; k++)
        out[k] = glm_clamp((out[k] - grid->low[k]) / grid->cell_size, 0, (float)grid->counts[k]) /
                 STRIDE;
}

/* False if there is no such probe, or if its ball would fill the view. */
static bool place_ball(const adj_probes_facts *grid, const vec3 eye, int index,
                       float transform[16]) {
    float squared_distance = 0;
    for (size_t k = 0; k < 3; k++, index /= ACROSS) {
        int strides = (int)(eye[k] + 0.5f) + index % ACROSS - REACH;
        if (strides < 0 || strides * STRIDE >= (int)grid->counts[k]) return false;
        squared_distance += ((float)strides - eye[k]) * ((float)strides - eye[k]);
        transform[5 * k] = BALL_RADIUS * grid->cell_size;
        transform[12 + k] = grid->low[k] + grid->cell_size * (float)(strides * STRIDE);
    }
    turn_point(grid, -1, transform + 12);
    return squared_distance > 2;
}

bool add_probe_balls(probe_balls *b, adj_frame *frame) {
    if (!frame->probes) return true;
    free(b->draws);
    b->draws = malloc((frame->draw_count + MOST_BALLS) * sizeof *b->draws);
    if (!b->draws || (!b->mesh && !make_ball(&b->mesh))) return false;
    b->material = (adj_material){.shader = shade_ball, .shader_user = b};
    b->probes = frame->probes;
    b->exposure = frame->exposure;
    frame->draws = memcpy(b->draws, frame->draws, frame->draw_count * sizeof *b->draws);
    adj_probes_facts grid = adj_probes_describe(frame->probes);
    vec3 eye;
    find_eye(&frame->camera, &grid, eye);
    for (int i = 0; i < MOST_BALLS; i++) {
        adj_draw ball = {b->mesh, &b->material, .transform[15] = 1, .casts_no_shadow = true};
        if (place_ball(&grid, eye, i, ball.transform)) b->draws[frame->draw_count++] = ball;
    }
    return true;
}

void release_probe_balls(probe_balls *b) {
    adj_mesh_destroy(b->mesh);
    free(b->draws);
}

void explain_probes(const debug_report *s, panel *legend) {
    const adj_probes_facts *grid = &s->probes;
    if (!grid->counts[0]) {
        add_text(legend, "%s", "this picture has no bounced light");
        return;
    }
    add_text(legend, "%u × %u × %u of them, %.3g apart", grid->counts[0], grid->counts[1],
             grid->counts[2], (double)grid->cell_size);
    add_text(legend, "a ball shows every %dth, with the light that it holds", STRIDE);
}
