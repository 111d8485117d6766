/* The view as the query of the page's address. */
#ifndef WINDOW_ADDRESS_H
#define WINDOW_ADDRESS_H

#include "options/query.h"
#include "session.h"

/* What cannot be shown is left out, and it then returns false with the first reason. */
bool read_address(const char *address, int width, int height, settings *s, text_pool *texts,
                  adj_error *f);

/* It has no size, and nothing that is only of the user's model, which a link cannot carry. */
void write_address(const session *w, char out[QUERY_SIZE]);

#endif
