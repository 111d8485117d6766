/* The occlusion pass: distances from the camera, then the horizon search and blur of hbao.h. */
#ifndef PASSES_OCCLUSION_H
#define PASSES_OCCLUSION_H

#include "common.h"
#include "contact_shadow.h"
#include "core/shade/hbao.h"

/* A larger picture is divided down to about this, so the look and the cost stay the same. */
enum { MOST_OCCLUSION_TEXELS = 600 * 600, MOST_TEXELS_WITH_SHORTCUTS = 300 * 300 };

static bool needs_relief(const pass *camera) {
    for (uint32_t i = 0; i < camera->frame->draw_count; i++)
        if (is_cloud_without_normals(&camera->draws[i])) return true;
    return false;
}

/* Bundles give true occlusion in its place, but no relief. */
static bool occlusion_is_needed(const pass_context *c) {
    return shades_with_pbr(c) && c->camera->frame->occlusion_radius > 0 &&
           (!c->inputs->bundles || needs_relief(c->camera));
}

/* A shadow catcher stands for a floor, and so hides the light from below. Lines that cast no
 * shadow are only marks. */
static bool occlusion_takes(const pass *p, const prepared_draw *d) {
    const adj_material *m = d->material;
    if (d->source->casts_no_shadow && d->mesh->kind.corners == 2) return false;
    return (m->shadow_catcher || !is_see_through(p->frame, m)) && !is_pure_mirror(m);
}

/* The margin is the longest step of the search: a quarter of the picture's shorter side. There is
 * room for whole tiles. */
static bool lay_out_occlusion_map(buffer *memory, bool relief, occlusion_map *m) {
    m->margin = (min_i(m->width, m->height) / 4 + 2 * MAX_LANES - 1) / MAX_LANES * MAX_LANES;
    m->stride = (m->width + TILE - 1) / TILE * TILE + 2 * m->margin + MAX_LANES;
    size_t plane = (size_t)m->stride * (size_t)(m->height + TILE);
    if (!buffer_reserve(memory, (relief ? 6 : 4) * plane * sizeof(float), 0)) return false;
    m->distances = (float *)memory->data + m->margin;
    m->unblurred[0] = m->distances + plane;
    m->texels = m->distances + 2 * plane;
    m->unblurred[1] = relief ? m->distances + 4 * plane : NULL;
    m->relief = relief ? m->distances + 5 * plane : NULL;
    return true;
}

/* Here w is the distance times the length of its row, and z is a w + b, so depth is a + b / w. */
static void measure_perspective_view(projector rows, float radius, occlusion_map *m) {
    const float *axis = rows[3];
    float length = sqrtf(dot3(axis, axis)), across[3];
    for (int i = 0; i < 4; i++) m->to_distance[i] = axis[i] / (length * radius);
    m->depth_offset = dot3(rows[2], axis) / (length * length);
    m->depth_scale = (rows[2][3] - m->depth_offset * axis[3]) / (length * radius);
    for (int k = 0; k < 2; k++) m->axis_texel[k] = dot3(rows[k], axis) / (length * length);
    for (int i = 0; i < 3; i++) across[i] = rows[0][i] - m->axis_texel[0] * axis[i];
    m->texel_size = length / sqrtf(dot3(across, across));
}

/* Here depth falls evenly with distance. */
static void measure_parallel_view(projector rows, float radius, occlusion_map *m) {
    const float *axis = rows[2];
    float length = sqrtf(dot3(axis, axis));
    for (int i = 0; i < 4; i++) m->to_distance[i] = -axis[i] / (length * radius);
    m->depth_scale = -1 / (length * radius);
    m->texel_size = 1 / radius / sqrtf(dot3(rows[0], rows[0]));
}

/* A floor that has a ground map needs no search. Its depth is a plane over the texels: the one that
 * goes through its centre and along both its axes, in homogeneous coordinates. */
static void find_floor_depths(const pass_context *c, const pass *view, float plane[3]) {
    floor_frame floor;
    if (!c->camera->takes_shortcuts || !c->inputs->ground.texels ||
        !adj_find_floor(c->camera, &floor))
        return;
    const double *points[3] = {floor.axes[0], floor.axes[1], floor.centre};
    matrix xyw = {0};
    double z[3], cofactors[3][3];
    for (int i = 0; i < 3; i++) {
        double clip[4];
        for (int row = 0; row < 4; row++)
            clip[row] =
                dot3d(view->to_clip.m[row], points[i]) + (i == 2 ? view->to_clip.m[row][3] : 0);
        xyw.m[0][i] = (clip[0] - pixel_centre(0, view->width) * clip[3]) / SUBPIXELS;
        xyw.m[1][i] = (clip[1] - pixel_centre(0, view->height) * clip[3]) / SUBPIXELS;
        xyw.m[2][i] = clip[3];
        z[i] = clip[2];
    }
    double determinant = adj_matrix_cofactors(&xyw, cofactors);
    if (determinant != 0)
        for (int k = 0; k < 3; k++) plane[k] = (float)(dot3d(cofactors[k], z) / determinant);
}

