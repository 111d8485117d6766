/* What a composer has learnt of the meshes that it drew edges or caps for, kept until they change.
 */
#ifndef STAGE_SHAPES_H
#define STAGE_SHAPES_H

#include "model/shape/creases.h"

/* Made when edges are first asked for. */
typedef struct shape_lines {
    bool is_made;
    creases creases;
    float cosine;
    adj_mesh *sharp; /* NULL if it deforms, or has none */
} shape_lines;

void clear_shape_lines(shape_lines *lines);

typedef struct shape {
    const adj_mesh *mesh; /* NULL for a free slot */
    uint64_t version;
    surface surface; /* at rest */
    vec3 *posed;     /* room for its positions, if a draw has deformed it */

    shape_lines lines[2]; /* for draws that leave it as it is, and for those that deform it */
} shape;

typedef struct shape_table {
    shape *slots;
    size_t slot_count, used;
    uint64_t stamp; /* of the model that they are from */
    work *work;     /* while a view is being prepared; otherwise NULL */
} shape_table;

/* Call it before each frame's lookups. False if there is no memory. */
bool prepare_shapes(shape_table *t, uint64_t stamp, uint32_t draw_count);
void release_shapes(shape_table *t);

/* Both are NULL if there is no memory. Posed positions last until that mesh is next posed. */
shape *shape_of(shape_table *t, const adj_mesh *mesh);
const vec3 *positions_in(const adj_draw *draw, shape *s);

static inline bool is_deformed(const adj_draw *draw) { return draw->joints || draw->morph_weights; }

#endif
