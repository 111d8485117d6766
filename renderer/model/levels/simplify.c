#include "simplify.h"

#include <meshoptimizer.h>

/* Seams are kept if they let the triangles be halved, for a texture then stays in its place. */
#define MOST_KEPT_WITH_SEAMS 0.5f
#define MOST_KEPT 0.85f

/* In sizes of a coarse triangle. One costly collapse would spoil the error of this group and of all
 * above it, so the simplifier stops short of that if it can. */
#define CAUTIOUS_ERROR 0.4f

/* With more wedges than this for each point, nearly every edge is a seam. */
#define HOPELESS_WEDGES 1.7f

/* The simplifier never moves a position that it is given once more than the triangles use, so that
 * is how a point is locked. Its own option would lock the borders of holes as well. */
static size_t add_locks(const region *r, const sharing_table *sharing, vec3 *positions) {
    size_t count = 0;
    for (uint32_t point = 0; point < r->point_count; point++)
        if (r->openness[point] && is_shared(sharing, r->points[point]))
            glm_vec3_copy((float *)r->points[point], positions[count++]);
    return count;
}

/* About that of each coarse triangle, if all were alike. */
static float expected_size(const region *r, size_t triangles) {
    float area = 0;
    for (uint32_t t = 0; t < r->triangle_count; t++) area += r->areas[t];
    return sqrtf(area / (float)(triangles + 1)) * r->unit;
}

static void collapse_edges(const region *r, const sharing_table *sharing, bool crosses_seams,
                           bool is_cautious, simplified *out) {
    vec3 positions[2 * REGION_WEDGES];
    uint32_t *indices = *out->corners;
    const uint32_t *wedges = *r->corners;
    size_t count = crosses_seams ? r->point_count : r->wedge_count,
           corners = 3 * (size_t)r->triangle_count;
    for (size_t i = 0; i < count; i++)
        glm_vec3_copy((float *)r->points[crosses_seams ? i : r->point_of[i]], positions[i]);
    for (size_t i = 0; i < corners; i++)
        indices[i] = crosses_seams ? r->point_of[wedges[i]] : wedges[i];
    size_t locks = add_locks(r, sharing, positions + count);
    count += locks;
    /* Each locked point keeps a triangle. To take those from the rest would leave it far too
     * coarse. */
    size_t wanted =
        locks < r->triangle_count ? (r->triangle_count + 3 * locks) / 4 : r->triangle_count;
    float size = meshopt_simplifyScale(*positions, count, sizeof *positions), share_of_size = 0;
    float limit = is_cautious ? fminf(CAUTIOUS_ERROR * expected_size(r, wanted) / size, 1) : 1;
    corners = meshopt_simplify(indices, indices, corners, *positions, count, sizeof *positions,
                               3 * wanted, limit, 0, &share_of_size);
    out->error = share_of_size * size;
    out->triangle_count = (uint32_t)(corners / 3);
    out->crosses_seams = crosses_seams;
    if (!crosses_seams) return;
    for (size_t i = 0; i < corners; i++) indices[i] = r->first_wedge[indices[i]];
}

static bool keeps_at_most(const region *r, const simplified *s, float share) {
    return s->triangle_count && (float)s->triangle_count <= share * (float)r->triangle_count;
}

bool simplify_region(const region *r, const sharing_table *sharing, simplified *out) {
    if (!r->triangle_count) return false;
    bool has_seams = r->wedge_count > r->point_count;
    if (has_seams && (float)r->wedge_count < HOPELESS_WEDGES * (float)r->point_count) {
        collapse_edges(r, sharing, false, true, out);
        if (keeps_at_most(r, out, MOST_KEPT_WITH_SEAMS)) return true;
    }
    collapse_edges(r, sharing, has_seams, true, out);
    if (!keeps_at_most(r, out, MOST_KEPT)) collapse_edges(r, sharing, has_seams, false, out);
    return keeps_at_most(r, out, MOST_KEPT);
}
