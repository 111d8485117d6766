/* Saves the picture under the first free name in the current folder, and says so. */
#ifndef WINDOW_SCREENSHOT_H
#define WINDOW_SCREENSHOT_H

#include "notice.h"

void save_screenshot(adj_target picture, const adj_look *look, notice *n);

#endif
