/* The panels that say what to press: the help, and the tour's. */
#ifndef GUIDES_H
#define GUIDES_H

#include "session.h"

void draw_help(session *w, const canvas *c);

/* The tour's panel stays in its corner, and the others keep clear of this box. */
rect box_of_tour(const session *w);
void draw_tour(const session *w);

#endif
