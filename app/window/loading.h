/* Loads an exhibit on another thread, while the one before stays on show. */
#ifndef WINDOW_LOADING_H
#define WINDOW_LOADING_H

#include "base/system.h"
#include "overlay/canvas.h"
#include "view/exhibit.h"

#include <SDL.h>
#include <stdatomic.h>

typedef struct loading {
    bool under_way;
    char name[PATH_SIZE]; /* the file's path, or the built-in scene's name */
    bool from_file;
    uint64_t stamp; /* of the file, from before it was read */
    load_options options;
    uint32_t threads;
    SDL_Thread *thread;
    atomic_int thousandths;
    atomic_bool cancelled, finished;
    exhibit result; /* empty after a failure */
    adj_error error;
} loading;

/* With no path it builds the options' scene. Any earlier load is cancelled. */
void start_loading(loading *l, const char *path, load_options options, uint32_t threads);
void cancel_loading(loading *l);

/* True once for each load, when its result is the caller's to take. */
bool finish_loading(loading *l);

void draw_loading(const loading *l, const canvas *c);

#endif
