#include "measure.h"

#include "strays.h"

#include <float.h>
#include <string.h>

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
    const extent *within;  /* if given, points outside it are passed over */
    adj_node_facts *nodes; /* if given, each gets its own box */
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
    for (int axis = 0; axis < 3; axis++) {
        double one = e->high[(axis + 1) % 3] - e->low[(axis + 1) % 3],
               other = e->high[(axis + 2) % 3] - e->low[(axis + 2) % 3];
        for (int slab = 0; slab < EXTENT_SLABS; slab++)
            e->reach[axis][slab] = (float)(sqrt(one * one + other * other) / 2);
    }
}

static void widen_slabs(extent *e, const double point[3]) {
    double off[3];
    for (int k = 0; k < 3; k++) off[k] = point[k] - (e->low[k] + e->high[k]) / 2;
    for (int axis = 0; axis < 3; axis++) {
        double share = (point[axis] - e->low[axis]) / (e->high[axis] - e->low[axis]);
        int slab = share >= 1 ? EXTENT_SLABS - 1 : share > 0 ? (int)(share * EXTENT_SLABS) : 0;
        double one = off[(axis + 1) % 3], other = off[(axis + 2) % 3];
        float reach = (float)sqrt(one * one + other * other);
        if (reach > e->reach[axis][slab]) e->reach[axis][slab] = reach;
    }
}

static void visit_finite(const survey *s, const double point[3]) {
    if (fabs(point[0]) + fabs(point[1]) + fabs(point[2]) < FLT_MAX &&
        (!s->within || is_within(s->within, point)))
        s->visit(s->extent, point);
}

static void visit_box(const survey *s, const node *n, const part *p) {
    if (p->low[0] <= p->high[0]) {
        for (int i = 0; i < 8; i++) {
            double point[3];
            place_in_part(s->pose, n, p,
                          (vec3){(i & 1 ? p->high : p->low)[0], (i & 2 ? p->high : p->low)[1],
                                 (i & 4 ? p->high : p->low)[2]},
                          point);
            visit_finite(s, point);
        }
    }
}

/* Whether the part's own box is still its tightest one where the node puts it. */
static bool keeps_its_box(const placement *world) {
    int entries = 0;
    for (int i = 0; i < 9; i++) entries += world->linear[i / 3][i % 3] != 0;
    return entries == 3;
}

static void visit_part(const survey *s, const node *n, const part *p) {
    bool rigid = !n->morph_count && !n->skin;
    if (rigid && !s->within &&
        (s->by_boxes || (s->visit == widen_box && keeps_its_box(&s->pose->worlds[n->index])))) {
        visit_box(s, n, p);
        return;
    }
    size_t count = corner_total(&p->geometry);
    size_t stride = count < 8 * (size_t)s->stride ? count / 8 + 1 : s->stride;
    for (size_t i = 0; i < count; i += stride) {
        double point[3];
        place_vertex(s->pose, n, p, corner_index(&p->geometry, i), point);
        visit_finite(s, point);
    }
}

/* A hidden node has a box too, which is no part of the scene's. */
static void measure_node(const survey *how, const node *n, bool counts) {
    extent own = nowhere;
    survey alone = *how;
    alone.extent = &own;
    for (uint32_t i = 0; i < n->part_count; i++) visit_part(&alone, n, &n->parts[i]);
    if (own.low[0] > own.high[0]) return;
    memcpy(how->nodes[n->index].low, own.low, sizeof own.low);
    memcpy(how->nodes[n->index].high, own.high, sizeof own.high);
    if (counts) widen_box(how->extent, own.low);
    if (counts) widen_box(how->extent, own.high);
}

static void visit_scene(const scene *s, const animation *a, const survey *how) {
    const placement model_space = {.linear = GLM_MAT3_IDENTITY_INIT};
    for (int moment = 0; moment < (a ? MOMENTS : 1); moment++) {
        pose_scene(s, (posture){a, .time_s = a ? a->duration_s * moment / (MOMENTS - 0.999) : 0},
                   &model_space, how->pose);
        for (const node *n = s->nodes; n; n = n->next) {
            /* A scene with nothing to show is measured as if it all showed. */
            bool counts = !how->pose->transforms[n->index].hidden || !how->pose->draw_count;
            if (how->nodes && n->part_count) measure_node(how, n, counts);
            if (!how->nodes && counts)
                for (uint32_t i = 0; i < n->part_count; i++) visit_part(how, n, &n->parts[i]);
        }
    }
}

bool measure_pose(pose *now, extent *out) {
    extent found = nowhere;
    for (uint32_t i = 0; i < now->draw_count; i++) {
        if (now->draws[i].joints || now->draws[i].morph_weights) return false;
        visit_box(&(survey){&found, widen_box, .pose = now}, now->sources[i].node,
                  now->sources[i].part);
    }
    if (found.low[0] > found.high[0]) return false;
    reach_corners(&found);
    *out = found;
    return true;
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
            visit_scene(s, a, &(survey){&a->extent, widen_box, stride, .pose = scratch});
        if (a->extent.low[0] <= a->extent.high[0])
            visit_scene(s, a, &(survey){&a->extent, widen_slabs, stride, .pose = scratch});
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
    survey how = {&s->extent,
                  widen_box,
                  stride_for(corners, EXACT_BUDGET),
                  corners > EXACT_BUDGET,
                  scratch,
                  .nodes = s->node_facts};
    visit_scene(s, NULL, &how);
    if (s->extent.low[0] > s->extent.high[0]) return false;
    memcpy(s->facts.low, s->extent.low, sizeof s->facts.low);
    memcpy(s->facts.high, s->extent.high, sizeof s->facts.high);
    extent bulk;
    how = (survey){&s->extent, widen_box, stride_for(corners, SAMPLED_BUDGET), .pose = scratch};
    if (s->facts.splats == corners ? find_dense_core(scratch, corners, &bulk)
                                   : find_bulk(scratch, &s->extent, corners, &bulk)) {
        s->extent = nowhere;
        how.within = &bulk;
        visit_scene(s, NULL, &how);
        if (s->extent.low[0] > s->extent.high[0]) s->extent = bulk;
    }
    how.visit = widen_slabs;
    visit_scene(s, NULL, &how);
    measure_animations(s, corners, scratch);
    choose_origin(&s->extent, s->origin);
    return true;
}
