/* What the program tells the page. types.d.ts has the types. */
#ifndef WEB_REPORT_H
#define WEB_REPORT_H

#include "options/query.h"
#include "panels/session.h"

#include <jansson.h>

/* What a turn has for the page, beyond the viewer's state. */
typedef struct turn_news {
    bool has_picture;
    adj_target screenshot; /* with no pixels if there is none */
    bool copies;           /* the view's command, to the clipboard */
} turn_news;

json_t *describe_catalogue(const viewer *v);
json_t *describe_turn(session *s, turn_news *news);

#endif
