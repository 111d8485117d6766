/* A model's area and volume, and whether it is closed.
 *
 * The volume is the sum of the signed tetrahedra from one point to each triangle. A solid is often
 * in several meshes, one for each material, so those that are open on their own are joined and
 * tried again. */
#include "measures.h"

#include "edges.h"
#include "model/base/array.h"

#include <stdlib.h>

typedef struct tally {
    work work;
    double centre[3]; /* of the model, from which points are measured */
    double area, volume;
    uint64_t triangle_count;
    array positions, triangles; /* of the meshes that are open */
    const adj_mesh *mesh;       /* the last that was read, for instances mostly follow each other */
    surface surface;
    bool closed;
} tally;

static void check_balance(void *closed, uint32_t start, const wing *wings, size_t count) {
    (void)start;
    size_t backwards = 0;
    for (size_t i = 0; i < count; i++) backwards += wings[i].backwards;
    *(bool *)closed &= 2 * backwards == count;
}

static void keep_open_surface(tally *t, const adj_draw *draw, bool mirrored) {
    const surface *s = &t->surface;
    uint32_t first = (uint32_t)t->positions.count;
    vec3 *positions = extend_array(&t->positions, s->vertex_count, sizeof *positions);
    uint32_t(*triangles)[3] = extend_array(&t->triangles, s->triangle_count, sizeof *triangles);
    if (positions) {
        for (size_t i = 0; i < s->vertex_count; i++) {
            double point[3];
            transform_point(draw->transform, s->positions[i], point);
            for (int k = 0; k < 3; k++) positions[i][k] = (float)point[k];
        }
    }
    if (!triangles) return;
    for (size_t i = 0; i < s->triangle_count; i++)
        for (int k = 0; k < 3; k++) triangles[i][k] = first + s->triangles[i][mirrored ? 2 - k : k];
}

static bool add_draw(tally *t, const adj_draw *draw, bool alone) {
    const surface *s = &t->surface;
    if (draw->mesh != t->mesh) {
        free_surface(&t->surface);
        t->closed = true;
        if (!read_surface(draw, &t->work, &t->surface) ||
            !visit_edges(s, &t->work, check_balance, &t->closed))
            return false;
    }
    t->mesh = draw->joints || draw->morph_weights ? NULL : draw->mesh;
    bool mirrored = is_mirrored(draw->transform);
    for (size_t i = 0; i < s->triangle_count; i++) {
        double corners[3][3], across[3];
        if (!step_on(&t->work, i)) return false;
        for (int k = 0; k < 3; k++)
            transform_point(draw->transform, s->positions[s->triangles[i][k]], corners[k]);
        for (int k = 0; k < 9; k++) corners[k / 3][k % 3] -= t->centre[k % 3];
        cross_doubles(corners[0], corners[1], across);
        t->area += triangle_area(corners);
        t->volume += dot_doubles(across, corners[2]) / (mirrored ? -6 : 6);
    }
    if (!t->closed && !alone) keep_open_surface(t, draw, mirrored);
    return add_steps(&t->work, 0, 0) && !t->positions.out_of_memory && !t->triangles.out_of_memory;
}

static bool measure_pose_at_rest(const scene *model, posture how, pose *now, tally *t) {
    placement world = world_placement(model->origin, ADJ_AXIS_Y, false);
    pose_scene(model, how, &world, now);
    for (int k = 0; k < 3; k++)
        t->centre[k] = (model->extent.low[k] + model->extent.high[k]) / 2 - model->origin[k];
    for (uint32_t i = 0; i < now->draw_count; i++) {
        const part *p = now->sources[i].part;
        if (p->geometry.topology != ADJ_TRIANGLES) continue;
        t->triangle_count += corner_total(&p->geometry) / 3 - (uint64_t)p->added_triangles;
        if (!add_draw(t, &now->draws[i], now->draw_count == 1)) return false;
    }
    if (!t->triangles.count) return true;
    surface joined = {t->positions.items, t->triangles.items, t->positions.count,
                      t->triangles.count};
    t->closed = true;
    return weld_surface(&joined, &t->work) &&
           visit_edges(&joined, &t->work, check_balance, &t->closed);
}

adj_status adj_model_measure(const adj_model *model, adj_measures *measures, adj_error *error) {
    return measure_model(model, (posture){0}, NULL, measures, error);
}

adj_status measure_model(const scene *model, posture how, const adj_work_desc *desc,
                         adj_measures *measures, adj_error *error) {
    const double steps_per_triangle =
        3.7; /* two of its own, and two for each of its 0.85 vertices */
    if (!model || !measures) return pass_on(error, ADJ_ERROR_ARGUMENT);
    if (!model->measurable)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "model: %s was loaded for its facts only",
                         model->facts.name);
    pose now = {0};
    tally t = {.area = 0};
    start_work(&t.work, desc, steps_per_triangle * (double)model->facts.triangles);
    bool measured = fit_pose(&now, model) && measure_pose_at_rest(model, how, &now, &t);
    free(now.memory);
    free(t.positions.items);
    free(t.triangles.items);
    free_surface(&t.surface);
    if (!measured) return explain_failed_work(&t.work, model->facts.name, "measure it", error);
    bool closed = t.closed && t.area > 0;
    *measures =
        (adj_measures){t.area, closed, closed ? fabs(t.volume) : 0, .triangles = t.triangle_count};
    return ADJ_OK;
}
