#include "flow.h"

#include "surfaces.h"

#include <stdlib.h>
#include <string.h>

/* The rows of an affine map. */
typedef struct motion {
    double rows[3][4];
} motion;

typedef struct moved_draw {
    uint32_t instance;
    draw_source source;
    motion to_eye;
    vec3 *positions; /* of a skinned or morphed mesh */
} moved_draw;

static void move_point(const motion *m, const double point[3], double out[3]) {
    for (int k = 0; k < 3; k++) out[k] = dot_doubles(m->rows[k], point) + m->rows[k][3];
}

static motion draw_to_eye(const adj_camera *c, const adj_draw *d) {
    static const float identity[16] = {1, [5] = 1, [10] = 1, [15] = 1};
    const float *model = d->transform[15] != 0 ? d->transform : identity;
    motion m = {{{0}}};
    for (size_t i = 0; i < 12; i++)
        for (size_t k = 0; k < 4; k++)
            m.rows[i / 4][i % 4] += (double)c->view[4 * k + i / 4] * model[4 * (i % 4) + k];
    return m;
}

static motion invert_motion(const motion *m) {
    double columns[3][3];
    for (int k = 0; k < 3; k++)
        cross_doubles(m->rows[(k + 1) % 3], m->rows[(k + 2) % 3], columns[k]);
    double determinant = dot_doubles(m->rows[0], columns[0]);
    motion inverse = {{{0}}};
    for (int i = 0; i < 9; i++) {
        inverse.rows[i / 3][i % 3] = columns[i % 3][i / 3] / determinant;
        inverse.rows[i / 3][3] -= inverse.rows[i / 3][i % 3] * m->rows[i % 3][3];
    }
    return inverse;
}

static bool has_deformed_triangles(const adj_draw *d) {
    return is_deformed(d) && adj_mesh_describe(d->mesh).triangle_count;
}

static imaging imaging_of(const adj_stage *composer, const adj_view *view, uint32_t width,
                          uint32_t height) {
    imaging out = {composer->camera, width, height, .distortion = view->shot.distortion};
    memcpy(out.intrinsics, composer->intrinsics, sizeof out.intrinsics);
    return out;
}

static bool has_same_models(const adj_view *a, const adj_view *b) {
    if (!b || a->draws || b->draws || a->model != b->model || !a->models != !b->models)
        return false;
    if (a->models)
        for (uint32_t i = 0; i < a->model_count; i++)
            if (a->model_count != b->model_count || a->models[i].model != b->models[i].model)
                return false;
    return true;
}

adj_status take_next_pose(adj_stage *composer, const adj_view *view, adj_target size,
                          next_pose *out, adj_error *error) {
    if (!has_same_models(view, view->next))
        return fail_with(error, ADJ_ERROR_ARGUMENT,
                         "flow: expected a next view of the same models, in the same order");
    adj_status status =
        adj_stage_compose(composer, view->next, &(adj_frame){.target = size}, NULL, error);
    if (status != ADJ_OK) return status;
    const subject *s = &composer->subject;
    *out = (next_pose){imaging_of(composer, view->next, size.width, size.height),
                       calloc((size_t)s->draw_count + 1, sizeof *out->draws), 0};
    if (!out->draws) return pass_on(error, ADJ_ERROR_MEMORY);
    for (uint32_t k = 0; k < instance_count(s) && status == ADJ_OK; k++) {
        const pose *now = instance_pose(s, k);
        for (uint32_t i = 0; i < now->draw_count && status == ADJ_OK; i++) {
            const adj_draw *d = &now->draws[i];
            moved_draw *to = &out->draws[out->draw_count++];
            *to = (moved_draw){k, now->sources[i], draw_to_eye(&composer->camera, d), NULL};
            if (!has_deformed_triangles(d)) continue;
            to->positions = calloc(adj_mesh_describe(d->mesh).vertex_count, sizeof(vec3));
            status =
                to->positions ? adj_mesh_read(d, (float *)to->positions, NULL) : ADJ_ERROR_MEMORY;
        }
    }
    return pass_on(error, status);
}

