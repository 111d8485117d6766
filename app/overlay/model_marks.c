#include "model_marks.h"

#include "typeface.h"

#include <string.h>

uint32_t number_of_part(const adj_model_facts *facts, uint32_t node) {
    uint32_t number = 0;
    for (uint32_t i = 0; i < node; i++) number += is_part(&facts->nodes[i]);
    return number;
}

part_name name_of_part(const adj_model_facts *facts, uint32_t node) {
    part_name name;
    snprintf(name.text, sizeof name.text, "%s", facts->nodes[node].name);
    if (!*name.text) snprintf(name.text, sizeof name.text, "%u", number_of_part(facts, node));
    return name;
}

double distance_between(const double a[3], const double b[3]) {
    return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
                (a[2] - b[2]) * (a[2] - b[2]));
}

static void multiply(const float matrix[16], double point[4]) {
    double product[4] = {0};
    for (int i = 0; i < 16; i++) product[i % 4] += matrix[i] * point[i / 4];
    memcpy(point, product, sizeof product);
}

/* As (x w, y w, w), in the frame's pixels. */
static void project(const debug_report *s, const double point[3], double out[3]) {
    double clip[4] = {0, 0, 0, 1};
    for (int i = 0; i < 9; i++)
        clip[i / 3] += s->to_model[i / 3 * 4 + i % 3] * (point[i % 3] - s->to_model[12 + i % 3]);
    multiply(s->camera.view, clip);
    multiply(s->camera.projection, clip);
    out[0] = (clip[3] + clip[0]) * s->width / 2;
    out[1] = (clip[3] - clip[1]) * s->height / 2;
    out[2] = clip[3];
}

bool find_on_screen(const debug_report *s, const double point[3], double out[2]) {
    double at[3];
    project(s, point, at);
    for (int k = 0; k < 2; k++) out[k] = s->lens.offset[k] + s->lens.zoom * at[k] / at[2];
    return at[2] > 0 && fabs(out[0]) + fabs(out[1]) < 1e6;
}

void draw_model_line(const canvas *c, const debug_report *s, const double from[3],
                     const double to[3], ink colour) {
    double ends[2][3];
    project(s, from, ends[0]);
    project(s, to, ends[1]);
    rect all = {0, 0, s->width, s->height};
    draw_homogeneous_line(c, s->lens, all, ends[0], ends[1], c->text_size / 4.0,
                          faded(NIGHT, 0.55f));
    draw_homogeneous_line(c, s->lens, all, ends[0], ends[1], c->text_size / 8.0, colour);
}

void draw_model_dot(const canvas *c, const debug_report *s, const double point[3], double size,
                    ink colour) {
    double at[2];
    if (!find_on_screen(s, point, at)) return;
    draw_disc(c, at[0], at[1], size * c->text_size + 1.2, NIGHT);
    draw_disc(c, at[0], at[1], size * c->text_size, colour);
}

void draw_label(const canvas *c, const double at[2], const char *text, ink colour) {
    rect box = {.width = text_width(c, text) + c->text_size * 2 / 3, .height = c->line_height};
    box.x = (int)fmax(fmin(at[0] - box.width / 2.0, c->clip.width - box.width), 0);
    box.y = (int)fmax(fmin(at[1] - box.height / 2.0, c->clip.height - box.height), 0);
    fill_rect(c, box, faded(NIGHT, 0.85f));
    draw_text(c, box.x + c->text_size / 3, box.y, text, colour);
}

/* One of the box's four edges along an axis, on the screen. */
typedef struct box_edge {
    double ends[2][2], outwards[2];
    double merit; /* 0 if it cannot be shown */
} box_edge;

/* The best is on the outline, and below or to the left. */
static box_edge rate_edge(const debug_report *s, int axis, int which, const double middle[2]) {
    box_edge e = {.merit = 0};
    for (int end = 0; end < 2; end++) {
        double corner[3];
        for (int k = 0; k < 3; k++)
            corner[(axis + k) % 3] = ((k ? which & k : end) ? s->high : s->low)[(axis + k) % 3];
        if (!find_on_screen(s, corner, e.ends[end])) return e;
    }
    const double along[2] = {e.ends[1][0] - e.ends[0][0], e.ends[1][1] - e.ends[0][1]};
    double length = sqrt(along[0] * along[0] + along[1] * along[1]);
    if (length < 2) return e;
    double out =
        (along[1] * (e.ends[0][0] - middle[0]) - along[0] * (e.ends[0][1] - middle[1])) / length;
    e.outwards[0] = (out < 0 ? -along[1] : along[1]) / length;
    e.outwards[1] = (out < 0 ? along[0] : -along[0]) / length;
    e.merit = (fabs(out) + 1) * (e.outwards[1] - 0.3 * e.outwards[0] > 0 ? 3 : 1);
    return e;
}

static void draw_dimension(const canvas *c, const debug_report *s, int axis,
                           const double middle[2]) {
    box_edge best = {.merit = 0};
    for (int which = 0; which < 4; which++) {
        box_edge e = rate_edge(s, axis, which, middle);
        if (e.merit > best.merit) best = e;
    }
    if (best.merit == 0) return;
    char text[64];
    snprintf(text, sizeof text, "%c  %s", "XYZ"[axis],
             with_unit(s->high[axis] - s->low[axis], s->facts->unit, 1).text);
    double gap = c->line_height, moved[2][2], label[2];
    for (int end = 0; end < 2; end++) {
        double tick[2][2];
        for (int k = 0; k < 2; k++) {
            moved[end][k] = best.ends[end][k] + gap * best.outwards[k];
            tick[0][k] = best.ends[end][k] + 0.25 * gap * best.outwards[k];
            tick[1][k] = best.ends[end][k] + 1.3 * gap * best.outwards[k];
        }
        draw_line(c, tick[0], tick[1], c->text_size / 12.0, WHITE);
    }
    draw_line(c, moved[0], moved[1], c->text_size / 10.0, WHITE);
    for (int k = 0; k < 2; k++)
        label[k] = (moved[0][k] + moved[1][k]) / 2 +
                   best.outwards[k] * (k ? 0.8 * gap : 0.5 * text_width(c, text) + 0.6 * gap);
    draw_label(c, label, text, WHITE);
}

void draw_dimensions(const debug_report *s, const canvas *c) {
    double centre[3], middle[2];
    for (int k = 0; k < 3; k++) centre[k] = (s->low[k] + s->high[k]) / 2;
    if (!find_on_screen(s, centre, middle)) return;
    for (int axis = 0; axis < 3; axis++) draw_dimension(c, s, axis, middle);
}

static uint32_t joint_above(const adj_node_facts *nodes, uint32_t node) {
    do node = nodes[node].parent;
    while (node != ADJ_NONE && !nodes[node].is_joint);
    return node;
}

/* A bone runs to each joint from the nearest one above it. */
void draw_skeleton(const debug_report *s, const canvas *c) {
    const adj_node_facts *nodes = s->facts->nodes;
    for (int dots = 0; dots < 2; dots++) {
        for (uint32_t i = 0; i < s->facts->node_count; i++) {
            double joint[16], parent[16];
            if (!nodes[i].is_joint || !adj_stage_node_transform(s->composer, i, joint)) continue;
            if (dots)
                draw_model_dot(c, s, joint + 12, 0.22, WHITE);
            else if (adj_stage_node_transform(s->composer, joint_above(nodes, i), parent))
                draw_model_line(c, s, parent + 12, joint + 12, ORANGE);
        }
    }
}
