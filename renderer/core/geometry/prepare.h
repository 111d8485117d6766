/* Works a draw out for one pass. */
#ifndef ADJ_GEOMETRY_PREPARE_H
#define ADJ_GEOMETRY_PREPARE_H

#include "core/state/pass.h"

void adj_prepare_draw(const pass *p, prepared_draw *d);

#endif
