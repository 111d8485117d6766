/* What is on show: a model from a file, or a built-in scene. */
#ifndef VIEW_CONTENT_H
#define VIEW_CONTENT_H

#include "scenes/catalogue.h"
#include "settings/choices.h"

typedef struct content {
    const adj_model_facts *facts; /* NULL if there is nothing */
    adj_model *model;             /* or these two */
    const builtin *builtin;
    set *set;
    bool has_levels;
    bool has_warned_of_lamps;
    double levels_ms, probes_ms; /* that they took to build and to fill */
    enum { MEASURES_UNASKED, MEASURES_WANTED, MEASURES_GIVEN_UP, MEASURES_FOUND } measuring;
    adj_measures measures;
} content;

/* With no path, the options' scene. `how` gives what the options do not. Any thread may call it. */
bool open_content(const char *path, load_options options, adj_load_desc how, content *out,
                  failure *f);
void close_content(content *e);

/* Any thread may call it on a copy of the content, while another draws that. */
bool build_levels(content *e, const adj_work_desc *work, failure *f);
void tell_warnings(const content *e, const char *path);

/* Puts it in the view, at the view's time. A built-in scene also fills in the camera and the look
 * where the view leaves them open. `corners` may be NULL for its own. */
bool animate_content(const content *e, adj_target target, const double (*corners)[3],
                     adj_view *view, failure *f);

static inline bool is_lesson(const content *e) { return e->builtin && e->builtin->kind == LESSON; }
static inline bool has_corners(const content *e) { return e->builtin && e->builtin->corners; }
static inline bool is_frozen(const adj_view *view) {
    return view->animation && !strcmp(view->animation, "none");
}

/* When the view's animation is best seen in a single picture. */
double still_time_s(const content *e, const adj_view *view);

#endif
