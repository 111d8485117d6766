#include "measuring.h"

#include "overlay/measurements.h"
#include "overlay/model_marks.h"
#include "snapping.h"

static double shortened(const viewport *w, double x, double share_of_size) {
    const adj_view *v = &w->picture.settled;
    return round_to(x, share_of_size * distance_between(v->low, v->high)) + 0.0;
}

caption describe_point(const viewport *w, const double point[3]) {
    const char *unit = unit_of(w->picture.content.facts);
    return described("%.12g, %.12g, %.12g%s%s", shortened(w, point[0], 1e-3),
                     shortened(w, point[1], 1e-3), shortened(w, point[2], 1e-3), unit ? " " : "",
                     unit ? unit_symbol(unit) : "");
}

/* A full list loses its oldest. */
static void add_pair(pair_list *list) {
    if (list->count == MOST_PAIRS)
        memmove(list->points, list->points + 1, --list->count * sizeof *list->points);
    list->count++;
}

static void keep_point(const viewport *w, const double point[3], double out[3]) {
    for (int k = 0; k < 3; k++) out[k] = shortened(w, point[k], 2e-6);
}

caption measure_at_pointer(viewport *w) {
    pair_list *list = &asked_debug(w)->distances;
    bool is_first = !w->gesture.has_first_end || !list->count, is_corner;
    double end[3];
    if (!snap_to_corner(w, end, &is_corner))
        return described("there is nothing there to measure from");
    if (is_first) add_pair(list);
    double(*ends)[3] = list->points[list->count - 1];
    if (is_first) keep_point(w, end, ends[0]);
    keep_point(w, end, ends[1]);
    w->gesture.has_first_end = is_first;
    redraw(w);
    const char *kind = is_corner ? "corner" : "point";
    if (is_first)
        return described("from the %s at %.120s; click the other end", kind,
                         describe_point(w, end).text);
    caption parts = describe_its_parts(&w->picture.report, (const double(*)[3])ends);
    return described("%.50s%s%.90s%s, to the %s at %.80s",
                     describe_distance(&w->picture.report, (const double(*)[3])ends).text,
                     *parts.text ? " (" : "", parts.text, *parts.text ? ")" : "", kind,
                     describe_point(w, end).text);
}

caption measure_diameter_at_pointer(viewport *w) {
    pair_list *list = &asked_debug(w)->diameters;
    double ends[2][3], centre[3];
    if (!snap_to_circle(w, ends))
        return described("there is no round edge there; click in a hole, or on its rim");
    add_pair(list);
    for (int end = 0; end < 2; end++) keep_point(w, ends[end], list->points[list->count - 1][end]);
    for (int k = 0; k < 3; k++) centre[k] = (ends[0][k] + ends[1][k]) / 2;
    redraw(w);
    return described("%.60s, about %.120s",
                     describe_diameter(&w->picture.report, (const double(*)[3])ends).text,
                     describe_point(w, centre).text);
}
