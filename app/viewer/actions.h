/* Finds actions, runs them, and tells of their keys and their values. */
#ifndef VIEWER_ACTIONS_H
#define VIEWER_ACTIONS_H

#include "viewer.h"

/* NULL if there is none with that id. */
const action *find_action(const viewer *v, const char *id);

/* What a key does now: the top mode gets it first. NULL if it does nothing. */
const action *action_of_key(const viewer *v, key k, key place);

/* Whether it means anything in any mode, wherever it is on the keyboard. */
bool is_bound(const viewer *v, key k);

/* Those of its keys that reach it now, as this user would press them. */
caption keys_of(const viewer *v, const action *a);

int value_of(viewer *v, const action *a);

/* Empty after a list's last value. */
caption name_of_value(viewer *v, const action *a, int value);
bool is_offered(viewer *v, const action *a, int value);

/* The name of its value, for those that have one. */
caption state_of(viewer *v, const action *a);

/* The value that its key would give it. `step` is 1, or -1 for the other way. */
int next_value(viewer *v, const action *a, int step);

/* These two are for its key, which says the new value, and for its control, which shows that. */
void press_action(viewer *v, const action *a, int step);
void set_action(viewer *v, const action *a, int value);

/* Call it after a behaviour's `type` or `follow`, with what that had to say. */
void finish_action(viewer *v, const action *a, caption reply);

static inline action_call call_of(viewer *v, const action *a) {
    return (action_call){&v->port, v, a->which};
}

#endif
