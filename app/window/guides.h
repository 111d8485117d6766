/* The panels that say what to press: the help, and the tour's. */
#ifndef GUIDES_H
#define GUIDES_H

#include "session.h"

void draw_help(session *w, const canvas *c);
void draw_tour(const session *w, const canvas *c);

#endif
