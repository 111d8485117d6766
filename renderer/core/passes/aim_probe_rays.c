#include "aim_probe_rays.h"

#include "bundle_directions.h"
#include "sobol.h"
#include "views.h"

#include <string.h>

/* From one ray to the next, in cells. Four times as many rays bring a room no nearer the truth. */
#define RAY_CELLS 1.25f

/* A ray has room for only so many surfaces. So it reaches only this many times as far as the grid,
 * however large the world is. */
#define MOST_REACH 8

/* The first bundles see few bounces, and so their light counts for less. The sky needs no bounce.
 */
static float weight_of_light(uint32_t bundle_index) {
    enum { BUNDLES_A_STEP = 16, MOST_STEPS = 24 };
    float steps = (float)min_u(bundle_index / BUNDLES_A_STEP, MOST_STEPS) + 0.5f;
    return steps * steps;
}

static void weigh_bundle(const bundle *rays, const float axis[3], uint32_t index,
                         probe_weights *out, float sky[PROBE_SIDES][3]) {
    enum { FIRST_ROUND = 16 }; /* which leaks, since the probes are still finding their walls */
    float trust = index < FIRST_ROUND ? 0x1p-10f : 1;
    out->rays = rays->solid_angle;
    for (int side = 0; side < PROBE_SIDES; side++) {
        float along = axis[side / 2], cosine = fabsf(along) * rays->solid_angle;
        const float *radiance = rays->radiance[(along < 0) != side % 2];
        float light = cosine * trust * weight_of_light(index);
        out->cosines[side] = cosine;
        out->sides[side] =
            (side_light){light, light, light,
                         cosine * trust * (radiance[0] + radiance[1] + radiance[2] + 1e-12f)};
        for (int c = 0; c < 3; c++) sky[side][c] = cosine * radiance[c];
    }
}

/* Half of the grid's extent along an axis, in cells. */
static float half_extent(const probe_grid *g, const float axis[3]) {
    float cells = 0, turned[3];
    turn_to_grid(g, axis, turned);
    for (int k = 0; k < 3; k++) cells += fabsf(turned[k]) * (float)(g->counts[k] - 1) / 2;
    return cells;
}

static pass view_of_grid(const pass_context *c, const probe_grid *g, probe_bundle *b) {
    const sphere all = c->shadow->casters;
    float centre[3], radius = sphere_around(g, centre), away[3], half[3];
    int32_t rays[2];
    for (int k = 0; k < 3; k++) away[k] = centre[k] - all.centre[k];
    for (int k = 0; k < 2; k++) {
        rays[k] = ((int32_t)(2 * half_extent(g, b->axes[k]) / RAY_CELLS) + 2 * QUAD) / QUAD * QUAD;
        half[k] = (float)rays[k] / 2 * RAY_CELLS * g->cell_size;
    }
    half[2] = min_f(all.radius + fabsf(dot3(away, b->axes[2])), MOST_REACH * radius);
    b->cell_depth = BUNDLE_DEPTHS * g->cell_size / (2 * half[2]);
    b->ray_depth = RAY_CELLS * b->cell_depth;
    b->width = rays[0];
    b->ray_count = rays[0] * rays[1];
    return adj_box_view(c, b->axes, centre, half, rays[0], rays[1]);
}

static void map_grid(const pass *view, const probe_grid *g, probe_bundle *b) {
    projector rows;
    adj_make_projector(view, rows);
    for (int i = 0; i < 4; i++) b->to_depth[i] = rows[2][i] *= BUNDLE_DEPTHS;
    float first[3];
    turn_to_world(g, g->low, first);
    for (int row = 0; row < 3; row++) {
        turn_to_grid(g, rows[row], b->to_map[row]);
        b->to_map[row][3] = rows[row][3];
        for (int k = 0; k < 3; k++) {
            b->to_map[row][k] *= g->cell_size;
            b->to_map[row][3] += rows[row][k] * (float)(first[k] - view->origin[k]);
        }
    }
}

pass adj_aim_probe_rays(const pass_context *c, probe_fill *f, float sky[PROBE_SIDES][3]) {
    probe_bundle *b = &f->bundle;
    direction_pdf pdf;
    bundle rays;
    float shift[2];
    adj_make_direction_pdf(c->camera->frame->environment, &pdf);
    adj_aim_bundle(&pdf, f->bundle_index, &rays);
    turn_to_grid(f->grid, rays.axis, b->along);
    weigh_bundle(&rays, b->along, f->bundle_index, &b->weights, sky);
    memcpy(b->axes[2], rays.axis, sizeof rays.axis);
    frame_about(b->axes[2], b->axes[0], b->axes[1]);
    pass view = view_of_grid(c, f->grid, b);
    sobol_point(adj_shuffled_place(f->bundle_index), SEQUENCE_OF_BUNDLE_GRIDS, shift);
    adj_shift_view(&view, shift[0] - 0.5f, shift[1] - 0.5f);
    map_grid(&view, f->grid, b);
    return view;
}
