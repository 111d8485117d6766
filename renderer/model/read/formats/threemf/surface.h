/* An object's mesh as parts, with its triangles' colours and textures worked out. */
#ifndef MODEL_READ_THREEMF_SURFACE_H
#define MODEL_READ_THREEMF_SURFACE_H

#include "slicers.h"

typedef struct printing {
    const slicer_notes *slicer;
    const object_notes *notes; /* with its ranges of triangles; may be NULL */
    uint32_t extruder;
} printing;

void add_painted_mesh(loader *l, const archive *a, resource *object, printing how, node *n);

#endif
