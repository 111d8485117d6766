/* The page's front end: what its worker calls, to drive the viewer a turn at a time. Answers are
 * JSON, which lasts until the next call. types.d.ts has their types. */
#ifndef WEB_PAGE_H
#define WEB_PAGE_H

#include <stdbool.h>

/* Any part of the address that cannot be shown is left out, with a message. */
bool page_start(const char *address, unsigned most_threads, int width, int height);

/* The formats, the keys and the tour. */
const char *page_catalogue(void);

/* For the browser's Back and Forward. */
void page_go(const char *address);

/* These take an action's id. They do as its key does, give it a value, and give it a text. */
void page_press(const char *id, int step);
void page_set(const char *id, int value);
void page_type(const char *id, const char *text);

/* Uses the menu's row of that name, as use_menu_row() does, unless it has gone meanwhile. */
void page_menu(const char *name, int step, double share);
/* An adj_side. */
void page_view_from(int side);

/* See viewer/contents.h. */
void page_start_files(void);
void page_add_file(const char *path);
void page_open_files(void);
void page_reload(void);

void page_resize(int width, int height);
/* See overlay/typeface.h. */
void page_least_text(int pixels);

/* Both names are as in base/keys.h: that of the character, and that of its place on a US keyboard.
 */
void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated,
              bool with_ctrl);

/* `change` is 1 for a press, -1 for a release and 0 for a move. The rest are as in an event, and
 * `density` as in the viewport. */
void page_pointer(int change, int held, int x, int y, int clicks, float density);
void page_wheel(float notches);

/* Draws if anything has changed, and reports. */
const char *page_turn(void);

#endif
