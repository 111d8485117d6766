/* Collada's arrays, and the inputs that say what each is for. */
#ifndef MODEL_READ_COLLADA_SOURCES_H
#define MODEL_READ_COLLADA_SOURCES_H

#include "document.h"
#include "model/read/shared/rig/curve.h"

typedef struct source {
    number_list numbers;
    list names; /* in their place: spans */
    size_t count, stride;

    /* Where its values are in the mesh that last took them. */
    uint32_t mesh, first_value;
    /* If they are morph weights: one for each, in the animation that is being read. */
    curve *curves;
} source;

source *read_source(collada_file *f, xml *e);

/* What an <input> refers to. It is empty if there is none. */
source *source_of_input(collada_file *f, const xml *input);
xml *input_for(const xml *owner, const char *semantic);

static inline source *source_for(collada_file *f, const xml *owner, const char *semantic) {
    return source_of_input(f, input_for(owner, semantic));
}

static inline double value_in(const source *s, size_t index, size_t member) {
    return member < s->stride ? number_at(s->numbers, index * s->stride + member) : 0;
}

const char *name_in(const collada_file *f, const source *s, size_t index);

/* How many indices each corner has, and which of them is an input's. */
size_t indices_a_corner(const xml *owner);
size_t offset_of(const xml *input);

#endif
