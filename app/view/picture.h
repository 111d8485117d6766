/* A whole picture: the content, then its overlays. The window and every command go through this. */
#ifndef VIEW_PICTURE_H
#define VIEW_PICTURE_H

#include "base/caption.h"
#include "base/system.h"
#include "content.h"
#include "overlay/probe_balls.h"
#include "overlay/stats.h"
#include "overlay/typeface.h"
#include "own_code/own_code.h"

/* After the built-in ones. */
enum { SURROUNDINGS_FROM_FILE = ADJ_SURROUNDINGS_NONE + 1 };
int surroundings_named(const char *name);

/* What the window adds to the options by itself, once the eye has gone indoors. */
typedef struct adaptation {
    bool has_bounce, has_exposure;
    double stops;
} adaptation;

/* The options' own choices come first. */
void adapt_look(const adaptation *a, adj_look *look);

typedef struct picture {
    picture_options options;
    int surroundings; /* UNSET for the content's own */
    adj_environment *from_file;
    char file_path[PATH_SIZE];
    adj_stage *composer;
    content content;
    typeface *typeface;
    void (*on_iterations)(void *user,
                          uint32_t drawn); /* of a refinement, now and then; may be NULL */
    void *iterations_user;
    span_log spans;
    bool keeps_spans; /* of every frame, timed by clock_s(); otherwise only the timeline's */
    double setup_ms;  /* to make the environment, when the content was put on show */

    adaptation adapted;
    adj_lighting lighting; /* as light_scene() last found it */
    probe_balls balls;
    own_code code;

    taken_room reserved; /* which the overlays' panels and labels keep clear of */

    /* Of the last one composed, or drawn. */
    adj_view settled;
    adj_node_override *overrides; /* that it points to */
    debug_report report;
    taken_room panels;
    frame_history history;
    double frame_ms; /* from posing until the renderer finished */
} picture;

/* Which picture to draw. */
typedef struct moment {
    double time_s, orbit_deg;
    const adj_shot *shot; /* default: the options' */
    float scale;          /* for a stand-in, if the options leave that open, like the next */
    double lod_pixels;
    bool omits_edges, omits_caps;
    bool hurries_probes; /* as in adj_view, like the next */
    float probe_fade;
    bool hurried; /* the real-time frame, whatever the options say */
    bool bare;    /* with no floor, edges or grid, and no care for its exposure */
} moment;

moment moment_of_frame(const timeline *t, int64_t frame);

/* It compiles any code of the user's own. A mistake in that is left for problem_of(). */
bool picture_start(picture *p, const picture_options *options, failure *f);
void picture_stop(picture *p);

/* Takes other options, but for the threads and instruction set. A failure changes nothing. */
bool picture_choose(picture *p, const picture_options *options, failure *f);

/* For the options' threads and instruction set. The old composer stays if a new one cannot be had.
 */
bool restart_composer(picture *p, failure *f);

/* Takes over the content and closes the one before. It fails if the options do not suit it. */
bool picture_show(picture *p, content e, failure *f);
bool picture_load(picture *p, const char *path, load_options options, adj_load_desc how,
                  failure *f);

/* Looks round from the eye, and carries on filling any probes. It fails only for want of memory: a
 * mistake in the options is left for the picture to report. */
bool light_scene(picture *p, moment when, const adj_work_desc *work, failure *f);
/* The same for the first frame of a timeline, if the options may need probes. */
bool fill_first_probes(picture *p, const timeline *t, const adj_work_desc *work, failure *f);
/* Why the last picture looks as it does, if no light reaches its room. */
caption describe_dark_room(const picture *p);

/* Describes the picture for the frame's target. The frame lasts until the next call. */
bool compose_scene(picture *p, moment when, adj_frame *frame, failure *f);
bool draw_scene(picture *p, moment when, adj_target target, failure *f);
/* Adds one pass to the `before` that this has just drawn of the same picture. */
bool refine_scene(picture *p, moment when, adj_target target, uint32_t before, failure *f);
/* The error that the options or the content ask for: 0 if they leave it open, or below 0 for none.
 */
double lod_wanted(const picture *p);
/* A warning about the lamps that the last picture drew with no shadow. It is empty if there were
 * none. */
caption describe_unshadowed_lamps(const picture *p);
/* Around the parts that the last picture showed, at rest. */
void find_shown_box(const picture *p, double low[3], double high[3]);
/* Whether what is shown is about the frame's own pixels, so that it must be drawn at full size. */
bool shows_pixels(const picture *p);
/* How many passes the picture is to have. */
uint32_t iterations_wanted(const picture *p);

/* Returns a canvas on the target, whose panels will keep clear of those drawn so far. */
canvas draw_overlays(picture *p, adj_target target, bool with_timings);

/* Fails if `path` is one of the files that the picture is made from. */
bool check_not_input(const picture *p, const char *path, failure *f);

/* Its rows start on cache lines if they can. Give its pixels to free_pixels(). */
bool allocate_target(const int size[2], adj_target *target, failure *f);

#endif
