#include "snapping.h"

#include "chores.h"
#include "overlay/model_marks.h"

enum { SNAP_POINTS = 12, MOST_DRAWS = 8, RIM_POINTS = 64 };

static const double around[][2] = {{1, 0},  {0.7, 0.7},   {0, 1},  {-0.7, 0.7},
                                   {-1, 0}, {-0.7, -0.7}, {0, -1}, {0.7, -0.7}};

/* Positive towards where the camera looks. */
static double depth_of(const viewport *w, const double point[3]) {
    const adj_shot *shot = &w->picture.report.shot;
    double depth = 0;
    for (int k = 0; k < 3; k++)
        depth += (point[k] - shot->eye[k]) * (shot->target[k] - shot->eye[k]);
    return depth / distance_between(shot->eye, shot->target);
}

/* In the model's units, at that point. */
static double pixel_size(viewport *w, const double point[3]) {
    return view_height(&w->picture.report.shot, (float)depth_of(w, point)) /
           (w->image.height * lens_of(w).zoom);
}

static bool is_clipped(viewport *w, const double point[3]) {
    const adj_view *view = &asked_picture(w)->view;
    for (uint32_t i = 0; i < view->clip_plane_count; i++) {
        const double *p = view->clip_planes[i];
        double slack = 0.1 * pixel_size(w, point) * distance_between(p, (double[3]){0});
        if (p[0] * point[0] + p[1] * point[1] + p[2] * point[2] + p[3] < -slack) return true;
    }
    return false;
}

/* A corner is on the edge of what it belongs to, so it is enough that a pixel beside it shows
 * nothing nearer. */
static bool is_in_sight(viewport *w, const double point[3]) {
    double at[2];
    if (is_clipped(w, point) || !find_on_screen(&w->picture.report, point, at)) return false;
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        surface_hit hit;
        if (!find_hit_at(w, (int)floor(at[0] + 1.5 * around[i][0]),
                         (int)floor(at[1] + 1.5 * around[i][1]), &hit) ||
            depth_of(w, hit.position) > depth_of(w, point) - 3 * pixel_size(w, point))
            return true;
    }
    return false;
}

static double pixels_from_pointer(const viewport *w, const double point[3]) {
    double at[2];
    if (!find_on_screen(&w->picture.report, point, at)) return INFINITY;
    return hypot(at[0] - w->pointer[0] - 0.5, at[1] - w->pointer[1] - 0.5);
}

/* Each draw is asked for its features once. */
typedef struct search {
    viewport *port;
    uint32_t draws[MOST_DRAWS], draw_count;
    double nearest_pixels, best[2][3];
} search;

/* A large part is asked only about its caps, which have done the slow work already. */
static adj_features features_of(search *s, const surface_hit *hit) {
    picture *p = &s->port->picture;
    adj_features found = {0};
    for (uint32_t i = 0; i < s->draw_count; i++)
        if (s->draws[i] == hit->draw) return found;
    bool is_slow = is_large(&p->content) && !hit->source.is_cap &&
                   p->content.facts->nodes[hit->source.node].triangles >= LARGE_MODEL;
    if (s->draw_count == MOST_DRAWS || is_slow) return found;
    s->draws[s->draw_count++] = hit->draw;
    adj_stage_find_features(p->composer, hit->draw, &found, NULL);
    return found;
}

static void consider_corner(search *s, const double corner[3]) {
    double pixels = pixels_from_pointer(s->port, corner);
    if (!(pixels < s->nearest_pixels) || !is_in_sight(s->port, corner)) return;
    s->nearest_pixels = pixels;
    memcpy(s->best[0], corner, sizeof *s->best);
}

/* A cap's own triangles have corners that are not the solid's. */
static void consider_corners_of(search *s, const surface_hit *hit) {
    if (asked_picture(s->port)->view.clip_plane_count) {
        adj_features found = features_of(s, hit);
        for (uint32_t i = 0; i < found.corner_count; i++) consider_corner(s, found.corners[i]);
    }
    if (!hit->source.is_cap)
        for (int k = 0; k < 3; k++) consider_corner(s, hit->corners[k]);
}

static bool find_hit_beside(viewport *w, const double way[2], double pixels, surface_hit *hit) {
    return find_hit_at(w, w->pointer[0] + (int)lround(way[0] * pixels),
                       w->pointer[1] + (int)lround(way[1] * pixels), hit);
}

