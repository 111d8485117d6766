/* The window's options as the query of an address: scene=fan&what-if=ties-all&plain. */
#ifndef OPTIONS_QUERY_H
#define OPTIONS_QUERY_H

#include "base/text_pool.h"
#include "settings/settings.h"

enum { QUERY_SIZE = 16384 };

/* No overlay shows unless it is named. What cannot be read is left out, and it then returns false
 * with the first reason. It does not check that the options agree. */
bool read_query(const char *text, settings *s, text_pool *texts, failure *f);

/* Adds one to those of an address, in which names have no dashes. */
void add_mistake(failure *all, const failure *more);

/* One option's value, with "on" or "off" for a flag. False if it has none. */
bool format_value(const option *o, const settings *s, char out[QUERY_SIZE]);

/* Of what differs from the defaults. */
void format_query(const settings *s, char out[QUERY_SIZE]);

/* The same as a `render` command, for a shell. `model` may be NULL. */
void format_command(const settings *s, const char *model, char out[QUERY_SIZE]);

#endif
