#include "locate.h"

#define MOST_LOST_AREA 0.3f

/* A large region samples only every other fine triangle, which still gives each coarse vertex about
 * ten. That saves a sixth of the time of building. */
enum { LARGE_REGION = 1024 };

static coarse_face describe_face(const region *r, const uint32_t wedges[3]) {
    coarse_face f = {.stands_for = ADJ_NONE};
    vec3 sides[3]; /* opposite each corner */
    for (int k = 0; k < 3; k++)
        way_between(r, corner_point(r, wedges, (k + 1) % 3), corner_point(r, wedges, (k + 2) % 3),
                    sides[k]);
    glm_vec3_copy((float *)corner_point(r, wedges, 0), f.origin);
    glm_vec3_cross(sides[1], sides[2], f.normal);
    f.area = make_unit_length(f.normal);
    if (!(f.area > 1e-12f)) return (coarse_face){.stands_for = ADJ_NONE};
    for (int k = 0; k < 3; k++) f.heights[k] = f.area / glm_vec3_norm(sides[k]);
    for (int k = 0; k < 2; k++) {
        glm_vec3_cross(f.normal, sides[k + 1], f.gradients[k]);
        glm_vec3_scale(f.gradients[k], 1 / f.area, f.gradients[k]);
    }
    return f;
}

/* A counting sort of the corners by their points. */
static void list_fans(const region *r, const simplified *s, correspondence *out) {
    const uint32_t *wedges = *s->corners;
    uint32_t *starts = out->fan_starts;
    memset(starts, 0, (r->point_count + 2) * sizeof *starts);
    for (uint32_t i = 0; i < 3 * s->triangle_count; i++) starts[r->point_of[wedges[i]] + 2]++;
    for (uint32_t point = 0; point < r->point_count; point++)
        starts[point + 2] += starts[point + 1];
    for (uint32_t i = 0; i < 3 * s->triangle_count; i++)
        out->fans[starts[r->point_of[wedges[i]] + 1]++] = i;
}

static uint32_t lesser(uint32_t a, uint32_t b) { return a < b ? a : b; }

/* For each point, one that was kept and is only a few edges away. They spread an edge at a time,
 * through the triangles that still have a corner without one. */
static void find_nearest_kept(const region *r, const correspondence *c, uint32_t *nearest) {
    uint32_t before[REGION_WEDGES];
    uint16_t waiting[REGION_TRIANGLES];
    for (uint32_t point = 0; point < r->point_count; point++)
        nearest[point] = c->fan_starts[point + 1] > c->fan_starts[point] ? point : ADJ_NONE;
    for (uint32_t t = 0; t < r->triangle_count; t++) waiting[t] = (uint16_t)t;
    for (uint32_t count = r->triangle_count, left = 0;; count = left, left = 0) {
        memcpy(before, nearest, r->point_count * sizeof *before);
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t *wedges = r->corners[waiting[i]],
                           points[3] = {r->point_of[wedges[0]], r->point_of[wedges[1]],
                                        r->point_of[wedges[2]]};
            uint32_t known =
                lesser(lesser(before[points[0]], before[points[1]]), before[points[2]]);
            for (int k = 0; k < 3; k++)
                nearest[points[k]] = before[points[k]] == ADJ_NONE
                                         ? lesser(nearest[points[k]], known)
                                         : before[points[k]];
            waiting[left] = waiting[i];
            left += known == ADJ_NONE;
        }
        if (left == count) return;
    }
}

typedef struct search {
    const region *region;
    const simplified *simplified;
    const correspondence *faces;
    vec3 place;
    const float *normal;
    sample best;
    float best_score; /* about the square of its distance */
    bool is_inside;
} search;

static void try_triangle(search *s, uint32_t triangle) {
    const coarse_face *f = &s->faces->faces[triangle];
    if (f->area == 0) return;
    vec3 way;
    way_between(s->region, f->origin, s->place, way);
    float u = glm_vec3_dot(way, (float *)f->gradients[0]),
          v = glm_vec3_dot(way, (float *)f->gradients[1]),
          above = glm_vec3_dot(way, (float *)f->normal);
    float inside = glm_min(glm_min((1 - u - v) * f->heights[0], u * f->heights[1]),
                           glm_min(v * f->heights[2], 0));
    bool faces_away = glm_vec3_dot((float *)s->normal, (float *)f->normal) <
                      0; /* as the far side of a thin wall does */
    float score = inside * inside + above * above + (faces_away ? f->area : 0);
    if (!(score < s->best_score)) return;
    s->best = (sample){s->best.fine, triangle, {1 - u - v, u, v}};
    s->best_score = score;
    s->is_inside = inside == 0 && !faces_away && 16 * above * above < f->area;
}

