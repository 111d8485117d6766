#include "caps.h"

#include "model/shape/section.h"

#include <stdlib.h>
#include <string.h>

/* A cap lies this share of the subject's size inside its plane, which would otherwise cut it too.
 */
#define INSET 2e-5f

static const adj_material cap_material = {.roughness = 0.9f, .double_sided = true};

/* In sRGB. Neighbouring parts get different ones, and all stand out from a grey or white model. */
static const uint8_t cap_colours[][4] = {{200, 92, 58, 255},
                                         {58, 132, 160, 255},
                                         {206, 160, 60, 255},
                                         {96, 146, 84, 255},
                                         {142, 100, 164, 255}};

typedef struct cutting {
    vec3 normal; /* of unit length, towards what is kept */
    double plane[4];
    array corners, colours, cut, loose;
    array *outlines;
} cutting;

static void sign_bytes(uint64_t *hash, const void *data, size_t size) {
    if (!data) return;
    for (size_t at = 0; at + 4 <= size; at += 4) {
        uint32_t word;
        memcpy(&word, (const char *)data + at, sizeof word);
        *hash = (*hash ^ *hash >> 31 ^ word) * 0x9e3779b97f4a7c15U;
    }
}

/* 0 if a draw is deformed, and they must be made again. */
static uint64_t sign_cuts(const adj_frame *frame, uint32_t count, float size) {
    uint64_t hash = count;
    sign_bytes(&hash, &size, sizeof size);
    sign_bytes(&hash, frame->clip_planes, frame->clip_plane_count * sizeof *frame->clip_planes);
    for (const adj_draw *d = frame->draws; d < frame->draws + count; d++) {
        if (is_deformed(d)) return 0;
        const uint64_t mesh[] = {(uintptr_t)d->mesh, adj_mesh_describe(d->mesh).version};
        sign_bytes(&hash, mesh, sizeof mesh);
        sign_bytes(&hash, d->transform, sizeof d->transform);
    }
    return hash;
}

/* Fills the loops among the cut's segments. Returns whether there were any. */
static bool fill_cut(cutting *c, size_t colour) {
    keep_loops(&c->cut, &c->loose);
    fill_loops(&c->cut, c->normal, &c->corners);
    for (uint8_t *bytes; c->colours.count < c->corners.count &&
                         (bytes = extend_array(&c->colours, 1, sizeof *cap_colours));)
        memcpy(bytes, cap_colours[colour % COUNT_OF(cap_colours)], sizeof *cap_colours);
    void *room = c->cut.count ? extend_array(c->outlines, c->cut.count, sizeof(segment)) : NULL;
    if (room) memcpy(room, c->cut.items, c->cut.count * sizeof(segment));
    c->cut.count = 0;
    return room != NULL;
}

static bool cut_draw(cutting *c, shape_table *shapes, const adj_draw *draw) {
    shape *s = shape_of(shapes, draw->mesh);
    const vec3 *positions = s ? positions_in(draw, s) : NULL;
    if (!positions) return false;
    const float *m = draw->transform;
    double plane[4];
    for (size_t k = 0; k < 4; k++)
        plane[k] = m[15] == 0 ? c->plane[k]
                              : c->plane[0] * m[4 * k] + c->plane[1] * m[4 * k + 1] +
                                    c->plane[2] * m[4 * k + 2] + c->plane[3] * m[4 * k + 3];
    slice_surface(&s->surface, positions, plane, m, &c->cut);
    return true;
}

/* A solid may be in several draws, so what makes no loop in its own is tried again all together. */
static adj_status make_cap(cutting *c, shape_table *shapes, const adj_frame *frame, uint32_t count,
                           adj_mesh **out) {
    size_t solids = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (frame->draws[i].unclipped) continue;
        if (!cut_draw(c, shapes, &frame->draws[i])) return ADJ_ERROR_MEMORY;
        solids += fill_cut(c, solids);
    }
    array spare = c->cut;
    c->cut = c->loose;
    c->loose = spare;
    fill_cut(c, solids);
    const array *all[] = {&c->corners, &c->colours, &c->cut, &c->loose, c->outlines};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i]->out_of_memory || all[i]->count > INT32_MAX) return ADJ_ERROR_MEMORY;
    if (!c->corners.count) return ADJ_OK;
    return adj_mesh_create(&(adj_mesh_desc){c->corners.items, .srgb_colours = c->colours.items,
                                            .vertex_count = (uint32_t)c->corners.count},
                           out);
}

static adj_status make_caps(caps *all, shape_table *shapes, const adj_frame *frame, uint32_t count,
                            float size) {
    adj_status status = ADJ_OK;
    release_caps(all);
    for (uint32_t i = 0; i < frame->clip_plane_count && status == ADJ_OK; i++) {
        const float *plane = frame->clip_planes[i];
        double length = sqrt((double)plane[0] * plane[0] + (double)plane[1] * plane[1] +
                             (double)plane[2] * plane[2]);
        if (!(length > 0)) continue;
        cutting c = {.plane[3] = plane[3] / length - INSET * (size + fabs(plane[3] / length)),
                     .outlines = &all->outlines};
        for (int k = 0; k < 3; k++) c.normal[k] = (float)(c.plane[k] = plane[k] / length);
        status = make_cap(&c, shapes, frame, count, &all->meshes[i]);
        void *scratch[] = {c.corners.items, c.colours.items, c.cut.items, c.loose.items};
        for (size_t k = 0; k < COUNT_OF(scratch); k++) free(scratch[k]);
    }
    return status;
}

adj_status add_caps(caps *c, shape_table *shapes, const adj_frame *frame, uint32_t count,
                    float size, array *draws) {
    uint64_t signature = sign_cuts(frame, count, size);
    adj_status status =
        signature && signature == c->signature ? ADJ_OK : make_caps(c, shapes, frame, count, size);
    if (status != ADJ_OK) return status;
    c->signature = signature;
    for (size_t i = 0; i < COUNT_OF(c->meshes); i++) {
        adj_draw *draw = c->meshes[i] ? extend_array(draws, 1, sizeof *draw) : NULL;
        if (draw) *draw = (adj_draw){c->meshes[i], .material = &cap_material};
    }
    return ADJ_OK;
}

void release_caps(caps *c) {
    for (size_t i = 0; i < COUNT_OF(c->meshes); i++) adj_mesh_destroy(c->meshes[i]);
    free(c->outlines.items);
    *c = (caps){.signature = 0};
}
