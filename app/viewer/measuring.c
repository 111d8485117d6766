#include "measuring.h"

#include "overlay/model_marks.h"

enum { SNAP_POINTS = 12 };

static double shortened(const viewport *w, double x, double share_of_size) {
    const adj_view *v = &w->picture.settled;
    return round_to(x, share_of_size * distance_between(v->low, v->high)) + 0.0;
}

caption describe_point(const viewport *w, const double point[3]) {
    const char *unit = w->picture.content.facts->unit;
    return described("%.12g, %.12g, %.12g%s%s", shortened(w, point[0], 1e-3),
                     shortened(w, point[1], 1e-3), shortened(w, point[2], 1e-3), unit ? " " : "",
                     unit ? unit_symbol(unit) : "");
}

/* It looks at the triangles around the pointer too, for a corner on the outline is easily missed.
 */
static bool find_end(viewport *w, double end[3], bool *is_corner) {
    static const int around[][2] = {{0, 0},  {1, 0},  {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1},
                                    {0, -1}, {1, -1}, {2, 0}, {0, 2}, {-2, 0}, {0, -2}};
    const int *pointer = w->pointer;
    double reach = SNAP_POINTS * w->density, nearest = reach;
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        surface_hit hit;
        if (!find_hit_at(w, pointer[0] + (int)(around[i][0] * reach / 2.5),
                         pointer[1] + (int)(around[i][1] * reach / 2.5), &hit))
            continue;
        if (i == 0) memcpy(end, hit.position, sizeof hit.position);
        found |= i == 0;
        for (int k = 0; k < 3; k++) {
            double at[2];
            if (!find_on_screen(&w->picture.report, hit.corners[k], at)) continue;
            double distance = hypot(at[0] - pointer[0] - 0.5, at[1] - pointer[1] - 0.5);
            if (distance < nearest) memcpy(end, hit.corners[k], sizeof hit.corners[k]);
            nearest = fmin(nearest, distance);
        }
    }
    *is_corner = nearest < reach;
    return found || *is_corner;
}

caption measure_at_pointer(viewport *w) {
    debug_options *s = asked_debug(w);
    bool *has_first = &w->gesture.has_first_end, is_corner;
    double end[3];
    if (!find_end(w, end, &is_corner)) return described("there is nothing there to measure from");
    for (int k = 0; k < 3; k++) {
        s->measured[1][k] = shortened(w, end[k], 2e-6);
        if (!*has_first) s->measured[0][k] = s->measured[1][k];
    }
    s->has_measured = true;
    *has_first = !*has_first;
    redraw(w);
    const char *kind = is_corner ? "corner" : "point";
    if (*has_first)
        return described("from the %s at %.120s; click the other end", kind,
                         describe_point(w, end).text);
    grouped length = with_unit(distance_between(s->measured[0], s->measured[1]),
                               w->picture.content.facts->unit, 1);
    return described("%s, to the %s at %.120s", length.text, kind, describe_point(w, end).text);
}
