/* The legend of a pass's texture. */
#ifndef OVERLAY_SHOWN_PASS_H
#define OVERLAY_SHOWN_PASS_H

#include "hierarchy.h"

overlay_painter mark_shown_texel;
overlay_legend explain_shown_pass;

#endif
