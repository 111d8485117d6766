/* Finds what a camera sees best, so that the shadows there can be fine however large the world is.
 * It goes by the draws' boxes, and draws nothing. */
#ifndef MODEL_COMPOSE_FOCUS_H
#define MODEL_COMPOSE_FOCUS_H

#include "subject.h"

/* Sets the shadow's focus, unless the view takes in most of its sphere. */
void focus_shadow(const subject *s, const adj_camera *c, adj_shadow *shadow);

#endif
