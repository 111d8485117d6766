/* The names of output files. */
#ifndef COMMANDS_NAMES_H
#define COMMANDS_NAMES_H

#include "base/system.h"

/* Whether it has a %d, %4d or %04d for the frame's number. Any other % is an ordinary character. */
bool is_numbered(const char *pattern);
void name_frame(const char *pattern, int64_t frame, char out[PATH_SIZE]);

/* The names already given out in a folder, in a hash table. Start it zeroed. */
typedef struct name_list {
    struct claim *slots;
    size_t count, capacity;
} name_list;

/* "a/fox.glb" becomes "fox", or "fox-2" if that is taken in any case. NULL without memory. */
const char *claim_stem(name_list *taken, const char *model);
void free_names(name_list *list);

#endif
