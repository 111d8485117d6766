#include "section_plane.h"

#include "overlay/model_marks.h"

/* The plane within the box around the model. The normal points into what is kept. */
typedef struct section {
    double normal[3], centre[3];
    double reach; /* of the box, from its middle along the normal */
    double shift; /* of the plane, likewise */
} section;

bool has_section(viewport *w) {
    return w->picture.content.model && asked_picture(w)->view.clip_plane_count;
}

static double *plane_of(viewport *w) {
    adj_view *view = &asked_picture(w)->view;
    return view->clip_planes[view->clip_plane_count - 1];
}

static double reach_along(const viewport *w, const double direction[3]) {
    const adj_view *v = &w->picture.settled;
    double reach = 0;
    for (int k = 0; k < 3; k++) reach += fabs(direction[k]) * (v->high[k] - v->low[k]) / 2;
    return reach;
}

static double length_of(const double v[3]) { return distance_between(v, (double[3]){0}); }

static section section_of(viewport *w) {
    const double *plane = plane_of(w), *low = w->picture.settled.low,
                 *high = w->picture.settled.high;
    section s = {.shift = -plane[3] / length_of(plane)};
    for (int k = 0; k < 3; k++) {
        s.normal[k] = plane[k] / length_of(plane);
        s.shift -= s.normal[k] * (low[k] + high[k]) / 2;
    }
    for (int k = 0; k < 3; k++) s.centre[k] = (low[k] + high[k]) / 2 + s.shift * s.normal[k];
    s.reach = reach_along(w, s.normal);
    return s;
}

double section_share(viewport *w) {
    section s = section_of(w);
    return s.reach > 0 ? fmin(fmax(0.5 + s.shift / s.reach / 2, 0), 1) : 0.5;
}

void place_section(viewport *w, double share) {
    section s = section_of(w);
    double *plane = plane_of(w), shift = (2 * fmin(fmax(share, 0), 1) - 1) * s.reach;
    plane[3] = round_to(plane[3] - (shift - s.shift) * length_of(plane),
                        1e-4 * s.reach * length_of(plane)) +
               0.0;
    w->touched_s = clock_s();
    redraw(w);
}

/* 3 if it lies across none of them. */
static int axis_of(const double plane[3]) {
    int axis = 0;
    while (axis < 3 && fabs(plane[axis]) != length_of(plane)) axis++;
    return axis;
}

int section_axis(viewport *w) { return has_section(w) ? axis_of(plane_of(w)) : -1; }

/* The plane's equation is this times its place, at the origin. */
static double scale_of_place(const double plane[4]) {
    return axis_of(plane) < 3 ? -plane[axis_of(plane)] : -length_of(plane);
}

double section_place(viewport *w) { return plane_of(w)[3] / scale_of_place(plane_of(w)) + 0.0; }

void set_section_place(viewport *w, double place) {
    plane_of(w)[3] = place * scale_of_place(plane_of(w)) + 0.0;
    redraw(w);
}

void flip_section(viewport *w) {
    for (int k = 0; k < 4; k++) plane_of(w)[k] = 0.0 - plane_of(w)[k];
    redraw(w);
}

int facing_axis(const viewport *w) {
    const adj_shot *shot = &w->picture.settled.shot;
    int axis = 0;
    for (int k = 1; k < 3; k++)
        if (fabs(shot->eye[k] - shot->target[k]) >
            1.001 * fabs(shot->eye[axis] - shot->target[axis]))
            axis = k;
    return axis;
}

void start_section(viewport *w, int axis) {
    adj_view *view = &asked_picture(w)->view;
    const adj_shot *shot = &w->picture.settled.shot;
    if (!view->clip_plane_count) view->clip_plane_count = 1;
    if (view->look.caps == ADJ_DEFAULT) view->look.caps = ADJ_ON;
    memset(plane_of(w), 0, sizeof *view->clip_planes);
    plane_of(w)[axis] = shot->eye[axis] > shot->target[axis] ? -1 : 1;
    place_section(w, 0.5);
}

bool is_on_section_handle(viewport *w, const int pointer[2], float reach) {
    double at[2];
    return has_section(w) && find_on_screen(&w->picture.report, section_of(w).centre, at) &&
           hypot(at[0] - pointer[0], at[1] - pointer[1]) < reach;
}

/* The handle follows the pointer along the normal. Where that is seen nearly end on, a drag upwards
 * pushes the plane in. */
void drag_section(viewport *w, double across_pixels, double down_pixels) {
    const double trial_share = 0.01;
    if (!has_section(w)) return;
    section s = section_of(w);
    double further[3], from[2], to[2], height = w->image.height;
    for (int k = 0; k < 3; k++) further[k] = s.centre[k] + 2 * trial_share * s.reach * s.normal[k];
    if (!find_on_screen(&w->picture.report, s.centre, from) ||
        !find_on_screen(&w->picture.report, further, to))
        return;
    double x = (to[0] - from[0]) / trial_share, y = (to[1] - from[1]) / trial_share;
    place_section(w, section_share(w) +
                         (hypot(x, y) < height / 16
                              ? -2 * down_pixels / height
                              : (across_pixels * x + down_pixels * y) / (x * x + y * y)));
}

static void cross(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

void find_section_outline(viewport *w, double corners[4][3], double centre[3]) {
    section s = section_of(w);
    double sides[2][3];
    memcpy(centre, s.centre, sizeof s.centre);
    cross(s.normal, fabs(s.normal[0]) < 0.7 ? (double[]){1, 0, 0} : (double[]){0, 1, 0}, sides[0]);
    cross(s.normal, sides[0], sides[1]);
    for (int i = 0; i < 4; i++) memcpy(corners[i], s.centre, sizeof s.centre);
    for (int side = 0; side < 2; side++) {
        double length = length_of(sides[side]);
        double scale = 1.06 * reach_along(w, sides[side]) / (length * length);
        for (int i = 0; i < 4; i++)
            for (int k = 0; k < 3; k++)
                corners[i][k] += ((i + side) & 2 ? scale : -scale) * sides[side][k];
    }
}
