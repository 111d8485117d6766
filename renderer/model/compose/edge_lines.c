#include "edge_lines.h"

#include "model/shape/section.h"

#include <stdlib.h>
#include <string.h>

/* Lines are drawn this many of their widths nearer than they are, or the faces beside them would
 * hide half of each. More would show the far edges of thin plates. */
#define LIFT_WIDTHS 2.0f

/* A round surface hides the inner half of its outline, however that is lifted. */
#define OUTLINE_WIDTHS 1.6f

static const adj_material ink = {.base_colour = {0.008f, 0.009f, 0.012f, 1}, .unlit = true};

/* For the segments of one draw. */
typedef struct gathering {
    edge_lines *lines;
    const adj_frame *frame;
    const adj_draw *draw;
    const vec3 *positions;
} gathering;

float line_width(const adj_frame *frame) {
    float width = fmaxf((float)frame->target.height / 540, 1);
    return frame->samples > 1 || frame->refinement.passes ? width : floorf(width);
}

/* The planes cut it here, where it truly is, and not once it has been lifted. */
static void add_segment(edge_lines *lines, const adj_frame *frame, const double ends[2][3]) {
    double shares[2] = {0, 1};
    for (uint32_t i = 0; i < frame->clip_plane_count; i++) {
        const float *p = frame->clip_planes[i];
        const double normal[3] = {p[0], p[1], p[2]}, from = dot_doubles(normal, ends[0]) + p[3],
                     to = dot_doubles(normal, ends[1]) + p[3];
        if (from < 0) shares[0] = fmax(shares[0], to > 0 ? from / (from - to) : 1);
        if (to < 0) shares[1] = fmin(shares[1], from > 0 ? from / (from - to) : 0);
    }
    vec3 *out = shares[0] < shares[1] ? extend_array(&lines->segments, 1, sizeof(segment)) : NULL;
    if (!out) return;
    for (int i = 0; i < 6; i++)
        out[i / 3][i % 3] =
            (float)(ends[0][i % 3] + shares[i / 3] * (ends[1][i % 3] - ends[0][i % 3]));
}

static void gather_edge(void *context, const uint32_t ends[2]) {
    const gathering *g = context;
    double placed[2][3];
    for (int i = 0; i < 2; i++)
        transform_point(g->draw->transform, g->positions[ends[i]], placed[i]);
    add_segment(g->lines, g->frame, placed);
}

static adj_status know_creases(shape *s, float cosine, bool deforms, work *w) {
    shape_lines *known = &s->lines[deforms];
    if (known->is_made && known->cosine == cosine) return ADJ_OK;
    clear_shape_lines(known);
    known->cosine = cosine;
    const array *sharp = &known->creases.sharp;
    adj_status status =
        find_creases(&s->surface, cosine, deforms, w, &known->creases) ? ADJ_OK : ADJ_ERROR_MEMORY;
    if (status == ADJ_OK && sharp->count && !deforms)
        status = adj_mesh_create(&(adj_mesh_desc){(float *)s->surface.positions,
                                                  .vertex_count = (uint32_t)s->surface.vertex_count,
                                                  .indices = sharp->items,
                                                  .index_count = (uint32_t)(2 * sharp->count),
                                                  .topology = ADJ_LINES},
                                 &known->sharp);
    known->is_made = status == ADJ_OK;
    return status;
}

/* Homogeneous, so that it is a direction for an orthographic camera; and in a draw's own space. */
static void find_eye(camera c, const float transform[16], float out[4]) {
    bool flat = c.lens.half_height > 0;
    mat4 m = GLM_MAT4_IDENTITY_INIT;
    if (transform[15] != 0) memcpy(m, transform, sizeof m);
    double axes[3][3], eye[3], across[3], determinant = 1;
    for (int i = 0; i < 9; i++) axes[i / 3][i % 3] = m[i / 3][i % 3];
    for (int k = 0; k < 3; k++) eye[k] = (double)c.eye[k] - (flat ? c.target[k] : m[3][k]);
    for (int k = 0; k < 3; k++) {
        cross_doubles(axes[(k + 1) % 3], axes[(k + 2) % 3], across);
        if (k == 0) determinant = dot_doubles(across, axes[0]);
        out[k] = (float)(dot_doubles(across, eye) / determinant);
    }
    out[3] = flat ? 0 : 1;
}

