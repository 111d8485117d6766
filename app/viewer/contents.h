/* What the viewer has open. It loads the content that the view asks for, keeps the user's model
 * while a built-in scene is on show, and watches its files. */
#ifndef VIEWER_CONTENTS_H
#define VIEWER_CONTENTS_H

#include "chores.h"
#include "file_list.h"
#include "host.h"
#include "loading.h"
#include "notice.h"
#include "viewport.h"

typedef struct contents {
    viewport *port;
    notice *notice;
    const host *host;

    view_state shown;       /* the last that the picture took */
    view_state before_tour; /* to go back to */
    content kept_model;     /* the user's, while a built-in scene is on show */
    view_state kept_view;
    loading loading;
    chores chores;                /* for what is on show */
    file_list files, other_files; /* the second is being made, or was the first before it */
    bool may_restore_files;
    file_watch watch;
    missing_files shown_lacks, refused_lacks; /* of the user's model, and of the last that failed */
    uint32_t shown_count;                     /* how many have been put on show */
} contents;

void close_contents(contents *c);

/* A failure is told, and the view then goes back. It is fatal only if nothing has been shown yet.
 */
bool follow_view(contents *c, failure *f);

/* For a view that could not be drawn. False if no option is to blame. */
bool drop_blamed_option(contents *c, const failure *f);

/* Both leave the tour. The user's model is opened afresh from a path, and a scene of NULL is the
 * model that was kept. */
void open_model(contents *c, const char *path);
void open_scene(contents *c, const char *scene);

/* Counted from 1; 0 leaves the tour, and puts back what was there. */
void go_to_tour_step(contents *c, int step);

/* The name of the user's model, whether it is on show or kept; or NULL. */
const char *own_model_name(const contents *c);

/* The list of files is made anew from all that are added between the first and the last. */
void start_file_list(contents *c);
void add_file(contents *c, const char *path);
void open_file_list(contents *c);

/* Those of the last model if it was refused for want of them; or else those of the user's model. */
const missing_files *wanted_files(const contents *c);

/* Reads that model again. If it is on show, the view stays as it is. */
void reload_file(contents *c);

/* Reloads a model if it has changed, or if a missing file has arrived. Returns when to ask again,
 * or infinity. */
double watch_file(contents *c);

#endif
