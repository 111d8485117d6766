/* What the page's worker calls: the window's loop, a turn at a time. Answers are JSON, which lasts
 * until the next call. worker.js has their types. */
#ifndef WEB_PAGE_H
#define WEB_PAGE_H

#include <stdbool.h>

/* The choices that the controls offer, and the tour. */
const char *page_catalogue(void);

/* Any part of the address that cannot be shown is left out, with a message. */
bool page_start(const char *address, unsigned most_threads, int width, int height);

/* See set_control(). */
void page_control(const char *name, const char *value);

/* See file_actions.h. */
void page_start_files(void);
void page_add_file(const char *path);
void page_open_files(void);
void page_reload(void);

/* Uses a row of the last report's menu, as use_menu_row() does. */
void page_menu(int row, int step, double share);
/* An adj_side. */
void page_view_from(int side);
void page_tour(int step);
void page_resize(int width, int height);

/* Both names are SDL's: that of the character, and that of its place on a US keyboard. */
void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated,
              bool with_ctrl);

/* `change` is 1 for a press, -1 for a release and 0 for a move. Buttons are numbered as in SDL,
 * with 0 for none. `clicks` counts the presses that came quickly in one place. */
void page_pointer(int change, int button, int x, int y, int clicks);
void page_wheel(float notches);

/* Draws if anything has changed, and reports. */
const char *page_turn(void);

#endif
