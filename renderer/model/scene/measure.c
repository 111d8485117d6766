#include "measure.h"

#include "extent.h"
#include "scenery.h"
#include "strays.h"

#include <string.h>

enum {
    MOMENTS = 12,              /* at which an animation is measured */
    EXACT_BUDGET = 50000000,   /* corners; beyond it a turned part is measured by its box */
    SAMPLED_BUDGET = 300000,   /* corners, for what only serves to frame the view */
    ANIMATION_BUDGET = 2000000 /* nodes posed */
};

/* The camera follows a subject whose path is this many times as long as the subject itself. */
#define FOLLOWED_RATIO 4

/* A subject that starts at less than this share of its full size is shown when it has grown. */
#define UNGROWN_SHARE 0.25
#define GROWN_SHARE 0.9

typedef struct survey {
    extent *extent;
    void (*visit)(extent *e, const double point[3]);
    uint32_t stride;
    bool by_boxes;
    pose *pose;
    const extent *within;  /* if given, points outside it are passed over */
    const extent *subject; /* likewise, for mixed parts alone */
    double origin[3];      /* points are measured from here */
    adj_node_facts *nodes; /* if given, each gets its own box */
} survey;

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
        s->visit(s->extent, (double[]){point[0] - s->origin[0], point[1] - s->origin[1],
                                       point[2] - s->origin[2]});
}

static void visit_box(const survey *s, const node *n, const part *p) {
    if (p->low[0] > p->high[0]) return;
    for (int i = 0; i < 8; i++) {
        double point[3];
        place_corner(s->pose, n, p, i, point);
        visit_finite(s, point);
    }
}

/* Whether the part's own box is still its tightest one where the node puts it. */
static bool keeps_its_box(const placement *world) {
    int entries = 0;
    for (int i = 0; i < 9; i++) entries += world->linear[i / 3][i % 3] != 0;
    return entries == 3;
}

static void visit_vertices(const survey *s, const node *n, const part *p) {
    size_t count = corner_total(&p->geometry);
    size_t stride = count < 8 * (size_t)s->stride ? count / 8 + 1 : s->stride;
    for (size_t i = 0; i < count; i += stride) {
        double point[3];
        place_vertex(s->pose, n, p, corner_index(&p->geometry, i), point);
        visit_finite(s, point);
    }
}

static void visit_part(const survey *s, const node *n, const part *p) {
    if (p->role == ROLE_MIXED && s->subject) {
        survey inner = *s;
        inner.within = s->subject;
        visit_vertices(&inner, n, p);
    }
    if (p->role != ROLE_SUBJECT) return;
    bool rigid = !n->morph_count && !n->skin;
    if (rigid && !s->within &&
        (s->by_boxes || (s->visit == widen_box && keeps_its_box(&s->pose->worlds[n->index]))))
        visit_box(s, n, p);
    else
        visit_vertices(s, n, p);
}

/* A hidden node has a box too, which is no part of the scene's. */
static void measure_node(const survey *how, const node *n, bool counts) {
    extent own = no_extent();
    survey alone = *how;
    alone.extent = &own;
    for (uint32_t i = 0; i < n->part_count; i++) visit_part(&alone, n, &n->parts[i]);
    if (is_empty(&own)) return;
    memcpy(how->nodes[n->index].low, own.low, sizeof own.low);
    memcpy(how->nodes[n->index].high, own.high, sizeof own.high);
    if (counts) widen_box(how->extent, own.low);
    if (counts) widen_box(how->extent, own.high);
}

static double time_of_moment(const animation *a, int moment) {
    return a->duration_s * moment / (MOMENTS - 0.999);
}

static void pose_moment(const scene *s, const animation *a, int moment, pose *out) {
    pose_scene(s, (posture){a, .time_s = a ? time_of_moment(a, moment) : 0},
               &(placement){.linear = GLM_MAT3_IDENTITY_INIT}, out);
}

static void visit_pose(const scene *s, const survey *how) {
    for (const node *n = s->nodes; n; n = n->next) {
        /* A scene with nothing to show is measured as if it all showed. */
        bool counts = !how->pose->transforms[n->index].hidden || !how->pose->draw_count;
        if (how->nodes && n->part_count) measure_node(how, n, counts);
        if (!how->nodes && counts)
            for (uint32_t i = 0; i < n->part_count; i++) visit_part(how, n, &n->parts[i]);
    }
}

void find_anchor(const pose *now, double anchor[3]) {
    extent centres = no_extent();
    for (const draw_source *s = now->sources; s < now->sources + now->draw_count; s++) {
        const part *p = s->part;
        if (p->role != ROLE_SUBJECT) continue;
        double centre[3] = {0, 0, 0};
        if (s->node->skin && p->geometry.influences) {
            const skin *bones = s->node->skin;
            for (uint32_t i = 0; i < bones->joint_count; i++)
                for (int k = 0; k < 3; k++)
                    centre[k] +=
                        now->worlds[bones->joints[i]->index].offset[k] / bones->joint_count;
        } else {
            vec3 middle;
            glm_vec3_center((float *)p->low, (float *)p->high, middle);
            place_in_part(now, s->node, p, middle, centre);
        }
        if (isfinite(centre[0] + centre[1] + centre[2])) widen_box(&centres, centre);
    }
    for (int k = 0; k < 3; k++) anchor[k] = (centres.low[k] + centres.high[k]) / 2;
}

