/* The actions that choose among a model's animations and variants. */
#ifndef WINDOW_MODEL_ACTIONS_H
#define WINDOW_MODEL_ACTIONS_H

#include "key_action.h"

action cycle_animation, cycle_variant;

/* `which` is its number, or their count for none. */
action choose_animation, choose_variant;

/* Of the animation that is playing: 0 if there is none. */
double animation_length_s(session *w);
/* Pauses it, that far through. */
void scrub_animation(session *w, double share);

#endif
