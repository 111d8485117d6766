/* The panels that show work under way. */
#ifndef PANELS_WAITING_H
#define PANELS_WAITING_H

#include "viewer/chores.h"
#include "viewer/loading.h"
#include "viewer/refiner.h"

void draw_loading(const loading *l, const canvas *c);
void draw_chores(const chores *all, const canvas *c);
void draw_filling(float share, const canvas *c);
void draw_refining(const refiner *r, uint32_t wanted, const canvas *c);

#endif
