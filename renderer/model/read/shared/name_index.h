/* Finds a file among many by its name, however another system has spelled that. */
#ifndef READ_NAME_INDEX_H
#define READ_NAME_INDEX_H

#include "containers.h"

typedef struct name_index {
    name_table exact, caseless, bare; /* the last has no accents either */
} name_index;

/* A name that is not UTF-8 is entered as each of the usual code pages reads it. Of two things with
 * one name, the first stays. */
void enter_name(loader *l, name_index *index, const char *name, void *thing);

/* The nearest match, or NULL. */
void *look_up_name(name_index *index, const char *name);

/* As iconv names them; then NULL. */
extern const char *const legacy_code_pages[];

#endif
