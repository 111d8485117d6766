/* In: one triangle in clip space. Out: every sample that it covers. Nothing is clipped: where the
 * triangle is behind the eye, the three edge values are negative together. */
#include "reference.h"

#include "exact.h"

static bool inside(edge e, int128 value) { return value > 0 || (value == 0 && edge_owns_ties(e)); }

static void test_sample(const reference_screen *screen, const float clip[12],
                        const snapped_vertex v[3], const exact_triangle *t, reference_sample s) {
    int64_t x = pixel_centre(s.x, screen->width) + sample_offset(screen->samples, s.sample, 0);
    int64_t y = pixel_centre(s.y, screen->height) + sample_offset(screen->samples, s.sample, 1);
    double weights[3], sum = 0, z = 0, w = 0;
    for (int i = 0; i < 3; i++) {
        int128 value = edge_value(t->edges[i], x, y);
        if (!inside(t->edges[i], value)) return;
        weights[i] = (double)value * v[i].scale;
        sum += weights[i];
    }
    for (int i = 0; i < 3; i++) {
        s.barycentric[i] = weights[i] / sum;
        z += s.barycentric[i] * clip[4 * i + 2];
        w += s.barycentric[i] * clip[4 * i + 3];
    }
    s.depth = z / w;
    screen->on_covered(screen->user, &s);
}

void adj_reference_rasterize(const reference_screen *screen, const float clip[12]) {
    float half_width = (float)screen->width * SUBPIXELS / 2;
    float half_height = (float)screen->height * SUBPIXELS / 2;
    snapped_vertex v[3];
    for (int i = 0; i < 3; i++) {
        const float *p = &clip[4 * i];
        if (!adj_snap(p[0] * half_width, p[1] * -half_height, p[3], &v[i])) return;
    }
    exact_triangle t;
    if (!adj_triangle_setup(v, &t)) return;

    reference_sample s = {.anticlockwise = t.anticlockwise};
    for (s.y = 0; s.y < screen->height; s.y++)
        for (s.x = 0; s.x < screen->width; s.x++)
            for (s.sample = 0; s.sample < screen->samples; s.sample++)
                test_sample(screen, clip, v, &t, s);
}