void release_next_pose(next_pose *next) {
    for (uint32_t i = 0; i < next->draw_count; i++) free(next->draws[i].positions);
    free(next->draws);
}

/* NaN for a point behind the eye. */
static void find_pixel(const imaging *by, const double point[3], double pixel[2]) {
    const float *m = by->camera.projection;
    double clip[4];
    for (int k = 0; k < 4; k++)
        clip[k] = m[k] * point[0] + m[4 + k] * point[1] + m[8 + k] * point[2] + m[12 + k];
    double w = clip[3] > 0 ? clip[3] : NAN;
    pixel[0] = (1 + clip[0] / w) * by->width / 2;
    pixel[1] = (1 - clip[1] / w) * by->height / 2;
    if (has_distortion(by->distortion)) distort_pixel(by->intrinsics, by->distortion, pixel);
}

/* Where one draw of the view is now, and where it goes. */
typedef struct draw_pair {
    const adj_draw *now;
    motion from_eye;
    const moved_draw *next; /* NULL if it is hidden there */
} draw_pair;

typedef struct flow_job {
    imaging now;
    const next_pose *next;
    const adj_frame *frame;
    const adj_picture *out;
} flow_job;

/* What a pixel shows, in the eye's space. */
static void find_point(const flow_job *j, size_t i, double out[3]) {
    const float *m = j->frame->camera.projection;
    size_t column = i % j->out->width, row = i / j->out->width;
    double z = -j->out->depth[i], w = m[11] * z + m[15];
    double x = (2 * ((double)column + 0.5) / j->out->width - 1) * w - m[8] * z - m[12],
           y = (1 - 2 * ((double)row + 0.5) / j->out->height) * w - m[9] * z - m[13],
           determinant = (double)m[0] * m[5] - (double)m[4] * m[1];
    out[0] = (x * m[5] - y * m[4]) / determinant;
    out[1] = (y * m[0] - x * m[1]) / determinant;
    out[2] = z;
}

static void write_flow(const flow_job *j, size_t i, const double seen[3], const moved_draw *next,
                       const double next_in_mesh[3]) {
    double moved[3], from[2], to[2];
    move_point(&next->to_eye, next_in_mesh, moved);
    find_pixel(&j->now, seen, from);
    find_pixel(&j->next->imaging, moved, to);
    for (size_t k = 0; k < 2; k++) j->out->flow[2 * i + k] = (float)(to[k] - from[k]);
}

/* Takes a point on a triangle to the same place on it in the next pose. */
static void follow_triangle(vec3 *now, vec3 *next, const uint32_t corners[3], double point[3]) {
    double sides[2][3], offset[3], normal[3], part[3], weights[2];
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < 2; i++)
            sides[i][k] = (double)now[corners[1 + i]][k] - now[corners[0]][k];
        offset[k] = point[k] - now[corners[0]][k];
    }
    cross_doubles(sides[0], sides[1], normal);
    for (int i = 0; i < 2; i++) {
        cross_doubles(i ? sides[0] : offset, i ? offset : sides[1], part);
        weights[i] = dot_doubles(part, normal) / dot_doubles(normal, normal);
    }
    for (int k = 0; k < 3; k++)
        point[k] = (1 - weights[0] - weights[1]) * next[corners[0]][k] +
                   weights[0] * next[corners[1]][k] + weights[1] * next[corners[2]][k];
}

/* Ids number a mesh's triangles in an order that it no longer keeps. So its posed triangles are
 * drawn again, as a mesh of their own. */
