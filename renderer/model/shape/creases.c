#include "creases.h"

#include "edges.h"

#include <stdlib.h>
#include <string.h>

enum { GROUP_HINGES = 64 };

/* Two faces that are level to within rounding never turn opposite ways. */
#define LEVEL_COSINE 0.9999999

typedef struct hinge_group {
    vec3 centre, axis;
    float radius,
        spread; /* the last is the sine of the widest angle from the axis; over 1 for any */
} hinge_group;

typedef struct search {
    const surface *surface;
    float cosine;
    bool deforms;
    creases *out;
} search;

/* Of the triangle from an edge to a tip. Doubles hold those of the smallest models and the largest.
 */
static void face_normal(const vec3 *positions, const uint32_t ends[2], uint32_t tip,
                        double out[3]) {
    double along[3], across[3];
    for (int k = 0; k < 3; k++) {
        along[k] = (double)positions[ends[1]][k] - positions[ends[0]][k];
        across[k] = (double)positions[tip][k] - positions[ends[0]][k];
    }
    cross_doubles(along, across, out);
}

/* 1 where the two triangles are level, whichever way each is wound, or where one has no area. */
static double fold_cosine(const vec3 *positions, hinge h) {
    double a[3], b[3];
    face_normal(positions, h.ends, h.tips[0], a);
    face_normal(positions, h.ends, h.tips[1], b);
    double lengths = sqrt(dot_doubles(a, a) * dot_doubles(b, b));
    return lengths > 0 ? -dot_doubles(a, b) / lengths : 1;
}

/* Triangles with the same tip are the two sides of one sheet, and count as one. */
static void sort_edge(void *context, uint32_t start, const wing *wings, size_t count) {
    search *s = context;
    hinge h = {{start, wings->end}, {wings->tip, wings->tip}};
    bool branches = false;
    for (size_t i = 1; i < count; i++) {
        if (h.tips[1] == h.tips[0]) h.tips[1] = wings[i].tip;
        branches |= wings[i].tip != h.tips[0] && wings[i].tip != h.tips[1];
    }
    double cosine = branches || h.tips[0] == h.tips[1] ? -2 : fold_cosine(s->surface->positions, h);
    bool sharp = cosine < fmin(s->cosine, LEVEL_COSINE);
    if (!sharp && cosine > LEVEL_COSINE && !s->deforms) return;
    size_t size = sharp ? sizeof h.ends : sizeof h;
    void *room = extend_array(sharp ? &s->out->sharp : &s->out->hinges, 1, size);
    if (room) memcpy(room, &h, size);
}

static hinge_group bound_hinges(const vec3 *positions, const hinge *hinges, size_t count) {
    hinge_group g = {.radius = 0};
    vec3 normals[2 * GROUP_HINGES];
    for (size_t i = 0; i < 2 * count; i++) {
        double normal[3];
        face_normal(positions, hinges[i / 2].ends, hinges[i / 2].tips[i % 2], normal);
        double scale = (i % 2 ? -1 : 1) / sqrt(dot_doubles(normal, normal));
        for (int k = 0; k < 3; k++) normals[i][k] = (float)(normal[k] * scale);
        /* An edge's direction is arbitrary, and turning it turns both of its normals. */
        if (i % 2 && glm_vec3_dot(normals[i - 1], g.axis) < 0)
            for (size_t k = i - 1; k <= i; k++) glm_vec3_negate(normals[k]);
        if (i % 2) glm_vec3_addadd(normals[i - 1], normals[i], g.axis);
        glm_vec3_muladds((float *)positions[hinges[i / 2].ends[i % 2]], 0.5f / (float)count,
                         g.centre);
    }
    glm_vec3_normalize(g.axis);
    float least = 1;
    for (size_t i = 0; i < 2 * count; i++) {
        float along = glm_vec3_dot(normals[i], g.axis),
              distance = glm_vec3_distance(g.centre, (float *)positions[hinges[i / 2].ends[0]]);
        least = along < least ? along : least;
        g.radius = distance > g.radius ? distance : g.radius;
    }
    g.spread = least > 0 ? sqrtf(fmaxf(1 - least * least, 0)) + 1e-3f : 2;
    return g;
}

static size_t hinges_in_group(const creases *c, size_t first) {
    return c->hinges.count - first < GROUP_HINGES ? c->hinges.count - first : GROUP_HINGES;
}

bool find_creases(const surface *s, float cosine, bool deforms, work *w, creases *out) {
    *out = (creases){.sharp = {0}};
    if (!visit_edges(s, w, sort_edge, &(search){s, cosine, deforms, out})) return false;
    if (!deforms) {
        for (size_t first = 0; first < out->hinges.count; first += GROUP_HINGES) {
            if (!add_steps(w, GROUP_HINGES / 2, 0)) return false;
            hinge_group *g = extend_array(&out->groups, 1, sizeof *g);
            if (g)
                *g = bound_hinges(s->positions, (hinge *)out->hinges.items + first,
                                  hinges_in_group(out, first));
        }
    }
    return !out->sharp.out_of_memory && !out->hinges.out_of_memory && !out->groups.out_of_memory;
}

void free_creases(creases *c) {
    free(c->sharp.items);
    free(c->hinges.items);
    free(c->groups.items);
    *c = (creases){.sharp = {0}};
}

static bool faces_one_way(const hinge_group *g, const float eye[4]) {
    vec3 to_eye;
    for (int k = 0; k < 3; k++) to_eye[k] = eye[k] - eye[3] * g->centre[k];
    return fabsf(glm_vec3_dot(to_eye, (float *)g->axis)) >
           g->spread * glm_vec3_norm(to_eye) + g->radius * fabsf(eye[3]);
}

/* Both tips are then on one side of the plane through the eye and the edge. */
static bool is_on_outline(const vec3 *positions, const hinge *h, const float eye[4]) {
    const float *start = positions[h->ends[0]];
    double along[3], to_eye[3], normal[3], sides[2] = {0};
    for (int k = 0; k < 3; k++) {
        along[k] = positions[h->ends[1]][k] - start[k];
        to_eye[k] = eye[k] - eye[3] * start[k];
    }
    cross_doubles(along, to_eye, normal);
    for (int k = 0; k < 3; k++) {
        sides[0] += normal[k] * (positions[h->tips[0]][k] - start[k]);
        sides[1] += normal[k] * (positions[h->tips[1]][k] - start[k]);
    }
    return sides[0] * sides[1] > 0 || (sides[0] == 0) != (sides[1] == 0);
}

void visit_outline(const creases *c, const vec3 *positions, const float eye[4],
                   void (*visit)(void *context, const uint32_t ends[2]), void *context) {
    const hinge_group *groups = c->groups.items;
    for (size_t first = 0; first < c->hinges.count; first += GROUP_HINGES) {
        if (groups && faces_one_way(&groups[first / GROUP_HINGES], eye)) continue;
        const hinge *h = (const hinge *)c->hinges.items + first;
        for (const hinge *end = h + hinges_in_group(c, first); h < end; h++)
            if (is_on_outline(positions, h, eye)) visit(context, h->ends);
    }
}
