/* Saves the picture under the first free name in the current folder. */
#ifndef VIEWER_SCREENSHOT_H
#define VIEWER_SCREENSHOT_H

#include "base/caption.h"

/* As in `host`. */
bool save_screenshot(void *user, adj_target picture, const adj_look *look, caption *message,
                     failure *f);

#endif
