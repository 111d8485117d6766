/* Reading single probes: for the caller, and to fade one set of them into another. */
#include "core/objects/probes.h"

#include <string.h>

/* In the finest grid that holds the position, which it sets. */
static int32_t nearest_probe(const adj_probes *p, const float position[3],
                             const probe_grid **grid) {
    for (*grid = finest_grid(p);; --*grid) {
        const probe_grid *g = *grid;
        int32_t index = 0;
        bool is_inside = true;
        float turned[3];
        turn_to_grid(g, position, turned);
        for (int k = 0; k < 3; k++) {
            float cells = (turned[k] - g->low[k]) / g->cell_size + 0.5f;
            is_inside &= cells >= 0 && cells < (float)g->counts[k];
            index += (int32_t)clamp_f(cells, 0, (float)g->counts[k] - 1) * probe_stride(g, k);
        }
        if (is_inside || g == p->grids) return index;
    }
}

void adj_probes_light(const adj_probes *probes, const float position[3], const float normal[3],
                      float light[3]) {
    const probe_grid *g;
    int32_t index = nearest_probe(probes, position, &g);
    float total = 1e-20f, facing[3];
    turn_to_grid(g, normal, facing);
    memset(light, 0, 3 * sizeof *light);
    for (int axis = 0; axis < 3; axis++) {
        int side = 2 * axis + (facing[axis] < 0);
        const uint16_t *roots = g->texels[side * g->count + index].channels;
        float weight = max_f(facing[axis] * facing[axis] - LEAST_SIDE_WEIGHT, 0),
              sky = (float)roots[SKY_CHANNEL] / WIDE_ONE;
        for (int c = 0; c < 3; c++) {
            float bounced = (float)roots[c] / WIDE_ONE;
            light[c] += weight * (bounced * bounced * g->peak + sky * sky * probes->sky[side][c]);
        }
        total += weight;
    }
    for (int c = 0; c < 3; c++) light[c] /= total;
}

/* What to multiply the roots of one grid by, for that share of them in a grid with that peak. */
static void scale_roots(const probe_grid *from, float peak, float share, float out[4]) {
    out[0] = out[1] = out[2] = share * sqrtf(from->peak / peak);
    out[SKY_CHANNEL] = share;
}

static void mix_texel(wide_texel *shown, const float kept[4], const wide_texel *wanted,
                      const float taken[4]) {
    for (int c = 0; c < 4; c++)
        shown->channels[c] = (uint16_t)min_f((float)shown->channels[c] * kept[c] +
                                                 (float)wanted->channels[c] * taken[c] + 0.5f,
                                             WIDE_ONE);
}

static bool have_same_probes(const probe_grid *a, const probe_grid *b) {
    for (int k = 0; k < 3; k++)
        if (a->low[k] != b->low[k] || a->counts[k] != b->counts[k]) return false;
    return a->cell_size == b->cell_size && a->heading[0] == b->heading[0] &&
           a->heading[1] == b->heading[1];
}

static void fade_to_twin(probe_grid *shown, const probe_grid *wanted, float share) {
    float peak = share < 1 ? max_f(shown->peak, wanted->peak) : wanted->peak, kept[4], taken[4];
    scale_roots(shown, peak, 1 - share, kept);
    scale_roots(wanted, peak, share, taken);
    for (int32_t i = 0; i < PROBE_SIDES * shown->count; i++)
        mix_texel(&shown->texels[i], kept, &wanted->texels[i], taken);
    shown->peak = peak;
}

static void fade_to_nearest(probe_grid *shown, const adj_probes *wanted, float share) {
    float peak = max_f(max_f(shown->peak, wanted->grids->peak), finest_grid(wanted)->peak);
    float kept[4], taken[4], position[3];
    scale_roots(shown, peak, 1 - share, kept);
    for (int32_t i = 0; i < shown->count; i++) {
        for (int k = 0; k < 3; k++) {
            int32_t cells = i / probe_stride(shown, k) % shown->counts[k];
            position[k] = shown->low[k] + shown->cell_size * (float)cells;
        }
        turn_to_world(shown, position, position);
        const probe_grid *from;
        int32_t index = nearest_probe(wanted, position, &from);
        scale_roots(from, peak, share, taken);
        for (int side = 0; side < PROBE_SIDES; side++)
            mix_texel(&shown->texels[side * shown->count + i], kept,
                      &from->texels[side * from->count + index], taken);
    }
    shown->peak = peak;
}

void adj_probes_fade(adj_probes *shown, const adj_probes *wanted, float share) {
    if (!shown || !wanted || !(share > 0)) return;
    share = min_f(share, 1);
    for (uint32_t i = 0; i < shown->grid_count; i++) {
        if (i < wanted->grid_count && have_same_probes(&shown->grids[i], &wanted->grids[i]))
            fade_to_twin(&shown->grids[i], &wanted->grids[i], share);
        else
            fade_to_nearest(&shown->grids[i], wanted, share);
    }
    for (int side = 0; side < PROBE_SIDES; side++)
        for (int c = 0; c < 3; c++)
            shown->sky[side][c] = shown->sky[side][c] * (1 - share) + wanted->sky[side][c] * share;
    shown->signature = 0; /* they hold no fill of their own */
}
