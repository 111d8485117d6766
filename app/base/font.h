/* Where the overlays' font is. Each system has a file. It is DejaVu Sans if that can be had. */
#ifndef BASE_FONT_H
#define BASE_FONT_H

#include "system.h"

bool find_font(char path[PATH_SIZE]);

#endif
