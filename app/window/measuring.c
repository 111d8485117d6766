#include "measuring.h"

#include "overlay/model_marks.h"
#include "picking.h"

enum { SNAP_POINTS = 12 };

static double shortened(const session *w, double x, double share_of_size) {
    const adj_view *v = &w->picture.settled;
    return round_to(x, share_of_size * distance_between(v->low, v->high)) + 0.0;
}

state describe_point(const session *w, const double point[3]) {
    const char *unit = w->picture.exhibit.facts->unit;
    return described("%.12g, %.12g, %.12g%s%s", shortened(w, point[0], 1e-3),
                     shortened(w, point[1], 1e-3), shortened(w, point[2], 1e-3), unit ? " " : "",
                     unit ? unit_symbol(unit) : "");
}

ACTION(toggle_measuring) {
    if (!step) return on_or_off(w->measuring);
    w->measuring = !w->measuring;
    w->gesture.has_first_end = false;
    forget_option(&w->view.asked, "measure");
    if (w->measuring) close_inspection(w);
    return described("%s", w->measuring ? "on; click two points, or near two corners" : "off");
}

/* It looks at the triangles around the pointer too, for a corner on the outline is easily missed.
 */
static bool find_end(session *w, double end[3], bool *is_corner) {
    static const int around[][2] = {{0, 0},  {1, 0},  {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1},
                                    {0, -1}, {1, -1}, {2, 0}, {0, 2}, {-2, 0}, {0, -2}};
    const int *pointer = w->gesture.pointer;
    double reach = SNAP_POINTS * display_density(&w->display), nearest = reach;
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        surface_hit hit;
        if (!find_hit_in_window(w, pointer[0] + (int)(around[i][0] * reach / 2.5),
                                pointer[1] + (int)(around[i][1] * reach / 2.5), &hit))
            continue;
        if (i == 0) memcpy(end, hit.position, sizeof hit.position);
        found |= i == 0;
        for (int k = 0; k < 3; k++) {
            double at[2];
            if (!find_on_screen(&w->picture.study, hit.corners[k], at)) continue;
            double distance = hypot(at[0] - pointer[0] - 0.5, at[1] - pointer[1] - 0.5);
            if (distance < nearest) memcpy(end, hit.corners[k], sizeof hit.corners[k]);
            nearest = fmin(nearest, distance);
        }
    }
    *is_corner = nearest < reach;
    return found || *is_corner;
}

void measure_at_pointer(session *w) {
    study_options *s = asked_study(w);
    bool *has_first = &w->gesture.has_first_end, is_corner;
    double end[3];
    if (!find_end(w, end, &is_corner)) {
        say(&w->notice, "there is nothing there to measure from");
        return;
    }
    for (int k = 0; k < 3; k++) {
        s->measured[1][k] = shortened(w, end[k], 2e-6);
        if (!*has_first) s->measured[0][k] = s->measured[1][k];
    }
    s->has_measured = true;
    if (*has_first)
        say(&w->notice, "%s, to the %s at %s",
            with_unit(distance_between(s->measured[0], s->measured[1]),
                      w->picture.exhibit.facts->unit, 1)
                .text,
            is_corner ? "corner" : "point", describe_point(w, end).text);
    else
        say(&w->notice, "from the %s at %s; click the other end", is_corner ? "corner" : "point",
            describe_point(w, end).text);
    *has_first = !*has_first;
    redraw(w);
}
