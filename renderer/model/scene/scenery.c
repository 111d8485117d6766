#include "scenery.h"

#include "extent.h"

#include <stdlib.h>

enum {
    RAYS = 14,          /* along the axes and the diagonals */
    LEAST_SKY_RAYS = 9, /* as many as meet a hemisphere */
    BOX_TRIANGLES = 12,
    MOST_TRIANGLES = 2000000,
    MOST_SKY_TRIANGLES = 200000,
    MOST_SLAB_TRIANGLES = 256
};

/* A mesh may hold both scenery and subject. A triangle in it is coarse if it spans this share. */
#define COARSE_SHARE (1.0 / 16)

/* How many times as large as the subject an enclosure must be to be a sky and not a room: if it is
 * round or the subject floats in it; if it glows; and in any case. */
#define ROUND_SKY_RATIO 10
#define GLOWING_SKY_RATIO 20
#define ANY_SKY_RATIO 100

/* A ground's shorter side over the subject's longest, and its thickness over that shorter side. A
 * plain slab may be thicker if it is wider. A circuit board with one chip meets neither rule. */
#define GROUND_RATIO 5
#define GROUND_THICKNESS 0.005
#define SLAB_RATIO 16
#define SLAB_THICKNESS 0.03
/* Within the subject's own mesh, anything thicker is taken for a plate that belongs to it. */
#define SHEET_THICKNESS 1e-4

typedef enum selection { ALL_TRIANGLES, COARSE_TRIANGLES, FINE_TRIANGLES } selection;

/* A draw, or those of its triangles that are coarse, or fine. */
typedef struct piece {
    const draw_source *source;
    selection selection;
    double coarse_size;
    uint32_t triangles;
    extent box;
    part_role role;
} piece;

typedef struct pieces {
    const pose *now;
    piece *items;
    size_t count;
} pieces;

static uint32_t triangles_of(const part *p) {
    return p->geometry.topology == ADJ_TRIANGLES ? corner_total(&p->geometry) / 3 : 0;
}

/* False if that triangle of the draw is not in the piece. */
static bool place_triangle(const pose *now, const piece *p, size_t index, double corners[3][3]) {
    const draw_source *s = p->source;
    extent box = no_extent();
    for (size_t i = 0; i < 3; i++) {
        place_vertex(now, s->node, s->part, corner_index(&s->part->geometry, 3 * index + i),
                     corners[i]);
        if (!isfinite(corners[i][0] + corners[i][1] + corners[i][2])) return false;
        widen_box(&box, corners[i]);
    }
    return p->selection == ALL_TRIANGLES ||
           (longest_side(&box) > p->coarse_size) == (p->selection == COARSE_TRIANGLES);
}

static piece select_triangles(const pose *now, const piece *whole, selection wanted) {
    piece p = {whole->source, wanted, COARSE_SHARE * longest_side(&whole->box), .box = no_extent()};
    for (size_t i = 0; i < whole->triangles; i++) {
        double corners[3][3];
        if (!place_triangle(now, &p, i, corners)) continue;
        for (int k = 0; k < 3; k++) widen_box(&p.box, corners[k]);
        p.triangles++;
    }
    return p;
}

static piece whole_draw(const scene *s, const pose *now, const draw_source *source) {
    piece p = {source, .triangles = triangles_of(source->part), .box = no_extent()};
    if (source->node->skin || source->node->morph_count) {
        const adj_node_facts *facts = &s->node_facts[source->node->index];
        widen_box(&p.box, facts->low);
        widen_box(&p.box, facts->high);
    } else {
        include_part(&p.box, now, source->node, source->part);
    }
    return p;
}

static void list_pieces(const scene *s, pieces *all) {
    const pose *now = all->now;
    uint64_t examined = 0;
    for (const draw_source *d = now->sources; d < now->sources + now->draw_count; d++) {
        piece whole = whole_draw(s, now, d);
        if (is_empty(&whole.box)) continue;
        bool is_large = longest_side(&whole.box) >= longest_side(&s->extent) / 2;
        if (is_large && examined + whole.triangles <= MOST_TRIANGLES) {
            examined += whole.triangles;
            piece coarse = select_triangles(now, &whole, COARSE_TRIANGLES);
            if (coarse.triangles && coarse.triangles < whole.triangles) {
                piece fine = select_triangles(now, &whole, FINE_TRIANGLES);
                if (longest_side(&fine.box) < longest_side(&whole.box) / 2) {
                    all->items[all->count++] = fine;
                    whole = coarse;
                }
            }
        }
        all->items[all->count++] = whole;
    }
}

