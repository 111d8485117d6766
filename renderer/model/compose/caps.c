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

static const uint8_t highlight_colour[4] = {255, 150, 30, 255};

typedef struct cutting {
    vec3 normal; /* of unit length, towards what is kept */
    double plane[4], inset;
    const subject *subject;
    array corners, colours, *owners, *outlines;
} cutting;

/* Its normal is zero if the plane has none. */
static cutting begin_cutting(const subject *s, const float plane[4]) {
    double length = sqrt((double)plane[0] * plane[0] + (double)plane[1] * plane[1] +
                         (double)plane[2] * plane[2]);
    cutting c = {.subject = s};
    if (!(length > 0)) return c;
    c.inset =
        INSET * (glm_vec3_distance((float *)s->low, (float *)s->high) + fabs(plane[3] / length));
    c.plane[3] = plane[3] / length - c.inset;
    for (int k = 0; k < 3; k++) c.normal[k] = (float)(c.plane[k] = plane[k] / length);
    return c;
}

/* It goes by the draw's place in its model, so that hiding another does not change it. */
static const uint8_t *colour_of(const subject *s, uint32_t draw) {
    uint32_t instance = 0;
    const draw_source *source = source_of_draw(s, draw, &instance);
    if (source && source->is_highlighted) return highlight_colour;
    return cap_colours[(source ? source->number + instance : draw) % COUNT_OF(cap_colours)];
}

static void sign_bytes(uint64_t *hash, const void *data, size_t size) {
    if (!data) return;
    for (size_t at = 0; at + 4 <= size; at += 4) {
        uint32_t word;
        memcpy(&word, (const char *)data + at, sizeof word);
        *hash = (*hash ^ *hash >> 31 ^ word) * 0x9e3779b97f4a7c15U;
    }
}

/* 0 if a draw is deformed, and they must be made again. */
static uint64_t sign_cuts(const adj_frame *frame, const subject *s) {
    uint64_t hash = s->draw_count;
    sign_bytes(&hash, s->low, sizeof s->low);
    sign_bytes(&hash, s->high, sizeof s->high);
    sign_bytes(&hash, frame->clip_planes, frame->clip_plane_count * sizeof *frame->clip_planes);
    for (uint32_t i = 0; i < s->draw_count; i++) {
        const adj_draw *d = &s->pose.draws[i];
        if (is_deformed(d)) return 0;
        const uint64_t mesh[] = {(uintptr_t)d->mesh, adj_mesh_describe(d->mesh).version};
        sign_bytes(&hash, mesh, sizeof mesh);
        sign_bytes(&hash, d->transform, sizeof d->transform);
        sign_bytes(&hash, colour_of(s, i), sizeof *cap_colours);
    }
    return hash;
}

/* Segments, and the first draw that gave any of them. */
typedef struct cut {
    array segments;
    uint32_t owner;
} cut;

/* Fills the loops among the cut's segments, and moves the rest to `loose`. */
static void fill_cut(cutting *c, cut *whole, cut *loose) {
    array *segments = &whole->segments;
    if (!loose->segments.count) loose->owner = whole->owner;
    keep_loops(segments, &loose->segments);
    fill_loops(segments, c->normal, &c->corners);
    const uint8_t *colour = colour_of(c->subject, whole->owner);
    for (uint8_t *bytes; c->colours.count < c->corners.count &&
                         (bytes = extend_array(&c->colours, 1, sizeof *cap_colours));)
        memcpy(bytes, colour, sizeof *cap_colours);
    for (uint32_t *owner; c->owners->count < c->corners.count / 3 &&
                          (owner = extend_array(c->owners, 1, sizeof *owner));)
        *owner = whole->owner;
    void *room =
        segments->count ? extend_array(c->outlines, segments->count, sizeof(segment)) : NULL;
    if (room) memcpy(room, segments->items, segments->count * sizeof(segment));
    segments->count = 0;
}

