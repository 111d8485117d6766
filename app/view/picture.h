/* A whole picture: the exhibit, then its overlays. The window and every command go through this. */
#ifndef VIEW_PICTURE_H
#define VIEW_PICTURE_H

#include "base/system.h"
#include "exhibit.h"
#include "overlay/stats.h"
#include "overlay/typeface.h"

/* After the built-in ones. */
enum { SURROUNDINGS_FROM_FILE = ADJ_SURROUNDINGS_NONE + 1 };
int surroundings_named(const char *name);

typedef struct picture {
    picture_options options;
    int surroundings; /* UNSET for the exhibit's own */
    adj_environment *from_file;
    char file_path[PATH_SIZE];
    adj_stage *stage;
    exhibit exhibit;
    typeface *typeface;
    void (*on_iterations)(void *user,
                          uint32_t drawn); /* of a refinement, now and then; may be NULL */
    void *iterations_user;
    span_log spans;
    bool keeps_spans; /* of every frame, timed by clock_s(); otherwise only the timeline's */
    double setup_ms;  /* to make the environment, when the exhibit was put on show */

    taken_room reserved; /* which the overlays' panels and labels keep clear of */

    /* Of the last one composed, or drawn. */
    adj_view settled;
    adj_node_override *overrides; /* that it points to */
    study study;
    taken_room panels;
    frame_history history;
    double frame_ms; /* from posing until the renderer finished */
} picture;

/* Which picture to draw. */
typedef struct moment {
    double time_s, orbit_deg;
    const adj_shot *shot; /* default: the options' */
    bool hurried;         /* the real-time frame, whatever the options say */
    bool bare;            /* with no floor, edges or grid, and no care for its exposure */
} moment;

moment moment_of_frame(const timeline *t, int64_t frame);

bool picture_start(picture *p, const picture_options *options, adj_error *f);
void picture_stop(picture *p);

/* Takes other options, but for the threads and instruction set. A failure changes nothing. */
bool picture_choose(picture *p, const picture_options *options, adj_error *f);

/* For the options' threads and instruction set. The old stage stays if a new one cannot be had. */
bool restart_stage(picture *p, adj_error *f);

/* Takes over the exhibit and closes the one before. It fails if the options do not suit it. */
bool picture_show(picture *p, exhibit e, adj_error *f);
bool picture_load(picture *p, const char *path, load_options options, adj_load_desc how,
                  adj_error *f);

/* Describes the picture for the frame's target. The frame lasts until the next call. */
bool compose_scene(picture *p, moment when, adj_frame *frame, adj_error *f);
bool draw_scene(picture *p, moment when, adj_target target, adj_error *f);
/* Adds one pass to the `before` that this has just drawn of the same picture. */
bool refine_scene(picture *p, moment when, adj_target target, uint32_t before, adj_error *f);
/* How many passes the picture is to have. */
uint32_t iterations_wanted(const picture *p);

/* Returns a canvas on the target, whose panels will keep clear of those drawn so far. */
canvas draw_overlays(picture *p, adj_target target, bool with_timings);

/* Fails if `path` is one of the files that the picture is made from. */
bool check_not_input(const picture *p, const char *path, adj_error *f);

/* Its rows start on cache lines if they can. Give its pixels to free_pixels(). */
bool allocate_target(const int size[2], adj_target *target, adj_error *f);

#endif
