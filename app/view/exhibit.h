/* What is on show: a model from a file, or a built-in scene. */
#ifndef VIEW_EXHIBIT_H
#define VIEW_EXHIBIT_H

#include "options/choices.h"
#include "scenes/catalogue.h"

typedef struct exhibit {
    const adj_model_facts *facts; /* NULL if there is nothing */
    adj_model *model;             /* or these two */
    const builtin *builtin;
    set *set;
    bool has_measures; /* they are found only when asked for */
    adj_measures measures;
} exhibit;

/* With no path, the options' scene. `how` gives what the options do not. Any thread may call it. */
bool open_exhibit(const char *path, load_options options, adj_load_desc how, exhibit *out,
                  adj_error *f);
void close_exhibit(exhibit *e);
void tell_warnings(const exhibit *e, const char *path);

/* Puts it in the view, at the view's time. A built-in scene also fills in the camera and the look
 * where the view leaves them open. `corners` may be NULL for its own. */
bool animate_exhibit(const exhibit *e, adj_target target, const double (*corners)[3],
                     adj_view *view, adj_error *f);

static inline bool is_lesson(const exhibit *e) { return e->builtin && e->builtin->kind == LESSON; }
static inline bool has_corners(const exhibit *e) { return e->builtin && e->builtin->corners; }
static inline bool is_frozen(const adj_view *view) {
    return view->animation && !strcmp(view->animation, "none");
}

#endif
