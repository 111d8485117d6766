/* In: a box. Out: a grid of probes that covers it, with cells as small as the budget allows. */
#include "core/base/error.h"
#include "core/base/platform.h"
#include "fill.h"

enum {
    DEFAULT_BUNDLES = 256,
    MOST_BUNDLES = 1 << 16,
    MOST_PROBES = 100000,
    MOST_FOCUS_PROBES = 200000,
    MOST_CELLS_A_DIAGONAL = 160
};

/* On each side of the box. An outer surface then has a probe to look up, and lies halfway between
 * two. */
#define MARGIN_CELLS 1.5f

static bool is_box(const float low[3], const float high[3]) {
    float sides[3];
    for (int k = 0; k < 3; k++) sides[k] = high[k] - low[k];
    float squared = dot3(sides, sides);
    return sides[0] >= 0 && sides[1] >= 0 && sides[2] >= 0 && squared > 1e-30f && squared < 1e30f;
}

static void count_probes(const float sides[3], probe_grid *g) {
    for (int k = 0; k < 3; k++)
        g->counts[k] = (int32_t)ceilf(sides[k] / g->cell_size + 2 * MARGIN_CELLS) + 1;
    g->count = g->counts[0] * g->counts[1] * g->counts[2];
}

static bool make_grid(const float low[3], const float high[3], int32_t most, probe_grid *g) {
    const float sides[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
    g->cell_size = sqrtf(dot3(sides, sides)) / MOST_CELLS_A_DIAGONAL;
    for (count_probes(sides, g); g->count > most; count_probes(sides, g)) g->cell_size *= 1.02f;
    for (int k = 0; k < 3; k++) g->low[k] = low[k] - MARGIN_CELLS * g->cell_size;
    size_t count = PROBE_SIDES * (size_t)g->count;
    g->peak = 1;
    g->texels = adj_allocate(count, sizeof *g->texels);
    if (!g->texels) return false;
    for (size_t i = 0; i < count; i++) g->texels[i] = (wide_texel){{[SKY_CHANNEL] = WIDE_ONE}};
    return true;
}

adj_status adj_probes_create(const adj_probes_desc *desc, adj_probes **probes) {
    if (!probes)
        return WRONG(desc ? desc->error : NULL, "probes: expected a place for them, not NULL");
    *probes = NULL;
    if (!desc) return ADJ_ERROR_ARGUMENT;
    bool has_focus = !all_zero(desc->focus_low, 3) || !all_zero(desc->focus_high, 3);
    if (!is_box(desc->low, desc->high))
        return WRONG(desc->error, "low and high: expected a finite box that is not a point");
    if (has_focus && !is_box(desc->focus_low, desc->focus_high))
        return WRONG(desc->error,
                     "focus_low and focus_high: expected a finite box that is not a point");
    float heading[3] = {all_zero(desc->heading, 2) ? 1 : desc->heading[0], 0, desc->heading[1]};
    if (!normalize3(heading)) return WRONG(desc->error, "heading: expected finite numbers");
    adj_status status =
        adj_check_choices(&(named_choice){"bundles", desc->bundles, MOST_BUNDLES}, 1, desc->error);
    if (status != ADJ_OK) return status;
    adj_probes *p = adj_allocate(1, sizeof *p);
    if (!p) return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    *p = (adj_probes){.grid_count = has_focus ? 2 : 1,
                      .bundles = desc->bundles ? desc->bundles : DEFAULT_BUNDLES};
    for (int i = 0; i < MOST_GRIDS; i++) {
        p->grids[i].heading[0] = heading[0];
        p->grids[i].heading[1] = heading[2];
    }
    if (!make_grid(desc->low, desc->high, MOST_PROBES, &p->grids[WHOLE_GRID]) ||
        (has_focus &&
         !make_grid(desc->focus_low, desc->focus_high, MOST_FOCUS_PROBES, &p->grids[FOCUS_GRID]))) {
        adj_probes_destroy(p);
        return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    }
    *probes = p;
    return ADJ_OK;
}

void adj_end_fill(adj_probes *probes) {
    probe_fill *f = probes->fill;
    if (!f) return;
    adj_buffer_free(&f->sums);
    adj_buffer_free(&f->hits);
    adj_buffer_free(&f->resolving);
    adj_buffer_free(&f->still_draws);
    free_kept_maps(&f->maps);
    adj_free(f);
    probes->fill = NULL;
}

void adj_probes_destroy(adj_probes *probes) {
    if (!probes) return;
    adj_end_fill(probes);
    for (int i = 0; i < MOST_GRIDS; i++) adj_free(probes->grids[i].texels);
    adj_free(probes);
}

adj_probes_facts adj_probes_describe(const adj_probes *probes) {
    if (!probes) return (adj_probes_facts){0};
    const probe_grid *g = finest_grid(probes);
    return (adj_probes_facts){
        {g->low[0], g->low[1], g->low[2]},
        g->cell_size,
        {g->heading[0], g->heading[1]},
        {(uint32_t)g->counts[0], (uint32_t)g->counts[1], (uint32_t)g->counts[2]},
        probes->rounds,
        .filled = (float)probes->bundles_done / (float)bundles_in_fill(probes)};
}