/* The tolerance is for the snapping of its vertices, and for rounding. */
INLINE vmask is_on_floor(const tile *t, const float plane[3], size_t pixel, vf depth) {
    vf there = plane[0] * vf_from_int(pixel_columns(pixel) + t->x) +
               plane[1] * vf_from_int(pixel_rows(pixel) + t->y) + plane[2];
    return vf_less(vf_abs(depth - there),
                   0.01f * (fabsf(plane[0]) + fabsf(plane[1])) + 1e-5f * there);
}

static adj_status draw_occlusion(const pass_context *c) {
    const pass *camera = c->camera;
    occlusion_map *m = c->output;
    bool darkens = camera->frame->depth_darkening;
    bool is_darkened_thumbnail = darkens && camera->width * camera->height <= MOST_OCCLUSION_TEXELS;
    bool coarse = camera->takes_shortcuts && !needs_relief(camera) && !is_darkened_thumbnail;
    int32_t divisor = 1, most_texels = coarse ? MOST_TEXELS_WITH_SHORTCUTS : MOST_OCCLUSION_TEXELS;
    while (camera->width / divisor * (camera->height / divisor) > most_texels) divisor++;
    m->darkening = !darkens ? DARKENING_NONE : divisor == 1 ? DARKENING_SHARP : DARKENING_BLURRED;
    m->steps = camera->takes_shortcuts ? FEWEST_HORIZON_STEPS : MOST_HORIZON_STEPS;
    m->width = max_i(reduced_side(camera->width, divisor), 2);
    m->height = max_i(reduced_side(camera->height, divisor), 2);
    if (!lay_out_occlusion_map(c->memory, needs_relief(camera), m)) return ADJ_ERROR_MEMORY;
    pass view = adj_resized_view(c, m->width, m->height);
    /* Points are half as wide again as they are seen, so that they close their gaps. */
    view.cloud_width_scale = 1.5f * (float)m->width / (float)camera->width;
    projector rows;
    adj_make_projector(&view, rows);
    find_floor_depths(c, &view, m->floor_depth);
    m->perspective = is_perspective(&view);
    if (m->perspective)
        measure_perspective_view(rows, camera->frame->occlusion_radius, m);
    else
        measure_parallel_view(rows, camera->frame->occlusion_radius, m);
    adj_status status = adj_run_pass(c->renderer, &view, NULL);
    if (status != ADJ_OK) return status;
    uint32_t bands = divide_up((uint32_t)m->height, ROWS_PER_JOB);
    adj_run_jobs(c->renderer, "horizons", bands, search_horizons, m);
    adj_run_jobs(c->renderer, "blur", bands, blur_horizons, m);
    return ADJ_OK;
}

static void clear_occlusion_margin(const tile *t, const occlusion_map *m, float *first_column) {
    for (int32_t y = 0; y < t->height; y++)
        for (int32_t x = 0; x < m->margin; x++) first_column[y * m->stride + x] = NO_SURFACE;
}

/* The tiles at the map's sides also clear their part of its margin. */
static void write_occlusion_tile(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const occlusion_map *m = t->pass->output;
    float *corner = m->distances + t->y * m->stride + t->x;
    vf nothing = vf_splat(NO_SURFACE);
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vf depth = s ? vf_load(layer_depths(s->opaque, 0) + pixel) : vf_splat(-1);
        vf offset = depth - m->depth_offset;
        vf distance =
            vf_min(m->perspective ? m->depth_scale / offset : m->depth_scale * offset, nothing);
        vmask drawn = mask_and(vf_at_most(vf_splat(0), depth),
                               vi_less(pixel_columns(pixel), vi_splat(t->width)));
        store_quad_rows(corner, m->stride, pixel, vf_select(drawn, distance, nothing));
        vmask wanted = mask_without(drawn, is_on_floor(t, m->floor_depth, pixel, depth));
        store_quad_rows(m->unblurred[0] + t->y * m->stride + t->x, m->stride, pixel,
                        vf_select(wanted, vf_splat(1), vf_splat(NOT_SEARCHED)));
    }
    if (t->x == 0) clear_occlusion_margin(t, m, corner - m->margin);
    if (t->x + TILE >= m->width) clear_occlusion_margin(t, m, corner + TILE);
}

static map_image occlusion_image(const void *output, uint32_t index) {
    (void)index;
    const occlusion_map *m = output;
    return (map_image){m->texels + 1,     TEXEL_LIGHT_LEFT, m->width, m->height,
                       2 * sizeof(float), m->stride,        false};
}

static const pass_type occlusion_pass = {
    .facts = {"occlusion", .summary = "how much of the sky each point sees"},
    .is_needed = occlusion_is_needed,
    .reads = {OUTPUT(bundles), OUTPUT(ground)},
    .writes = OUTPUT(occlusion),
    .rules = {occlusion_takes, .shades = false},
    .draw = draw_occlusion,
    .write_tile = write_occlusion_tile,
    .image = occlusion_image,
};

#endif
