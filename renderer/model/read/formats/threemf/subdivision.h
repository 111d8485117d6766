/* Cuts up triangles whose colours the renderer could not otherwise show, and keeps the mesh closed.
 */
#ifndef READ_THREEMF_SUBDIVISION_H
#define READ_THREEMF_SUBDIVISION_H

#include "model/read/shared/containers.h"
#include "model/read/shared/soup/soup.h"

typedef struct brushwork {
    const char *const
        *codes; /* a slicer's, for each triangle; the list or any of them may be NULL */
    const uint8_t (*filaments)[4]; /* colours, by extruder from 1 */
} brushwork;

/* The extruder of a code that paints a triangle all over, or else 0. */
uint32_t plain_extruder(const char *code);

/* Along a slicer's brush strokes, and until a gradient in sRGB is nearly one in linear light too.
 * The soup must have materials, no normals, and colours and UVs of its own for every corner. */
void subdivide(loader *l, soup *s, brushwork paint);

#endif
