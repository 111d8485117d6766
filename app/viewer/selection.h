/* The part or the material that the user has picked, and the words that options know them by. */
#ifndef VIEWER_SELECTION_H
#define VIEWER_SELECTION_H

#include "viewport.h"

/* Each is in the viewport's pool, or is NULL if there is no memory. */
const char *word_for_node(viewport *w, uint32_t node);
const char *word_for_material(viewport *w, uint32_t material);

/* In a model that is all one part, it is the material. NULL if it is none of the model's. */
const char *word_for_source(viewport *w, adj_source source);

/* Such as "part bolt" or "material Glass". */
caption describe_word(const viewport *w, const char *word);

#endif
