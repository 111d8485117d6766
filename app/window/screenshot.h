/* Saves the picture under the first free name in the current folder, and says so. */
#ifndef WINDOW_SCREENSHOT_H
#define WINDOW_SCREENSHOT_H

#include "notice.h"

void save_screenshot(adj_target picture, const adj_look *look, notice *n);

/* For the page, which saves it. `copy` gets pixels of its own, in place of any that it had. */
void copy_screenshot(adj_target picture, adj_target *copy, notice *n);

#endif
