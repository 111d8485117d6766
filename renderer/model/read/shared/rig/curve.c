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

double curve_at(curve c, double time_s, double otherwise) {
    if (!c.count) return otherwise;
    size_t low = 0;
    for (size_t high = c.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(c.keys[middle].time_s <= time_s ? &low : &high) = middle;
    }
    const curve_key *k = &c.keys[low];
    if (low + 1 == c.count || time_s <= k->time_s || k->onwards == STEP) return k->value;
    if (k->onwards == CUBIC_SPLINE) return spline_at(k, time_s);
    return k->value + (k[1].value - k->value) * (time_s - k->time_s) / (k[1].time_s - k->time_s);
}

bool departs_from(curve c, double value) {
    for (size_t i = 0; i < c.count; i++)
        if (fabs(c.keys[i].value - value) > 1e-4 * fabs(value)) return true;
    return false;
}