/* What is under the pointer comes first, so that something far above or below it does not take the
 * click. The surfaces around it are for a corner on an outline, which is easily missed. */
bool snap_to_corner(viewport *w, double point[3], bool *is_corner) {
    double reach = SNAP_POINTS * w->density;
    search s = {w, .nearest_pixels = reach};
    surface_hit under, beside;
    bool is_on_model = find_hit_at(w, w->pointer[0], w->pointer[1], &under);
    if (is_on_model) consider_corners_of(&s, &under);
    bool has_own_corner = s.nearest_pixels < reach;
    for (size_t i = 0; i < 2 * COUNT_OF(around); i++) {
        if (!find_hit_beside(w, around[i / 2], i % 2 ? 0.8 * reach : 0.35 * reach, &beside))
            continue;
        bool is_level_with_it = is_on_model && distance_between(beside.position, under.position) <
                                                   3 * reach * pixel_size(w, under.position);
        if (is_level_with_it || !has_own_corner) consider_corners_of(&s, &beside);
    }
    *is_corner = s.nearest_pixels < reach;
    if (*is_corner || is_on_model)
        memcpy(point, *is_corner ? s.best[0] : under.position, sizeof *s.best);
    return *is_corner || is_on_model;
}

static void find_point_on_rim(const adj_circle *c, double turns, double out[3]) {
    const double *n = c->normal, helper[3] = {fabs(n[0]) < 0.7, fabs(n[0]) >= 0.7, 0};
    double along = helper[0] * n[0] + helper[1] * n[1], length = sqrt(1 - along * along);
    for (int k = 0; k < 3; k++) {
        int a = (k + 1) % 3, b = (k + 2) % 3;
        double first = helper[k] - along * n[k], second = n[a] * helper[b] - n[b] * helper[a];
        out[k] = c->centre[k] +
                 c->radius * (first * cos(TURN * turns) + second * sin(TURN * turns)) / length;
    }
}

/* The pointer must be near its rim, or nearer to its centre than the rim is. */
static void consider_circle(search *s, const adj_circle *c) {
    viewport *w = s->port;
    double nearest = INFINITY, nearest_turns = 0, point[3],
           radius_pixels = c->radius / pixel_size(w, c->centre);
    double reach = SNAP_POINTS * w->density + TURN * radius_pixels / RIM_POINTS / 2;
    if (pixels_from_pointer(w, c->centre) > 1.5 * radius_pixels + reach) return;
    for (int i = 0; i < RIM_POINTS; i++) {
        find_point_on_rim(c, (double)i / RIM_POINTS, point);
        double pixels = pixels_from_pointer(w, point);
        if (pixels < nearest) nearest_turns = (double)i / RIM_POINTS;
        nearest = fmin(nearest, pixels);
    }
    find_point_on_rim(c, nearest_turns, point);
    bool is_inside = pixels_from_pointer(w, c->centre) < radius_pixels;
    /* Of two rims that are seen as one, the nearer wins. */
    nearest += 1e-3 * depth_of(w, point) /
               distance_between(w->picture.settled.low, w->picture.settled.high);
    if (!(nearest < s->nearest_pixels) || !(is_inside || nearest < reach) || !is_in_sight(w, point))
        return;
    s->nearest_pixels = nearest;
    find_point_on_rim(c, 0, s->best[0]);
    find_point_on_rim(c, 0.5, s->best[1]);
}

/* The pointer may be in the middle of the hole, so ever wider rings around it are looked at. */
bool snap_to_circle(viewport *w, double ends[2][3]) {
    enum { RINGS = 6 };
    search s = {w, .nearest_pixels = INFINITY};
    for (int ring = 0; ring < RINGS && (ring < 2 || s.nearest_pixels == INFINITY); ring++) {
        for (size_t i = 0; i < (ring ? COUNT_OF(around) : 1); i++) {
            surface_hit hit;
            if (!find_hit_beside(w, around[i], ring ? ldexp(SNAP_POINTS * w->density, ring - 1) : 0,
                                 &hit))
                continue;
            adj_features found = features_of(&s, &hit);
            for (uint32_t k = 0; k < found.circle_count; k++)
                consider_circle(&s, &found.circles[k]);
        }
    }
    memcpy(ends, s.best, sizeof s.best);
    return s.nearest_pixels < INFINITY;
}
