#include "measure.h"

#include <float.h>

enum {
    MOMENTS = 12,              /* at which an animation is measured */
    EXACT_BUDGET = 50000000,   /* corners; beyond it a turned part is measured by its box */
    SAMPLED_BUDGET = 300000,   /* corners, for what only serves to frame the view */
    ANIMATION_BUDGET = 2000000 /* nodes posed */
};

typedef struct survey {
    extent *extent;
    void (*visit)(extent *e, const double point[3]);
    uint32_t stride;
    bool by_boxes;
    pose *pose;
} survey;

static const extent nowhere = {.low = {DBL_MAX, DBL_MAX, DBL_MAX},
                               .high = {-DBL_MAX, -DBL_MAX, -DBL_MAX}};

void measure_part(part *p) {
    glm_vec3_fill(p->low, FLT_MAX);
    glm_vec3_fill(p->high, -FLT_MAX);
    for (size_t i = 0, count = corner_total(&p->geometry); i < count; i++) {
        const float *v = p->geometry.positions + 3 * corner_index(&p->geometry, i);
        if (v[0] * 0 + v[1] * 0 + v[2] * 0 != 0) continue;
        for (int k = 0; k < 3; k++) {
            p->low[k] = v[k] < p->low[k] ? v[k] : p->low[k];
            p->high[k] = v[k] > p->high[k] ? v[k] : p->high[k];
        }
    }
}

static void widen_box(extent *e, const double point[3]) {
    for (int k = 0; k < 3; k++) {
        if (point[k] < e->low[k]) e->low[k] = point[k];
        if (point[k] > e->high[k]) e->high[k] = point[k];
    }
}

void include_box(extent *e, const extent *other, const placement *world) {
    for (int i = 0; i < 8; i++) {
        double corner[3], placed[3];
        for (int k = 0; k < 3; k++) corner[k] = (i >> k & 1 ? other->high : other->low)[k];
        place_point(world, corner, placed);
        widen_box(e, placed);
    }
}

void reach_corners(extent *e) {
    for (int axis = 1; axis < 3; axis++) {
        double x = e->high[0] - e->low[0], other = e->high[3 - axis] - e->low[3 - axis];
        for (int slab = 0; slab < EXTENT_SLABS; slab++)
            e->reach[axis - 1][slab] = (float)(sqrt(x * x + other * other) / 2);
    }
}

static void widen_slabs(extent *e, const double point[3]) {
    double off[3];
    for (int k = 0; k < 3; k++) off[k] = point[k] - (e->low[k] + e->high[k]) / 2;
    for (int axis = 1; axis < 3; axis++) {
        double share = (point[axis] - e->low[axis]) / (e->high[axis] - e->low[axis]);
        int slab = share >= 1 ? EXTENT_SLABS - 1 : share > 0 ? (int)(share * EXTENT_SLABS) : 0;
        float reach = (float)sqrt(off[0] * off[0] + off[3 - axis] * off[3 - axis]);
        if (reach > e->reach[axis - 1][slab]) e->reach[axis - 1][slab] = reach;
    }
}

static void visit_finite(const survey *s, const double point[3]) {
    if (fabs(point[0]) + fabs(point[1]) + fabs(point[2]) < FLT_MAX) s->visit(s->extent, point);
}

static void visit_local(const survey *s, const node *n, const part *p, const float local[3]) {
    double point[3];
    place_point(
        &s->pose->worlds[n->index],
        (double[]){p->centre[0] + local[0], p->centre[1] + local[1], p->centre[2] + local[2]},
        point);
    visit_finite(s, point);
}

static void visit_vertex(const survey *s, const node *n, const part *p, size_t vertex) {
    const adj_mesh_desc *g = &p->geometry;
    const float *weights = s->pose->weights + n->first_weight;
    vec3 local;
    glm_vec3_copy((float *)g->positions + 3 * vertex, local);
    for (uint32_t i = 0; n->morph_count && i < g->morph_target_count; i++)
        if (g->morph_targets[i].positions && weights[i] != 0)
            glm_vec3_muladds((float *)g->morph_targets[i].positions + 3 * vertex, weights[i],
                             local);
    if (!n->skin || !g->influences) {
        visit_local(s, n, p, local);
        return;
    }
    double point[3] = {0};
    for (size_t i = vertex * g->influences; i < (vertex + 1) * g->influences; i++) {
        if (g->weights[i] == 0) continue;
        vec4 *joint = s->pose->joints[n->first_joint + g->joints[i]];
        for (int k = 0; k < 3; k++) point[k] += g->weights[i] * moved_coordinate(joint, local, k);
    }
    if (s->pose->worlds[n->index].skin_mirrors) point[0] = -point[0];
    visit_finite(s, point);
}

