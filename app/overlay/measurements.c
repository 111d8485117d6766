#include "measurements.h"

#include "model_marks.h"

#include <string.h>

const char *unit_of(const adj_model_facts *facts) {
    bool is_gltf = facts->format && !strncmp(facts->format, "glTF", 4);
    return facts->unit ? facts->unit : is_gltf ? "meter" : NULL;
}

static grouped length_text(const debug_report *s, double length) {
    return with_unit(length, unit_of(s->facts), 1);
}

/* 0 if it is only what rounding left. */
static double part_along(const double ends[2][3], int axis) {
    double part = fabs(ends[1][axis] - ends[0][axis]);
    return part > 1e-5 * distance_between(ends[0], ends[1]) ? part : 0;
}

/* The axis that the view looks along, if the distance has a part along it and another across it; or
 * else -1. */
static int hidden_axis(const debug_report *s, const double ends[2][3]) {
    double range = distance_between(s->shot.eye, s->shot.target);
    for (int k = 0; k < 3; k++)
        if (fabs(s->shot.eye[k] - s->shot.target[k]) > 0.999 * range && part_along(ends, k) > 0 &&
            part_along(ends, (k + 1) % 3) + part_along(ends, (k + 2) % 3) > 0)
            return k;
    return -1;
}

caption describe_distance(const debug_report *s, const double ends[2][3]) {
    int axis = hidden_axis(s, ends);
    if (axis < 0) return described("%s", length_text(s, distance_between(ends[0], ends[1])).text);
    double one = part_along(ends, (axis + 1) % 3), other = part_along(ends, (axis + 2) % 3);
    return described("%s in the plane", length_text(s, sqrt(one * one + other * other)).text);
}

caption describe_its_parts(const debug_report *s, const double ends[2][3]) {
    caption text = NO_CAPTION;
    int count = 0;
    for (int k = 0; k < 3; k++)
        if (part_along(ends, k) > 0)
            text = described("%.100s%s%c %s", text.text, count++ ? ", " : "", "XYZ"[k],
                             with_unit(part_along(ends, k), NULL, 1).text);
    if (count < 2) return NO_CAPTION;
    if (hidden_axis(s, ends) < 0) return text;
    return described("%.160s; %s in all", text.text,
                     length_text(s, distance_between(ends[0], ends[1])).text);
}

caption describe_diameter(const debug_report *s, const double ends[2][3]) {
    return described("Ø %s", length_text(s, distance_between(ends[0], ends[1])).text);
}

static void draw_measurement(const debug_report *s, const canvas *c, const double ends[2][3],
                             caption length, caption detail) {
    double middle[3], at[2];
    draw_model_line(c, s, ends[0], ends[1], YELLOW);
    for (int end = 0; end < 2; end++) draw_model_dot(c, s, ends[end], 0.28, YELLOW);
    for (int k = 0; k < 3; k++) middle[k] = (ends[0][k] + ends[1][k]) / 2;
    if (distance_between(ends[0], ends[1]) == 0 || !find_on_screen(s, middle, at)) return;
    at[1] -= c->line_height;
    if (*detail.text) {
        draw_label(c, at, detail.text, WHITE);
        at[1] -= c->line_height;
    }
    draw_label(c, at, length.text, YELLOW);
}

void draw_measurements(const debug_report *s, const canvas *c) {
    const pair_list *distances = &s->wanted.distances, *diameters = &s->wanted.diameters;
    for (uint32_t i = 0; i < distances->count; i++)
        draw_measurement(s, c, distances->points[i], describe_distance(s, distances->points[i]),
                         describe_its_parts(s, distances->points[i]));
    for (uint32_t i = 0; i < diameters->count; i++)
        draw_measurement(s, c, diameters->points[i], describe_diameter(s, diameters->points[i]),
                         NO_CAPTION);
}
