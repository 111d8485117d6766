/* The files that a model names and that were not there, and a watch for their arrival. */
#ifndef VIEWER_MISSING_FILES_H
#define VIEWER_MISSING_FILES_H

#include "base/system.h"

enum { MOST_MISSING = 64 };

typedef struct missing_files {
    char model[PATH_SIZE];
    char names[MOST_MISSING][256]; /* without their folders */
    uint32_t count;
    uint64_t tried, last_seen; /* stamps of the files near the model that have such names */
    double due_s;
} missing_files;

void note_missing(missing_files *m, const char *name);

/* Call it when the model has been read or refused. */
void start_waiting(missing_files *m);

/* True once for each arrival, when it has stopped changing. Call it from `due_s` on. */
bool has_any_arrived(missing_files *m);

#endif