/* Moves each point along its own view ray, so that it stays where it is in the picture. */
static adj_draw lifted_lines(const edge_request *r, const adj_mesh *mesh,
                             const float transform[16]) {
    camera c = r->camera;
    adj_draw draw = {mesh,
                     &ink,
                     {1, [5] = 1, [10] = 1, [15] = 1},
                     .width_pixels = line_width(r->frame),
                     .casts_no_shadow = true};
    if (transform[15] != 0) memcpy(draw.transform, transform, sizeof draw.transform);
    float lift = LIFT_WIDTHS * draw.width_pixels * 2 * view_half_height(c.lens, 1) /
                 (float)r->frame->target.height;
    vec3 back;
    glm_vec3_sub(c.eye, c.target, back);
    float distance = glm_vec3_norm(back);
    lift = c.lens.half_height > 0 ? lift : fminf(lift, 0.1f);
    for (int i = 0; i < 15; i++) {
        if (i % 4 == 3) continue;
        if (c.lens.half_height == 0)
            draw.transform[i] += lift * ((i >= 12 ? c.eye[i - 12] : 0) - draw.transform[i]);
        else if (i >= 12 && distance > 0)
            draw.transform[i] += lift * back[i - 12] / distance;
    }
    return draw;
}

static adj_status gather_draw(edge_lines *lines, shape_table *shapes, const edge_request *r,
                              uint32_t index, array *draws) {
    const adj_draw *draw = &r->frame->draws[index];
    const part *source = r->sources ? r->sources[index].part : NULL;
    bool has_true_edges = source && source->has_true_edges;
    float least_cosine = has_true_edges ? -2 : (float)cosine(r->crease_deg / 360);
    shape *s = shape_of(shapes, draw->mesh);
    gathering g = {lines, r->frame, draw, s ? positions_in(draw, s) : NULL};
    adj_status status = g.positions ? know_creases(s, least_cosine, is_deformed(draw), shapes->work)
                                    : ADJ_ERROR_MEMORY;
    if (status != ADJ_OK) return status;
    float eye[4];
    find_eye(r->camera, draw->transform, eye);
    const shape_lines *known = &s->lines[is_deformed(draw)];
    visit_outline(&known->creases, g.positions, eye, gather_edge, &g);
    if (is_deformed(draw))
        for (size_t i = 0; i < known->creases.sharp.count; i++)
            gather_edge(&g, (const uint32_t *)known->creases.sharp.items + 2 * i);
    const adj_mesh *fixed = has_true_edges ? source->edges : known->sharp;
    adj_draw *sharp = fixed ? extend_array(draws, 1, sizeof *sharp) : NULL;
    if (sharp) *sharp = lifted_lines(r, fixed, draw->transform);
    return ADJ_OK;
}

/* The mesh is made with its lines in a row, so that each cluster holds consecutive ones. Those that
 * are spare are not finite, and so are not drawn. */
static adj_status fill_mesh(edge_lines *lines) {
    size_t used = lines->segments.count;
    bool suits =
        lines->mesh && used <= lines->mesh_segments && 8 * used + 256 >= lines->mesh_segments;
    size_t count = suits ? lines->mesh_segments : used + used / 2 + 64;
    float *spare = extend_array(&lines->segments, count - used, sizeof(segment));
    if (lines->segments.out_of_memory || count > INT32_MAX / 2) return ADJ_ERROR_MEMORY;
    for (size_t i = 0; i < 6 * (count - used); i++) spare[i] = NAN;
    adj_mesh_desc desc = {.vertex_count = (uint32_t)(2 * count), .topology = ADJ_LINES};
    if (!suits) {
        vec3 *row = calloc(2 * count, sizeof *row);
        if (row)
            for (size_t i = 0; i < 2 * count; i++) row[i][0] = (float)i;
        adj_mesh_destroy(lines->mesh);
        lines->mesh = NULL;
        lines->mesh_segments = count;
        desc.positions = (float *)row;
        adj_status status = row ? adj_mesh_create(&desc, &lines->mesh) : ADJ_ERROR_MEMORY;
        free(row);
        if (status != ADJ_OK) return status;
    }
    desc.positions = lines->segments.items;
    return adj_mesh_update(lines->mesh, &desc);
}

adj_status add_edge_lines(edge_lines *lines, shape_table *shapes, const edge_request *r,
                          array *draws) {
    adj_status status = ADJ_OK;
    lines->segments.count = 0;
    lines->segments.out_of_memory = false;
    for (uint32_t i = 0; i < r->draw_count && status == ADJ_OK; i++)
        status = gather_draw(lines, shapes, r, i, draws);
    if (r->cuts) {
        for (size_t i = 0; i < r->cuts->count; i++) {
            const vec3 *ends = ((const segment *)r->cuts->items)[i];
            add_segment(lines, r->frame,
                        (double[2][3]){{ends[0][0], ends[0][1], ends[0][2]},
                                       {ends[1][0], ends[1][1], ends[1][2]}});
        }
    }
    if (status == ADJ_OK) status = fill_mesh(lines);
    adj_draw *draw = status == ADJ_OK ? extend_array(draws, 1, sizeof *draw) : NULL;
    if (!draw) return status;
    *draw = lifted_lines(r, lines->mesh, (float[16]){0});
    draw->unclipped = true;
    draw->width_pixels *= OUTLINE_WIDTHS;
    return ADJ_OK;
}

void release_edge_lines(edge_lines *lines) {
    free(lines->segments.items);
    adj_mesh_destroy(lines->mesh);
}
