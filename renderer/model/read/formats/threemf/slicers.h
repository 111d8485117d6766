/* What slicers note beside the model: which volumes are printed, and in which filament. */
#ifndef MODEL_READ_THREEMF_SLICERS_H
#define MODEL_READ_THREEMF_SLICERS_H

#include "package.h"

enum { MAX_FILAMENTS = 64 };

/* Bambu Studio and OrcaSlicer name a component; PrusaSlicer names a range of triangles. */
typedef struct volume {
    uint32_t component_id, first, last, extruder;
    bool unprinted;
    const char *name; /* may be NULL, like an object's */
} volume;

typedef struct object_notes {
    uint32_t extruder;
    const char *name;
    list volumes;
} object_notes;

typedef struct slicer_notes {
    name_table objects;
    uint8_t colours[MAX_FILAMENTS + 1][4]; /* by extruder, from 1; clear if it is not known */
} slicer_notes;

void read_slicer_notes(loader *l, const archive *a, slicer_notes *out);

/* For an object of the root model file. Never NULL. */
object_notes *notes_on(loader *l, slicer_notes *notes, uint32_t id);

#endif