/* Whether the part's own box is still its tightest one where the node puts it. */
static bool keeps_its_box(const placement *world) {
    int entries = 0;
    for (int i = 0; i < 9; i++) entries += world->linear[i / 3][i % 3] != 0;
    return entries == 3;
}

static void visit_part(const survey *s, const node *n, const part *p) {
    bool rigid = !n->morph_count && !n->skin;
    if (rigid &&
        (s->by_boxes || (s->visit == widen_box && keeps_its_box(&s->pose->worlds[n->index])))) {
        for (int i = 0; i < 8 && p->low[0] <= p->high[0]; i++)
            visit_local(s, n, p,
                        (vec3){(i & 1 ? p->high : p->low)[0], (i & 2 ? p->high : p->low)[1],
                               (i & 4 ? p->high : p->low)[2]});
        return;
    }
    size_t count = corner_total(&p->geometry);
    size_t stride = count < 8 * (size_t)s->stride ? count / 8 + 1 : s->stride;
    for (size_t i = 0; i < count; i += stride) visit_vertex(s, n, p, corner_index(&p->geometry, i));
}

static void visit_scene(const scene *s, const animation *a, const survey *how) {
    const placement model_space = {.linear = GLM_MAT3_IDENTITY_INIT};
    for (int moment = 0; moment < (a ? MOMENTS : 1); moment++) {
        pose_scene(s, (posture){a, .time_s = a ? a->duration_s * moment / (MOMENTS - 0.999) : 0},
                   &model_space, how->pose);
        for (const node *n = s->nodes; n; n = n->next) {
            /* A scene with nothing to show is measured as if it all showed. */
            if (how->pose->transforms[n->index].hidden && how->pose->draw_count) continue;
            for (uint32_t i = 0; i < n->part_count; i++) visit_part(how, n, &n->parts[i]);
        }
    }
}

static uint32_t stride_for(uint64_t corners, uint64_t budget) {
    return (uint32_t)(corners / budget) | 1;
}

static void measure_animations(scene *s, uint64_t corners, pose *scratch) {
    uint64_t work = 0,
             node_work = s->node_count + s->facts.draw_count + 8 * (uint64_t)s->animated_count;
    for (const node *n = s->nodes; n; n = n->next) node_work += n->skin ? n->skin->joint_count : 0;
    uint32_t stride =
        stride_for(corners * MOMENTS * s->facts.animation_count, SAMPLED_BUDGET * MOMENTS);
    for (uint32_t i = 0; i < s->facts.animation_count; i++) {
        animation *a = &s->animations[i];
        work += (node_work + a->track_count) * MOMENTS;
        a->extent = nowhere;
        if (work <= ANIMATION_BUDGET)
            visit_scene(s, a, &(survey){&a->extent, widen_box, stride, false, scratch});
        if (a->extent.low[0] <= a->extent.high[0])
            visit_scene(s, a, &(survey){&a->extent, widen_slabs, stride, false, scratch});
        else
            a->extent = s->extent;
    }
}

/* Floats are moved only when they must be, so that a camera given by the user stays exact. */
void choose_origin(const extent *e, double origin[3]) {
    double size = 0, distance = 0;
    for (int k = 0; k < 3; k++) {
        size += e->high[k] - e->low[k];
        distance += fabs(e->low[k]);
    }
    for (int k = 0; k < 3; k++) origin[k] = distance > 16 * size ? (e->low[k] + e->high[k]) / 2 : 0;
}

bool measure_scene(scene *s, pose *scratch) {
    uint64_t corners = 3 * s->facts.triangles + 2 * s->facts.lines + s->facts.points;
    s->extent = nowhere;
    visit_scene(s, NULL,
                &(survey){&s->extent, widen_box, stride_for(corners, EXACT_BUDGET),
                          corners > EXACT_BUDGET, scratch});
    if (s->extent.low[0] > s->extent.high[0]) return false;
    visit_scene(
        s, NULL,
        &(survey){&s->extent, widen_slabs, stride_for(corners, SAMPLED_BUDGET), false, scratch});
    measure_animations(s, corners, scratch);
    choose_origin(&s->extent, s->origin);
    return true;
}
