#include "curve.h"

static double bezier(double from, double first, double second, double to, double x) {
    double rest = 1 - x;
    return rest * rest * (rest * from + 3 * x * first) + x * x * (3 * rest * second + x * to);
}

/* The time is a spline too, so the share that gives it is found by halving. */
static double spline_at(const curve_key *k, double time_s) {
    double low = 0, high = 1;
    for (int i = 0; i < 24; i++) {
        double x = (low + high) / 2;
        *(bezier(k->time_s, k->controls[0][0], k->controls[1][0], k[1].time_s, x) < time_s
              ? &low
              : &high) = x;
    }
    return bezier(k->value, k->controls[0][1], k->controls[1][1], k[1].value, (low + high) / 2);
}

static double between_keys(curve c, double time_s) {
    size_t low = 0;
    for (size_t high = c.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(c.keys[middle].time_s <= time_s ? &low : &high) = middle;
    }
    const curve_key *k = &c.keys[low];
    if (low + 1 == c.count || time_s <= k->time_s) return k->value;
    if (k->onwards == STEP) return k[k->steps_early].value;
    if (k->onwards == CUBIC_SPLINE) return spline_at(k, time_s);
    return k->value + (k[1].value - k->value) * (time_s - k->time_s) / (k[1].time_s - k->time_s);
}

/* At the start of the piece that follows a key, or at its end. */
static double slope_of(const curve_key *k, int end) {
    bool is_spline = k->onwards == CUBIC_SPLINE;
    double run_s = (is_spline ? k->controls[end][0] : k[!end].time_s) - k[end].time_s,
           rise = (is_spline ? k->controls[end][1] : k[!end].value) - k[end].value;
    return k->onwards == STEP || run_s == 0 ? 0 : rise / run_s;
}

double curve_at(curve c, double time_s, double otherwise) {
    if (!c.count) return otherwise;
    const curve_key *first = c.keys, *last = c.keys + c.count - 1;
    bool is_late = time_s > last->time_s;
    curve_end end = is_late ? c.after : c.before;
    if (end.kind == HOLDS || !(period_s(c) > 0) || (!is_late && time_s >= first->time_s))
        return between_keys(c, time_s);
    if (end.kind == KEEPS_SLOPE)
        return is_late ? last->value + slope_of(last - 1, 1) * (time_s - last->time_s)
                       : first->value + slope_of(first, 0) * (time_s - first->time_s);
    double place = fmin(fmax((time_s - first->time_s) / period_s(c), -end.cycles), end.cycles + 1),
           cycle = is_late ? ceil(place) - 1 : floor(place), share = place - cycle;
    if (end.kind == REPEATS_MIRRORED && fmod(cycle, 2) != 0) share = 1 - share;
    return between_keys(c, first->time_s + share * period_s(c)) +
           (end.kind == REPEATS_ONWARDS ? cycle * (last->value - first->value) : 0);
}

bool departs_from(curve c, double value) {
    for (size_t i = 0; i < c.count; i++)
        if (fabs(c.keys[i].value - value) > 1e-4 * fabs(value)) return true;
    return false;
}