/* Scenery counts only when nothing else shows. */
bool measure_pose(pose *now, extent *out) {
    extent subject = no_extent(), all = no_extent();
    for (uint32_t i = 0; i < now->draw_count; i++) {
        const draw_source *s = &now->sources[i];
        if (now->draws[i].joints || now->draws[i].morph_weights) return false;
        include_part(&all, now, s->node, s->part);
        if (s->part->role <= ROLE_MIXED) include_part(&subject, now, s->node, s->part);
    }
    if (is_empty(&all)) return false;
    *out = is_empty(&subject) ? all : subject;
    reach_corners(out);
    return true;
}

static uint32_t stride_for(uint64_t corners, uint64_t budget) {
    return (uint32_t)(corners / budget) | 1;
}

static void choose_still_time(animation *a, const double sizes[MOMENTS]) {
    double full_size = 0;
    for (int moment = 0; moment < MOMENTS; moment++) full_size = fmax(full_size, sizes[moment]);
    if (sizes[0] >= UNGROWN_SHARE * full_size) return;
    int moment = 0;
    while (sizes[moment] < GROWN_SHARE * full_size) moment++;
    a->still_time_s = time_of_moment(a, moment);
}

/* Finds the box of the whole path, and that of the subject about its anchor. */
static void bound_animation(const scene *s, animation *a, survey how) {
    double sizes[MOMENTS];
    a->extent = a->from_anchor = no_extent();
    for (int moment = 0; moment < MOMENTS; moment++) {
        extent now = no_extent();
        how.extent = &now;
        pose_moment(s, a, moment, how.pose);
        visit_pose(s, &how);
        sizes[moment] = how.pose->draw_count ? longest_side(&now) : 0;
        if (is_empty(&now)) continue;
        placement to_anchor = {.linear = GLM_MAT3_IDENTITY_INIT};
        include_box(&a->extent, &now, &to_anchor);
        find_anchor(how.pose, to_anchor.offset);
        for (int k = 0; k < 3; k++) to_anchor.offset[k] *= -1;
        include_box(&a->from_anchor, &now, &to_anchor);
    }
    double own_size = longest_side(&a->from_anchor);
    a->travels = own_size > 0 && longest_side(&a->extent) > FOLLOWED_RATIO * own_size;
    choose_still_time(a, sizes);
}

static void measure_animation(const scene *s, animation *a, survey how) {
    bound_animation(s, a, how);
    if (is_empty(&a->extent)) return;
    how.visit = widen_slabs;
    how.extent = a->travels ? &a->from_anchor : &a->extent;
    for (int moment = 0; moment < MOMENTS; moment++) {
        pose_moment(s, a, moment, how.pose);
        if (a->travels) find_anchor(how.pose, how.origin);
        visit_pose(s, &how);
    }
}

static void measure_animations(scene *s, uint64_t corners, const extent *subject, pose *scratch) {
    uint64_t work = 0,
             node_work = s->node_count + s->facts.draw_count + 8 * (uint64_t)s->animated_count;
    for (const node *n = s->nodes; n; n = n->next) node_work += n->skin ? n->skin->joint_count : 0;
    uint32_t stride =
        stride_for(corners * MOMENTS * s->facts.animation_count, SAMPLED_BUDGET * MOMENTS);
    for (uint32_t i = 0; i < s->facts.animation_count; i++) {
        animation *a = &s->animations[i];
        work += (node_work + a->track_count) * MOMENTS;
        a->extent = no_extent();
        if (work <= ANIMATION_BUDGET)
            measure_animation(
                s, a, (survey){NULL, widen_box, stride, .pose = scratch, .subject = subject});
        if (is_empty(&a->extent)) a->extent = s->extent;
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
    s->extent = no_extent();
    survey how = {&s->extent,
                  widen_box,
                  stride_for(corners, EXACT_BUDGET),
                  corners > EXACT_BUDGET,
                  scratch,
                  .nodes = s->node_facts};
    pose_moment(s, NULL, 0, scratch);
    visit_pose(s, &how);
    if (is_empty(&s->extent)) return false;
    memcpy(s->facts.low, s->extent.low, sizeof s->facts.low);
    memcpy(s->facts.high, s->extent.high, sizeof s->facts.high);
    extent bulk, subject;
    how = (survey){&s->extent, widen_box, stride_for(corners, SAMPLED_BUDGET), .pose = scratch};
    if (s->facts.splats == corners ? find_dense_core(scratch, corners, &bulk)
                                   : find_bulk(scratch, &s->extent, corners, &bulk))
        how.within = &bulk;
    else if ((s->has_scenery = find_scenery(s, scratch, &subject)))
        how.subject = &subject;
    if (how.within || how.subject) {
        s->extent = no_extent();
        visit_pose(s, &how);
        if (is_empty(&s->extent)) s->extent = how.within ? bulk : subject;
    }
    how.visit = widen_slabs;
    visit_pose(s, &how);
    measure_animations(s, corners, how.subject, scratch);
    choose_origin(&s->extent, s->origin);
    return true;
}
