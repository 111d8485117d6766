/* From a picture's ids to the triangles, lines or points that they name, as those are posed. */
#ifndef MODEL_COMPOSE_PRIMITIVES_H
#define MODEL_COMPOSE_PRIMITIVES_H

#include "subject.h"

/* The rows of an affine map. */
typedef struct motion {
    double rows[3][4];
} motion;

motion draw_to_eye(const adj_camera *c, const adj_draw *d);
motion invert_motion(const motion *m);
void move_point(const motion *m, const double point[3], double out[3]);

/* In the mesh's space. Start it zeroed. */
typedef struct primitives {
    const adj_mesh *still_mesh; /* that it holds, unless that is deformed */
    adj_mesh_facts facts;
    vec3 *positions;
    uint32_t *indices;
} primitives;

/* In place of any that it held. False if there is no memory. */
bool read_primitives(const adj_draw *d, primitives *out);
void release_primitives(primitives *p);

/* A line's or a point's last corner is repeated. */
void find_corners(const primitives *p, uint32_t id, double out[3][3]);

/* Of the place on the corners' plane or line that is nearest to the point. */
void weigh_corners(const double corners[3][3], const double point[3], double weights[3]);

/* A picture's pixels, as a linked list for each draw. Each list ends with ADJ_NONE. */
typedef struct pixel_lists {
    uint32_t *first, *next; /* free `first`, which is NULL if there was no memory */
} pixel_lists;

pixel_lists list_pixels(const adj_picture *picture, uint32_t draw_count);

#endif
