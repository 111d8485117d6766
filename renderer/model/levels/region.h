/* A group's clusters, joined into one small mesh. As in Hoppe's "Efficient Implementation of
 * Progressive Meshes" (1998), a *point* is a position, and a *wedge* is a point with attributes. A
 * point has several wedges where a seam or another material runs through it. */
#ifndef LEVELS_REGION_H
#define LEVELS_REGION_H

#include "piece.h"

/* About 130 full clusters. Smaller groups have more border to keep, and larger ones follow the
 * distance less closely. */
enum { REGION_WEDGES = 8192, REGION_TRIANGLES = 2 * REGION_WEDGES };

typedef struct wedge {
    adj_vertex vertex; /* its normal is zero if its mesh is shaded flat */
    uint32_t member;
} wedge;

typedef struct region {
    uint32_t point_count, wedge_count, triangle_count;
    vec3 points[REGION_WEDGES];
    uint32_t first_wedge[REGION_WEDGES]; /* of each point */
    uint32_t openness[REGION_WEDGES];    /* likewise: zero unless it is on the region's border */

    wedge wedges[REGION_WEDGES];
    uint32_t point_of[REGION_WEDGES];
    uint32_t next_wedge[REGION_WEDGES]; /* at the same point, or ADJ_NONE */

    uint32_t corners[REGION_TRIANGLES][3]; /* wedges */
    uint32_t ids[REGION_TRIANGLES];
    vec3 normals[REGION_TRIANGLES]; /* that each is shaded with in its middle */
    float areas[REGION_TRIANGLES];  /* twice over, and in `unit`s */

    /* Lengths are measured in this, so that their squares suit a float however large the model is.
     */
    float unit, per_unit;
    bool has_colours, has_uvs; /* that differ between its wedges */
} region;

/* Triangles that have no area or no finite position are left out. */
void gather_region(const family *f, const piece *pieces, size_t count, float unit, region *out);

static inline const float *corner_point(const region *r, const uint32_t wedges[3], int corner) {
    return r->points[r->point_of[wedges[corner]]];
}

/* From one point to another, in units. */
static inline void way_between(const region *r, const float from[3], const float to[3], vec3 out) {
    for (int k = 0; k < 3; k++) out[k] = (to[k] - from[k]) * r->per_unit;
}

/* Returns its length before. Zero stays zero. */
static inline float make_unit_length(vec3 v) {
    float length = glm_vec3_norm(v);
    glm_vec3_scale(v, length > 1e-18f ? 1 / length : 0, v);
    return length;
}

#endif
