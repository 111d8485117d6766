/* What the page's worker calls: the window's loop, a turn at a time. Answers are JSON, which lasts
 * until the next call. worker.js has their types. */
#ifndef WEB_PAGE_H
#define WEB_PAGE_H

#include <stdbool.h>

/* The choices that the controls offer, and the tour. */
const char *page_catalogue(void);

/* An address that cannot be shown gives a message, and the usual scene. */
bool page_start(const char *address, unsigned most_threads, int width, int height);

void page_show(const char *address);
void page_open(const char *path);
void page_tour(int step);
void page_resize(int width, int height);

/* Both names are SDL's: that of the character, and that of its place on a US keyboard. */
void page_key(const char *name, const char *place, bool down, bool shifted, bool repeated);

/* `change` is 1 for a press, -1 for a release and 0 for a drag. Buttons are numbered as in SDL. */
void page_pointer(int change, int button, int x, int y);
void page_wheel(float notches);

/* Draws if anything has changed, and reports. */
const char *page_turn(void);

#endif
