#include "font.h"

/* The page's worker puts it there. */
bool find_font(char path[PATH_SIZE]) { return snprintf(path, PATH_SIZE, "/font.ttf") > 0; }
