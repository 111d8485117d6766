#include "history.h"

#include "core/state/identify.h"

static bool is_clipped(const lone_triangle *t, const exact_sample *s) {
    double position[4];
    adj_position_at(t, s->weights, position);
    for (uint32_t i = 0; i < t->pass->clip_plane_count; i++) {
        double distance = 0;
        for (int k = 0; k < 4; k++) distance += t->draw->clip_planes[i][k] * position[k];
        if (distance < 0) return true;
    }
    return false;
}

/* The depth buffer is of floats, and this triangle's depth is exact, so equal means nearly equal.
 */
static bool is_as_deep(const pass *p, double depth, double stored) {
    return fabs(depth - stored) <=
           (p->what_if == ADJ_WHAT_IF_DEPTH16 ? 0.5 / 65535 : 2e-6 * stored);
}

static adj_fate fate_at(const lone_triangle *t, bool front_facing, const exact_sample *s,
                        int sample) {
    const inspected_pixel *found = t->pass->inspected;
    double stored = found->opaque_depths[sample];
    if (is_same_id(t->id, found->opaque[sample])) return ADJ_FATE_SEEN;
    if (!front_facing && !t->draw->double_sided) return ADJ_FATE_BACK_FACE;
    if (s->depth > 1) return ADJ_FATE_TOO_NEAR;
    if (s->depth < 0) return ADJ_FATE_TOO_FAR;
    if (is_clipped(t, s)) return ADJ_FATE_CLIPPED;
    bool tied = is_as_deep(t->pass, s->depth, stored), in_front = s->depth > stored && !tied;
    if (t->draw->translucent && (in_front || is_same_id(t->id, found->owners[sample])))
        return ADJ_FATE_BLENDED;
    if (t->draw->masked && in_front) return ADJ_FATE_CUT_OUT;
    return tied ? ADJ_FATE_TIED : ADJ_FATE_HIDDEN;
}

/* Of two at one depth, the one with the earlier fate comes first. */
static bool comes_before(const pass *p, adj_history_entry a, adj_history_entry b) {
    if (a.depth == b.depth) return a.fate < b.fate;
    return (a.depth > b.depth) == (camera_depth(p, 1) > camera_depth(p, 0));
}

void adj_insert_in_history(const pass *p, adj_history_entry entry, adj_pixel_details *d) {
    uint32_t place = min_u(d->history_count++, d->history_capacity);
    for (; place > 0 && comes_before(p, entry, d->history[place - 1]); place--)
        if (place < d->history_capacity) d->history[place] = d->history[place - 1];
    if (place < d->history_capacity) d->history[place] = entry;
}

/* With several samples, it goes by the one where the triangle fared best. */
void adj_add_to_history(const lone_triangle *t) {
    const pass *p = t->pass;
    const adj_inspection *at = p->debug.inspection;
    exact_triangle exact;
    adj_history_entry entry = {.id = t->id};
    bool covers = false;
    if (!adj_triangle_setup(t->snapped, &exact)) return;
    for (int sample = 0; sample < p->samples; sample++) {
        exact_sample s = adj_test_sample(t, &exact, (int32_t)at->x, (int32_t)at->y, sample);
        if (!s.inside) continue;
        adj_fate fate = fate_at(t, exact.anticlockwise != t->draw->mirrored, &s, sample);
        if (!covers || fate < entry.fate)
            entry = (adj_history_entry){t->id, fate, camera_depth(p, s.depth)};
        covers = true;
    }
    if (covers) adj_insert_in_history(p, entry, at->details);
}