static bool cut_draw(const cutting *c, shape_table *shapes, const adj_draw *draw, double level,
                     array *segments) {
    if (draw->unclipped) return true;
    shape *s = shape_of(shapes, draw->mesh);
    const vec3 *positions = s ? positions_in(draw, s) : NULL;
    if (!positions) return false;
    const float *m = draw->transform;
    double plane[4];
    for (size_t k = 0; k < 4; k++)
        plane[k] = m[15] == 0 ? c->plane[k]
                              : c->plane[0] * m[4 * k] + c->plane[1] * m[4 * k + 1] +
                                    c->plane[2] * m[4 * k + 2] + c->plane[3] * m[4 * k + 3];
    slice_surface(&s->surface, positions, plane, level, m, segments);
    return !segments->out_of_memory;
}

bool cut_exactly(shape_table *shapes, const subject *s, const adj_draw *draw, const float plane[4],
                 array *segments) {
    cutting c = begin_cutting(s, plane);
    return cut_draw(&c, shapes, draw, -c.inset, segments);
}

static bool is_last_of_its_node(const subject *s, uint32_t draw) {
    const draw_source *own = source_of_draw(s, draw, NULL),
                      *next = source_of_draw(s, draw + 1, NULL);
    return !own || !next || next != own + 1 || next->node != own->node;
}

/* A solid may be in several draws. So what makes no loop in its own draw is tried again with the
 * rest of its node, and then with all that is left. */
static adj_status make_cap(cutting *c, shape_table *shapes, adj_mesh **out) {
    const subject *s = c->subject;
    cut of_draw = {.owner = 0}, of_node = of_draw, of_all = of_draw, open = of_draw;
    bool has_room = true;
    for (; has_room && of_draw.owner < s->draw_count; of_draw.owner++) {
        has_room = cut_draw(c, shapes, &s->pose.draws[of_draw.owner], 0, &of_draw.segments);
        fill_cut(c, &of_draw, &of_node);
        if (is_last_of_its_node(s, of_draw.owner)) fill_cut(c, &of_node, &of_all);
    }
    fill_cut(c, &of_all, &open);
    const array *all[] = {&c->corners,       &c->colours,       c->owners,       c->outlines,
                          &of_draw.segments, &of_node.segments, &of_all.segments};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        has_room &= !all[i]->out_of_memory && all[i]->count <= INT32_MAX;
    adj_status status = has_room ? ADJ_OK : ADJ_ERROR_MEMORY;
    if (has_room && c->corners.count)
        status =
            adj_mesh_create(&(adj_mesh_desc){c->corners.items, .srgb_colours = c->colours.items,
                                             .vertex_count = (uint32_t)c->corners.count},
                            out);
    void *scratch[] = {c->corners.items,       c->colours.items,      of_draw.segments.items,
                       of_node.segments.items, of_all.segments.items, open.segments.items};
    for (size_t i = 0; i < COUNT_OF(scratch); i++) free(scratch[i]);
    return status;
}

static adj_status make_caps(caps *all, shape_table *shapes, const adj_frame *frame,
                            const subject *s) {
    adj_status status = ADJ_OK;
    release_caps(all);
    for (uint32_t i = 0; i < frame->clip_plane_count && status == ADJ_OK; i++) {
        cap *next = &all->each[all->count];
        cutting c = begin_cutting(s, frame->clip_planes[i]);
        c.owners = &next->owners;
        c.outlines = &all->outlines;
        if (glm_vec3_norm2(c.normal) > 0) status = make_cap(&c, shapes, &next->mesh);
        all->count += next->mesh != NULL;
    }
    return status;
}

adj_status add_caps(caps *c, shape_table *shapes, const adj_frame *frame, const subject *s,
                    array *draws) {
    uint64_t signature = sign_cuts(frame, s);
    adj_status status =
        signature && signature == c->signature ? ADJ_OK : make_caps(c, shapes, frame, s);
    if (status != ADJ_OK) return status;
    c->signature = signature;
    for (uint32_t i = 0; i < c->count; i++) {
        adj_draw *draw = extend_array(draws, 1, sizeof *draw);
        if (draw) *draw = (adj_draw){c->each[i].mesh, .material = &cap_material};
    }
    return ADJ_OK;
}

void release_caps(caps *c) {
    for (size_t i = 0; i < COUNT_OF(c->each); i++) {
        adj_mesh_destroy(c->each[i].mesh);
        free(c->each[i].owners.items);
    }
    free(c->outlines.items);
    *c = (caps){.signature = 0};
}
