/* The view as the query of the page's address. */
#ifndef VIEWER_ADDRESS_H
#define VIEWER_ADDRESS_H

#include "options/query.h"
#include "viewport.h"

/* What cannot be shown is left out, and it then returns false with the first reason. */
bool read_address(const char *address, int width, int height, settings *s, text_pool *texts,
                  failure *f);

/* It has no size, and nothing that is only of the user's model, which a link cannot carry. */
void write_address(const viewport *w, char out[QUERY_SIZE]);

/* A `render` command that draws the view. */
void write_command(const viewport *w, bool without_folder, char out[QUERY_SIZE]);

#endif
