#include "room.h"

#include <stdlib.h>
#include <string.h>

enum { FACES = 6, FACE_SIZE = 16, FACE_RAYS = FACE_SIZE * FACE_SIZE };

/* The eye is indoors if these shares of its rays are blocked: of those that rise, and of all. Under
 * a canopy on open ground, the first holds and the second does not. */
#define ROOF_SHARE 0.7
#define WALLS_SHARE 0.8

/* Right at a wide window, half of them still are. It is sheltered if this share of each kind is. */
#define SHELTER_SHARE 0.45

/* The farthest twentieth of what is seen is taken to lie beyond a door or a window. */
#define REACH_SHARE 0.95

typedef struct survey {
    float distances[FACES * FACE_RAYS]; /* of the rays that are blocked, along their faces' axes */
    size_t blocked, blocked_above;
    double offsets[3]; /* their sum */
} survey;

static void add_face(const adj_camera *c, const float w[FACE_RAYS], survey *s) {
    for (int i = 0; i < FACE_RAYS; i++) {
        if (!(w[i] < INFINITY)) continue;
        int column = i % FACE_SIZE, row = i / FACE_SIZE;
        float x = (2 * (float)column + 1) / FACE_SIZE - 1, y = 1 - (2 * (float)row + 1) / FACE_SIZE;
        for (size_t k = 0; k < 3; k++) {
            float offset =
                w[i] * (x * c->view[4 * k] + y * c->view[4 * k + 1] - c->view[4 * k + 2]);
            s->offsets[k] += offset;
            s->blocked_above += k == 1 && offset > 0;
        }
        s->distances[s->blocked++] = w[i];
    }
}

static int by_distance(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

adj_status survey_room(adj_renderer *renderer, const adj_frame *frame, const vec3 eye, float size,
                       room *out) {
    float w[FACE_RAYS];
    survey s = {.blocked = 0};
    adj_frame face = {.target = {.width = FACE_SIZE, .height = FACE_SIZE, .w = w},
                      .draws = frame->draws,
                      .draw_count = frame->draw_count,
                      .shading = ADJ_SHADING_PBR, /* so that glass is seen through */
                      .clip_plane_count = frame->clip_plane_count,
                      .lod_pixels = frame->lod_pixels};
    memcpy(face.clip_planes, frame->clip_planes, sizeof face.clip_planes);
    *out = (room){0};
    for (int side = 0; side < FACES; side++) {
        camera c = {.lens = {.fov_deg = 90, .near = 1e-7f * size}};
        glm_vec3_copy((float *)eye, c.eye);
        glm_vec3_copy((float *)eye, c.target);
        c.target[side / 2] += side % 2 ? -size : size;
        c.up[side / 2 == 1 ? 2 : 1] = 1;
        face.camera = camera_matrices(c, 1);
        adj_status status = adj_render(renderer, &face);
        if (status != ADJ_OK) return status;
        add_face(&face.camera, w, &s);
    }
    const double rays = FACES * FACE_RAYS;
    double above = (double)s.blocked_above / (rays / 2), all = (double)s.blocked / rays;
    out->is_indoors = above >= ROOF_SHARE && all >= WALLS_SHARE;
    out->is_sheltered = above >= SHELTER_SHARE && all >= SHELTER_SHARE;
    if (!out->is_sheltered) return ADJ_OK;
    qsort(s.distances, s.blocked, sizeof *s.distances, by_distance);
    out->reach = s.distances[(size_t)(REACH_SHARE * (double)s.blocked)];
    for (int k = 0; k < 3; k++)
        out->middle[k] = eye[k] + (float)(s.offsets[k] / (double)s.blocked / 2);
    return ADJ_OK;
}
