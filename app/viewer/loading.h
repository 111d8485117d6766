/* Loads content in the background, while what was there before stays on show. */
#ifndef VIEWER_LOADING_H
#define VIEWER_LOADING_H

#include "missing_files.h"
#include "task.h"
#include "view/content.h"

typedef struct loading {
    task task;
    char name[PATH_SIZE]; /* the file's path, or the built-in scene's name */
    bool from_file;
    uint64_t stamp; /* of the file, from before it was read */
    load_options options;
    uint32_t threads;
    content
        result; /* empty after a failure; it is the caller's to take once the task has finished */
    failure failure;
    missing_files missing;
} loading;

/* With no path it builds the options' scene. Any earlier load is cancelled. */
void start_loading(loading *l, const char *path, load_options options, uint32_t threads,
                   void (*wake)(void));
void cancel_loading(loading *l);

#endif