static extent box_of(const pieces *all, part_role role) {
    extent box = no_extent();
    for (const piece *p = all->items; p < all->items + all->count; p++) {
        if (p->role != role || is_empty(&p->box)) continue;
        widen_box(&box, p->box.low);
        widen_box(&box, p->box.high);
    }
    return box;
}

typedef struct ray {
    double direction[3];
    double distance; /* to the farthest hit, or 0 */
    piece *hit;
    bool hits_front;
} ray;

static double triple_product(const double a[3], const double b[3], const double c[3]) {
    return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/* The corners are measured from the ray's start. These are the rasterizer's edge equations. */
static void meet_triangle(ray *r, double v[3][3], piece *p, bool is_mirrored) {
    double determinant = triple_product(v[0], v[1], v[2]), sum = 0;
    for (int i = 0; i < 3; i++) {
        double edge = triple_product(r->direction, v[(i + 1) % 3], v[(i + 2) % 3]);
        if (edge * determinant < 0) return;
        sum += edge;
    }
    if (sum == 0 || !(determinant / sum > r->distance)) return;
    r->distance = determinant / sum;
    r->hit = p;
    r->hits_front = (determinant < 0) != is_mirrored;
}

static void cast_rays(const pose *now, piece *p, const double start[3], ray rays[RAYS]) {
    bool is_mirrored = glm_mat3_det(now->worlds[p->source->node->index].linear) < 0;
    for (size_t i = 0; i < triangles_of(p->source->part); i++) {
        double corners[3][3];
        if (!place_triangle(now, p, i, corners)) continue;
        for (int k = 0; k < 9; k++) corners[k / 3][k % 3] -= start[k % 3];
        for (int k = 0; k < RAYS; k++) meet_triangle(&rays[k], corners, p, is_mirrored);
    }
}

static bool glows(const adj_material *m) {
    return m->unlit || m->emissive[0] + m->emissive[1] + m->emissive[2] > 0;
}

/* Seen from the subject, a sky is the last thing in nearly every direction, and faces inwards. The
 * last thing around a solid faces outwards, so such a sky must glow, or be a plain ball or box. A
 * room is told from a sky by its size and shape. */
static void mark_sky(ray rays[RAYS], double whole_size, double subject_size) {
    int far_hits = 0;
    double nearest = whole_size, farthest = 0;
    bool all_glow = true, faces_outwards = false, is_box = true;
    for (ray *r = rays; r < rays + RAYS; r++) {
        if (r->distance < whole_size / 8) r->hit = NULL;
        if (!r->hit) continue;
        const adj_material *m = r->hit->source->part->material;
        if (!r->hits_front && !m->double_sided) return;
        faces_outwards |= !r->hits_front && !glows(m);
        is_box &= r->hit->triangles <= BOX_TRIANGLES;
        all_glow &= glows(m);
        far_hits++;
        nearest = fmin(nearest, r->distance);
        farthest = fmax(farthest, r->distance);
    }
    bool is_round = farthest < 1.25 * nearest, subject_floats = far_hits == RAYS;
    double least_ratio = is_round && all_glow         ? 1
                         : is_round || subject_floats ? ROUND_SKY_RATIO
                         : all_glow                   ? GLOWING_SKY_RATIO
                                                      : ANY_SKY_RATIO;
    if (faces_outwards)
        least_ratio = is_round ? GLOWING_SKY_RATIO : is_box ? ANY_SKY_RATIO : INFINITY;
    if (far_hits < LEAST_SKY_RAYS || whole_size < least_ratio * subject_size) return;
    for (const ray *r = rays; r < rays + RAYS; r++)
        if (r->hit) r->hit->role = ROLE_SKY;
}

static void find_sky(pieces *all) {
    extent whole = box_of(all, ROLE_SUBJECT), inner = no_extent();
    double size = longest_side(&whole), start[3];
    uint64_t outer_triangles = 0;
    for (const piece *p = all->items; p < all->items + all->count; p++) {
        if (p->role != ROLE_SUBJECT) continue;
        if (longest_side(&p->box) >= size / 2) {
            outer_triangles += p->triangles;
        } else {
            widen_box(&inner, p->box.low);
            widen_box(&inner, p->box.high);
        }
    }
    if (is_empty(&inner) || outer_triangles > MOST_SKY_TRIANGLES) return;
    ray rays[RAYS] = {0};
    for (int k = 0; k < 3; k++) {
        start[k] = (inner.low[k] + inner.high[k]) / 2;
        rays[k].direction[k] = 1;
        rays[3 + k].direction[k] = -1;
        for (int i = 0; i < 8; i++) rays[6 + i].direction[k] = (i >> k & 1 ? 1 : -1) / sqrt(3);
    }
    for (piece *p = all->items; p < all->items + all->count; p++)
        if (p->role == ROLE_SUBJECT && longest_side(&p->box) >= size / 2)
            cast_rays(all->now, p, start, rays);
    mark_sky(rays, size, longest_side(&inner));
}

static double shorter_side(const extent *e, int axis) {
    return fmin(side_of(e, (axis + 1) % 3), side_of(e, (axis + 2) % 3));
}

static bool is_flat(const piece *p, int axis) {
    double limit = p->selection != ALL_TRIANGLES         ? SHEET_THICKNESS
                   : p->triangles <= MOST_SLAB_TRIANGLES ? SLAB_THICKNESS
                                                         : GROUND_THICKNESS;
    return p->role == ROLE_SUBJECT && p->triangles &&
           side_of(&p->box, axis) < limit * shorter_side(&p->box, axis);
}

static bool stands_on(const extent *subject, const extent *ground, int axis) {
    double width = shorter_side(ground, axis);
    bool is_slab = side_of(ground, axis) > GROUND_THICKNESS * width;
    if (is_empty(subject) || width < (is_slab ? SLAB_RATIO : GROUND_RATIO) * longest_side(subject))
        return false;
    for (int k = 0; k < 3; k++)
        if (k != axis && (subject->high[k] < ground->low[k] || subject->low[k] > ground->high[k]))
            return false;
    return subject->high[axis] > ground->high[axis] || subject->low[axis] < ground->low[axis];
}

/* The ground is the widest flat piece, with those that are level with it, such as its tiles. */
static bool find_ground(pieces *all, int axis) {
    const piece *widest = NULL;
    piece *end = all->items + all->count;
    for (const piece *p = all->items; p < end; p++)
        if (is_flat(p, axis) &&
            (!widest || shorter_side(&p->box, axis) > shorter_side(&widest->box, axis)))
            widest = p;
    if (!widest) return false;
    double width = shorter_side(&widest->box, axis);
    for (piece *p = all->items; p < end; p++)
        if (is_flat(p, axis) && shorter_side(&p->box, axis) > width / 4 &&
            fabs(p->box.high[axis] - widest->box.high[axis]) < GROUND_THICKNESS * width)
            p->role = ROLE_GROUND;
    extent subject = box_of(all, ROLE_SUBJECT), ground = box_of(all, ROLE_GROUND);
    if (stands_on(&subject, &ground, axis)) return true;
    for (piece *p = all->items; p < end; p++)
        if (p->role == ROLE_GROUND) p->role = ROLE_SUBJECT;
    return false;
}

/* A mesh that is also placed in the subject counts as scenery only outside the subject's box. */
static bool give_roles(const pieces *all) {
    bool found = false;
    for (const piece *p = all->items; p < all->items + all->count; p++) {
        if (p->role != ROLE_SUBJECT) ((part *)p->source->part)->role = p->role;
        found |= p->role != ROLE_SUBJECT;
    }
    for (const piece *p = all->items; p < all->items + all->count; p++)
        if (p->role == ROLE_SUBJECT && p->source->part->role != ROLE_SUBJECT)
            ((part *)p->source->part)->role = ROLE_MIXED;
    return found;
}

bool find_scenery(const scene *s, const pose *now, extent *subject) {
    /* Formats that state a unit are for parts and surveys, which have no scenery. */
    if (s->facts.unit || !s->facts.triangles) return false;
    pieces all = {now, .items = malloc(2 * (size_t)now->draw_count * sizeof(piece))};
    if (!all.items) return false;
    list_pieces(s, &all);
    find_sky(&all);
    find_sky(&all); /* a dome of clouds may lie within it */
    /* Many files have Z up without saying so. */
    int up = s->facts.up_axis ? (int)(s->facts.up_axis - ADJ_AXIS_X) % 3 : 1;
    if (!find_ground(&all, up) && up == 1) find_ground(&all, 2);
    *subject = box_of(&all, ROLE_SUBJECT);
    bool found = give_roles(&all);
    free(all.items);
    return found;
}
