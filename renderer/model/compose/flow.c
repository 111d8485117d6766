#include "flow.h"

#include "primitives.h"

#include <stdlib.h>
#include <string.h>

typedef struct moved_draw {
    uint32_t instance;
    draw_source source;
    motion to_eye;
    primitives shape; /* only if it may differ from what it was */
} moved_draw;

static imaging imaging_of(const adj_stage *composer, const adj_view *view, uint32_t width,
                          uint32_t height) {
    imaging out = {composer->camera, width, height, .distortion = view->shot.distortion};
    memcpy(out.intrinsics, composer->intrinsics, sizeof out.intrinsics);
    return out;
}

static const scene *model_of(const adj_view *view, uint32_t instance) {
    return view->model ? view->model : view->models[instance].model;
}

/* Their faces are compared as they are read. */
static bool are_alike(const scene *a, const scene *b) {
    return a == b ||
           (a && b && a->node_count == b->node_count &&
            a->facts.draw_count == b->facts.draw_count && a->facts.vertices == b->facts.vertices &&
            a->facts.triangles == b->facts.triangles);
}

static bool has_like_models(const adj_view *a, const adj_view *b) {
    if (!b || a->draws || b->draws || !are_alike(a->model, b->model) || !a->models != !b->models)
        return false;
    if (a->models)
        for (uint32_t i = 0; i < a->model_count; i++)
            if (a->model_count != b->model_count ||
                !are_alike(a->models[i].model, b->models[i].model))
                return false;
    return true;
}

static adj_status refuse_unlike_models(adj_error *error) {
    return fail_with(error, ADJ_ERROR_ARGUMENT,
                     "flow: expected a next view of the same models, or of ones with the same "
                     "faces, in the same order");
}

adj_status take_next_pose(adj_stage *composer, const adj_view *view, adj_target size,
                          next_pose *out, adj_error *error) {
    if (!has_like_models(view, view->next)) return refuse_unlike_models(error);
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
            *to = (moved_draw){k, now->sources[i], .to_eye = draw_to_eye(&composer->camera, d)};
            bool may_differ = is_deformed(d) || model_of(view, k) != model_of(view->next, k);
            if (may_differ && !read_primitives(d, &to->shape)) status = ADJ_ERROR_MEMORY;
        }
    }
    return pass_on(error, status);
}

void release_next_pose(next_pose *next) {
    for (uint32_t i = 0; i < next->draw_count; i++) release_primitives(&next->draws[i].shape);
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

/* Moves a point as the corners around it move. */
static void follow_corners(const primitives *now, const primitives *next, uint32_t id,
                           double point[3]) {
    double from[3][3], to[3][3], weights[3];
    find_corners(now, id, from);
    find_corners(next, id, to);
    weigh_corners((const double(*)[3])from, point, weights);
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) point[k] += weights[i] * (to[i][k] - from[i][k]);
}

static bool has_same_faces(const primitives *a, const primitives *b) {
    return a->facts.primitives == b->facts.primitives && a->facts.corners == b->facts.corners &&
           !memcmp(a->indices, b->indices,
                   sizeof *a->indices * a->facts.primitives * a->facts.corners);
}

static adj_status follow_draw(const flow_job *j, const draw_pair *pair, uint32_t first_pixel,
                              const uint32_t *next_pixels, primitives *room) {
    const primitives *next = &pair->next->shape;
    if (next->positions && !read_primitives(pair->now, room))
        return pass_on(j->frame->error, ADJ_ERROR_MEMORY);
    if (next->positions && !has_same_faces(room, next))
        return refuse_unlike_models(j->frame->error);
    for (uint32_t i = first_pixel; i != ADJ_NONE; i = next_pixels[i]) {
        double seen[3], in_mesh[3];
        find_point(j, i, seen);
        move_point(&pair->from_eye, seen, in_mesh);
        uint32_t id = j->out->ids[i].triangle;
        if (id < next->facts.primitives) follow_corners(room, next, id, in_mesh);
        write_flow(j, i, seen, pair->next, in_mesh);
    }
    return ADJ_OK;
}

/* Both lists are in the order of instances, nodes and parts. Negative if `d` is earlier. */
static ptrdiff_t compare_draws(const moved_draw *d, uint32_t instance, draw_source source) {
    if (d->instance != instance) return d->instance < instance ? -1 : 1;
    const node *own = d->source.node;
    if (own->index != source.node->index) return own->index < source.node->index ? -1 : 1;
    return (d->source.part - own->parts) - (source.part - source.node->parts);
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
    pixel_lists pixels = list_pixels(out, s->draw_count);
    adj_status status = pass_on(frame->error, pairs && pixels.first ? ADJ_OK : ADJ_ERROR_MEMORY);
    for (size_t i = 0; i < 2 * (size_t)out->width * out->height; i++) out->flow[i] = NAN;
    if (pairs && pixels.first) {
        primitives room = {0};
        pair_draws(s, &frame->camera, next, pairs);
        for (uint32_t i = 0; i < s->draw_count && status == ADJ_OK; i++)
            if (pairs[i].next && pixels.first[i] != ADJ_NONE)
                status = follow_draw(&j, &pairs[i], pixels.first[i], pixels.next, &room);
        release_primitives(&room);
    }
    free(pixels.first);
    free(pairs);
    return status;
}
