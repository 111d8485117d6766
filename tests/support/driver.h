/* Drives a viewer as a front end would, with no window. */
#ifndef SUPPORT_DRIVER_H
#define SUPPORT_DRIVER_H

#include "base/messages.h" /* before cmocka makes a macro of fail() */
#include "panels/session.h"
#include "support.h"
#include "viewer/actions.h"
#include "viewer/address.h"

#define MODEL (SOURCE_ROOT "/assets/jellyfish.glb")

/* It is 160 by 120 pixels. A model of NULL gives the address's scene. */
void start_driving(session *s, const char *address, const char *model);
void stop_driving(session *s);

void resize(session *s, int width, int height);

/* Takes turns until there is nothing left to draw. */
void settle(session *s);

/* These settle afterwards. */
void press(session *s, key k, bool is_shifted);
void click(session *s, int x, int y);
void choose(session *s, const char *id,
            const char *name); /* one of a list's values, as the page does */
void type_into(session *s, const char *id, const char *text);

typedef struct query {
    char text[QUERY_SIZE];
} query;

/* The view's options, but for its size and its threads. */
query options_of(session *s);

/* It has the overlays, and none of the viewer's panels. It lasts until the next. */
adj_target screenshot_of(session *s);

#endif