static adj_status follow_deformed(adj_renderer *renderer, const flow_job *j, uint32_t index,
                                  const draw_pair *pair) {
    adj_mesh_facts facts = adj_mesh_describe(pair->now->mesh);
    size_t count = (size_t)j->out->width * j->out->height;
    vec3 *positions = calloc(facts.vertex_count, sizeof *positions);
    uint32_t(*corners)[3] = calloc(facts.triangle_count, sizeof *corners);
    adj_picture alone = {j->out->width, j->out->height, .ids = calloc(count, sizeof(adj_id))};
    adj_mesh *posed_mesh = NULL;
    adj_status status = positions && corners && alone.ids
                            ? adj_mesh_read(pair->now, (float *)positions, (uint32_t *)corners)
                            : ADJ_ERROR_MEMORY;
    if (status == ADJ_OK)
        status = adj_mesh_create(
            &(adj_mesh_desc){(float *)positions, .vertex_count = (uint32_t)facts.vertex_count,
                             .indices = (uint32_t *)corners,
                             .index_count = (uint32_t)(3 * facts.triangle_count)},
            &posed_mesh);
    adj_material plain = {.double_sided = pair->now->material && pair->now->material->double_sided};
    adj_draw draw = {posed_mesh, .material = &plain};
    memcpy(draw.transform, pair->now->transform, sizeof draw.transform);
    adj_frame frame = *j->frame;
    frame.draws = &draw;
    frame.draw_count = 1;
    if (status == ADJ_OK) status = draw_surfaces_alone(renderer, frame, (lens){0}, &alone);
    if (status == ADJ_OK) {
        for (size_t i = 0; i < count; i++) {
            if (j->out->ids[i].draw != index || alone.ids[i].draw == ADJ_NONE) continue;
            double seen[3], in_mesh[3];
            find_point(j, i, seen);
            move_point(&pair->from_eye, seen, in_mesh);
            follow_triangle(positions, pair->next->positions, corners[alone.ids[i].triangle],
                            in_mesh);
            write_flow(j, i, seen, pair->next, in_mesh);
        }
    }
    adj_mesh_destroy(posed_mesh);
    free(positions);
    free(corners);
    free(alone.ids);
    return status;
}

/* Both lists are in the order of instances, nodes and parts. Negative if `d` is earlier. */
static ptrdiff_t compare_draws(const moved_draw *d, uint32_t instance, draw_source source) {
    if (d->instance != instance) return d->instance < instance ? -1 : 1;
    if (d->source.node != source.node) return d->source.node->index < source.node->index ? -1 : 1;
    return d->source.part - source.part;
}

static void pair_draws(const subject *s, const adj_camera *c, const next_pose *next,
                       draw_pair *out) {
    const moved_draw *other = next->draws, *end = other + next->draw_count;
    for (uint32_t k = 0; k < instance_count(s); k++) {
        const pose *now = instance_pose(s, k);
        for (uint32_t i = 0; i < now->draw_count; i++) {
            while (other < end && compare_draws(other, k, now->sources[i]) < 0) other++;
            bool is_there = other < end && compare_draws(other, k, now->sources[i]) == 0;
            motion to_eye = draw_to_eye(c, &now->draws[i]);
            *out++ = (draw_pair){&now->draws[i], invert_motion(&to_eye), is_there ? other : NULL};
        }
    }
}

adj_status find_flow(adj_stage *composer, const adj_view *view, const next_pose *next,
                     const adj_frame *frame, const adj_picture *out) {
    const subject *s = &composer->subject;
    flow_job j = {imaging_of(composer, view, next->imaging.width, next->imaging.height), next,
                  frame, out};
    draw_pair *pairs = calloc((size_t)s->draw_count + 1, sizeof *pairs);
    if (!pairs) return pass_on(frame->error, ADJ_ERROR_MEMORY);
    pair_draws(s, &frame->camera, next, pairs);
    for (size_t i = 0; i < (size_t)out->width * out->height; i++) {
        const draw_pair *pair = out->ids[i].draw < s->draw_count ? &pairs[out->ids[i].draw] : NULL;
        out->flow[2 * i] = out->flow[2 * i + 1] = NAN;
        if (!pair || !pair->next || pair->next->positions) continue;
        double seen[3], in_mesh[3];
        find_point(&j, i, seen);
        move_point(&pair->from_eye, seen, in_mesh);
        write_flow(&j, i, seen, pair->next, in_mesh);
    }
    adj_status status = ADJ_OK;
    for (uint32_t i = 0; i < s->draw_count && status == ADJ_OK; i++)
        if (pairs[i].next && pairs[i].next->positions)
            status = follow_deformed(composer->renderer, &j, i, &pairs[i]);
    free(pairs);
    return pass_on(frame->error, status);
}
