/* A colour for each pass, by its name. */
#ifndef OVERLAY_PASS_PALETTE_H
#define OVERLAY_PASS_PALETTE_H

#include "canvas.h"

/* Also for the parts of a frame that are no pass: "pose", "serial" and "present". */
ink ink_of_pass(const char *name);

#endif
