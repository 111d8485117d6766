#include "animation.h"

/* The last key at or before the time, or else the first. */
static uint32_t key_before(const track *t, float time_s) {
    uint32_t low = 0;
    for (uint32_t high = t->key_count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        if (t->times_s[middle] <= time_s)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The shares of two quaternions that go along the shorter arc between them at an even speed. */
static void arc_shares(const float *a, const float *b, double x, double shares[2]) {
    double dot =
        (double)a[0] * b[0] + (double)a[1] * b[1] + (double)a[2] * b[2] + (double)a[3] * b[3];
    if (fabs(dot) < 0.99999) {
        double across = sqrt(1 - dot * dot), arc = adj_angle_of(fabs(dot), across);
        shares[0] = adj_sine((1 - x) * arc) / across;
        shares[1] = adj_sine(x * arc) / across;
    }
    if (dot < 0) shares[1] = -shares[1];
}

static void sample_track(const track *t, float time_s, float *out) {
    uint32_t key = key_before(t, time_s);
    bool spline = t->interpolation == CUBIC_SPLINE;
    size_t width = t->width, stride = spline ? 3 * width : width;
    const float *a = t->values + key * stride + (spline ? width : 0);
    if (t->interpolation == STEP || key + 1 == t->key_count || time_s <= t->times_s[key]) {
        for (size_t i = 0; i < width; i++) out[i] = a[i];
        return;
    }
    const float *b = a + stride;
    double span = t->times_s[key + 1] - t->times_s[key], x = (time_s - t->times_s[key]) / span;
    double towards = spline ? x * x * (3 - 2 * x) : x, shares[2] = {1 - towards, towards};
    if (!spline && t->property == ROTATION) arc_shares(a, b, x, shares);
    for (size_t i = 0; i < width; i++) {
        double bend =
            spline ? span * x * (1 - x) * ((1 - x) * a[width + i] - x * a[2 * width + i]) : 0;
        out[i] = (float)(shares[0] * a[i] + shares[1] * b[i] + bend);
    }
}

void play_animation(const animation *a, double time_s, transform *transforms, float *weights) {
    double looped_s = a->duration_s > 0 ? fmod(time_s, a->duration_s) : 0;
    float at_s = (float)(looped_s < 0 ? looped_s + a->duration_s : looped_s);
    for (const track *t = a->tracks; t < a->tracks + a->track_count; t++) {
        if (t->field) {
            sample_track(t, at_s, weights + t->field->first_weight + t->first_number);
            continue;
        }
        transform *now = &transforms[t->node->index];
        vec3 value = {0};
        float *const places[] = {value, now->rotation, now->scale,
                                 weights + t->node->first_weight + t->first_number, value};
        sample_track(t, at_s, places[t->property]);
        if (t->property == TRANSLATION)
            for (int i = 0; i < 3; i++) now->translation[i] = value[i];
        if (t->property == VISIBILITY) now->hidden = value[0] == 0;
    }
}