static void try_fan(search *s, uint32_t point) {
    if (point == ADJ_NONE) return;
    for (uint32_t i = s->faces->fan_starts[point];
         i < s->faces->fan_starts[point + 1] && !s->is_inside; i++)
        try_triangle(s, s->faces->fans[i] / 3);
}

static sample locate(search s, uint32_t fine, const uint32_t *nearest) {
    const region *r = s.region;
    const uint32_t *wedges = r->corners[fine];
    for (int k = 0; k < 3; k++)
        glm_vec3_muladds((float *)corner_point(r, wedges, k), 1.0f / 3, s.place);
    s.normal = r->normals[fine];
    s.best.fine = fine;
    uint32_t tried = ADJ_NONE;
    for (int k = 0; k < 3; k++) {
        uint32_t point = nearest[r->point_of[wedges[k]]];
        if (point != tried) try_fan(&s, point);
        tried = point;
    }
    if (s.best.triangle == ADJ_NONE || s.is_inside) return s.best;
    float *w = s.best.weights;
    int heaviest = w[2] > fmaxf(w[0], w[1]) ? 2 : w[1] > w[0];
    try_fan(&s, r->point_of[s.simplified->corners[s.best.triangle][heaviest]]);
    glm_vec3_maxv(w, GLM_VEC3_ZERO, w);
    glm_vec3_scale(w, 1 / (w[0] + w[1] + w[2]), w);
    return s.best;
}

/* A coarse triangle that has no sample takes a fine one from its first corner. Unless seams are
 * crossed, the two must be of one mesh. */
static void choose_representatives(const region *r, const simplified *s, correspondence *c) {
    uint32_t touching[REGION_WEDGES];
    memset(touching, 0, r->wedge_count * sizeof *touching);
    for (uint32_t t = 0; t < r->triangle_count; t++)
        for (int k = 0; k < 3; k++)
            touching[s->crosses_seams ? r->first_wedge[r->point_of[r->corners[t][k]]]
                                      : r->corners[t][k]] = t;
    for (const sample *at = c->samples; at < c->samples + c->sample_count; at++) {
        coarse_face *f = &c->faces[at->triangle];
        float centrality = glm_vec3_min((float *)at->weights);
        bool is_of_its_mesh = r->wedges[r->corners[at->fine][0]].member ==
                              r->wedges[s->corners[at->triangle][0]].member;
        if (centrality < f->centrality || !(s->crosses_seams || is_of_its_mesh)) continue;
        f->stands_for = at->fine;
        f->centrality = centrality;
    }
    for (uint32_t t = 0; t < s->triangle_count; t++)
        if (c->faces[t].stands_for == ADJ_NONE) c->faces[t].stands_for = touching[s->corners[t][0]];
}

bool locate_samples(const region *r, const simplified *s, correspondence *out) {
    uint32_t nearest[REGION_WEDGES];
    for (uint32_t t = 0; t < s->triangle_count; t++)
        out->faces[t] = describe_face(r, s->corners[t]);
    list_fans(r, s, out);
    find_nearest_kept(r, out, nearest);
    const search fresh = {r, s, out, .best.triangle = ADJ_NONE, .best_score = INFINITY};
    float area = 0, lost_area = 0;
    out->sample_count = 0;
    for (uint32_t t = 0; t < r->triangle_count; t += r->triangle_count < LARGE_REGION ? 1 : 2) {
        sample found = locate(fresh, t, nearest);
        area += r->areas[t];
        if (found.triangle == ADJ_NONE)
            lost_area += r->areas[t];
        else
            out->samples[out->sample_count++] = found;
    }
    choose_representatives(r, s, out);
    return lost_area <= MOST_LOST_AREA * area;
}
