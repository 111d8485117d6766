/* The window's options as the query of an address: scene=fan&what-if=ties-all&plain. */
#ifndef OPTIONS_QUERY_H
#define OPTIONS_QUERY_H

#include "settings.h"

enum { QUERY_SIZE = 4096 };

/* Settings, and the text that they point into. It must not be moved. */
typedef struct query {
    settings settings;
    char text[2 * QUERY_SIZE], *words[128];
} query;

/* No overlay shows unless it is named. */
bool parse_query(const char *text, query *out, adj_error *f);

/* Whether the option differs from its default. */
bool is_given(const option *o, const settings *s);

/* One option's value, with "on" or "off" for a flag. False if it has none. */
bool format_value(const option *o, const settings *s, char out[QUERY_SIZE]);

/* Of what differs from the defaults. */
void format_query(const settings *s, char out[QUERY_SIZE]);

#endif
