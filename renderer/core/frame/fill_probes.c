/* adj_probes_fill(): each bundle is a frame of its own, which sees only what stands still. */
#include "begin_frame.h"
#include "check.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/probes/resolve.h"
#include "passes.h"
#include "signature.h"

#include <string.h>

enum { FILL_SHADOW_SIZE = 2048 };

/* It has the given one's light, and a camera in the middle of the finest grid that sees it all. */
static adj_frame frame_of_fill(const adj_frame *given, const adj_probes *probes) {
    static float no_picture[4];
    adj_frame f = {.target = {.width = 1, .height = 1, .light = no_picture},
                   .draws = given->draws,
                   .draw_count = given->draw_count,
                   .shading = ADJ_SHADING_PBR,
                   .shader_space = given->shader_space,
                   .clip_plane_count = given->clip_plane_count,
                   .environment = given->environment,
                   .environment_turns = given->environment_turns,
                   .lights = given->lights,
                   .light_count = given->light_count,
                   .shadow.resolution = FILL_SHADOW_SIZE,
                   .keep_coverage = given->keep_coverage,
                   .refraction = given->refraction,
                   .lod_pixels = given->lod_pixels,
                   .error = given->error};
    memcpy(f.clip_planes, given->clip_planes, sizeof f.clip_planes);
    f.shadow.radius = sphere_around(probes->grids, f.shadow.centre);
    float radius = sphere_around(finest_grid(probes), f.shadow.focus);
    if (probes->grid_count > 1) f.shadow.focus_radius = radius;
    for (size_t k = 0; k < 3; k++) {
        f.camera.view[5 * k] = 1;
        f.camera.view[12 + k] = -f.shadow.focus[k];
        f.camera.projection[5 * k] = 1 / radius;
    }
    f.camera.view[15] = f.camera.projection[15] = 1;
    return f;
}

static bool keep_still_draws(buffer *memory, adj_frame *f) {
    if (!buffer_reserve(memory, f->draw_count * sizeof *f->draws, 0)) return false;
    adj_draw *still = memory->data;
    uint32_t count = 0;
    for (uint32_t i = 0; i < f->draw_count; i++)
        if (!f->draws[i].moves) still[count++] = f->draws[i];
    f->draws = still;
    f->draw_count = count;
    return true;
}

/* Until its first round ends it is dark, as nothing is yet known to see the sky. */
static bool begin_grid(probe_fill *f, probe_grid *g) {
    if (!have_bytes(&f->sums, blocks_of(g) * sizeof(probe_sums))) return false;
    memset(f->sums.data, 0, blocks_of(g) * sizeof(probe_sums));
    memset(g->texels, 0, PROBE_SIDES * (size_t)g->count * sizeof *g->texels);
    memset(&f->totals, 0, sizeof f->totals);
    memset(f->sky, 0, sizeof f->sky);
    return true;
}

/* Short rounds gather bounces quickly. Later ones only take noise away, and so can be longer. */
static bool ends_round(uint32_t bundles_done) {
    return bundles_done % (bundles_done <= 192 ? 16 : bundles_done <= 384 ? 32 : 64) == 0;
}

static bool end_round(adj_renderer *r, adj_probes *probes, probe_grid *g) {
    probe_fill *f = probes->fill;
    if (!adj_resolve_probes(r, f, g)) return false;
    for (int side = 0; side < PROBE_SIDES; side++)
        for (int c = 0; c < 3; c++)
            probes->sky[side][c] = f->sky[side][c] / (f->totals.cosines[side] + 1e-30f);
    probes->rounds += g == finest_grid(probes);
    return true;
}

static adj_status add_bundle(adj_renderer *r, begun_frame *begun, adj_probes *probes) {
    probe_fill *f = probes->fill;
    uint32_t before_finest = bundles_in_fill(probes) - probes->bundles;
    bool is_finest = probes->bundles_done >= before_finest;
    adj_probes known = *probes; /* the grids that have any light yet */
    if (!is_finest) known.grid_count = 1;
    probe_grid *g = &probes->grids[known.grid_count - 1];
    f->grid = g;
    f->bundle_index = probes->bundles_done - (is_finest ? before_finest : 0);
    if (f->bundle_index == 0 && !begin_grid(f, g)) return ADJ_ERROR_MEMORY;
    begun->frame.probes = &known;
    adj_status status = adj_draw_lone_pass(r, &begun->camera, r->kernels->probe_pass);
    begun->frame.probes = NULL;
    if (status != ADJ_OK) return status;
    probes->bundles_done++;
    bool resolves =
        ends_round(f->bundle_index + 1) || probes->bundles_done == bundles_in_fill(probes);
    return !resolves || end_round(r, probes, g) ? ADJ_OK : ADJ_ERROR_MEMORY;
}

static void swap_maps(adj_renderer *r, probe_fill *f) {
    kept_maps renderers = r->maps;
    r->maps = f->maps;
    f->maps = renderers;
}

/* A bundle that stopped part way would spoil the sums, so the caller can cancel only between two.
 */
static adj_status add_bundles(adj_renderer *r, const adj_frame *given, adj_frame frame,
                              uint32_t count, adj_probes *probes) {
    if (!probes->fill) {
        probes->fill = adj_allocate(1, sizeof *probes->fill);
        if (!probes->fill) return ADJ_ERROR_MEMORY;
        memset(probes->fill, 0, sizeof *probes->fill);
    }
    probe_fill *f = probes->fill;
    begun_frame begun;
    if (!keep_still_draws(&f->still_draws, &frame) ||
        !adj_begin_frame(r, &frame, adj_clock_ns(), &begun))
        return ADJ_ERROR_MEMORY;
    begun.camera.fill = f;
    adj_pose_frame(r);
    adj_status status = ADJ_OK;
    swap_maps(r, f);
    for (uint32_t i = 0; i < count && status == ADJ_OK; i++)
        status = given->should_cancel && given->should_cancel(given->cancel_user)
                     ? ADJ_CANCELLED
                     : add_bundle(r, &begun, probes);
    swap_maps(r, f);
    return status;
}

adj_status adj_probes_fill(adj_renderer *renderer, const adj_frame *frame, uint32_t most_bundles,
                           adj_probes *probes) {
    if (!frame) return ADJ_ERROR_ARGUMENT;
    if (!renderer) return WRONG(frame->error, "renderer: expected one, not NULL");
    if (!probes) return WRONG(frame->error, "probes: expected some, not NULL");
    adj_frame own = frame_of_fill(frame, probes);
    adj_status status = adj_check_frame(&own);
    if (status != ADJ_OK) return status;
    uint64_t signature = adj_sign_still_scene(&own);
    if (signature != probes->signature) probes->bundles_done = probes->rounds = 0;
    probes->signature = signature;
    uint32_t count = min_u(most_bundles, bundles_in_fill(probes) - probes->bundles_done);
    if (count) status = add_bundles(renderer, frame, own, count, probes);
    if (status == ADJ_ERROR_MEMORY) probes->signature = probes->bundles_done = probes->rounds = 0;
    if (status == ADJ_ERROR_MEMORY || probes->bundles_done == bundles_in_fill(probes))
        adj_end_fill(probes);
    return with_status_text(frame->error, status);
}
