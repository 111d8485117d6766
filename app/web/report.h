/* What the program tells the page. types.d.ts has the types. */
#ifndef WEB_REPORT_H
#define WEB_REPORT_H

#include "window/session.h"

#include <jansson.h>

json_t *describe_catalogue(void);

/* `due_s` is when the next turn is due. */
json_t *describe_turn(session *w, bool has_new_picture, bool has_screenshot, double due_s);

#endif
