/* The one table of options, from which they are parsed and their help is printed. */
#ifndef OPTIONS_TABLE_H
#define OPTIONS_TABLE_H

#include "settings.h"

typedef enum value_kind {
    FLAG,       /* bool */
    TEXT,       /* const char * */
    CHOICE,     /* int or enum: `first` plus an index into `choices` */
    WHOLES,     /* `count` ints, each plus `first` */
    NUMBERS,    /* `count` doubles */
    POINT,      /* the same, and a bool at `given` */
    DIRECTION,  /* the same, not all zero */
    SAMPLES,    /* int: 1 or 4 */
    BACKGROUND, /* in an adj_look, like the next */
    TONE_MAP,
    OVERLAYS,  /* adds to uint32_t bits */
    CLIP_PLANE /* adds to an adj_view */
} value_kind;

enum { IN_WINDOW = 1, IN_RENDER = 2, IN_BENCH = 4, IN_INFO = 8 };

typedef struct option {
    const char *name, *placeholder, *help; /* with no name, `help` is a heading */
    value_kind kind;
    size_t offset;
    int count;
    double least, most;
    const char *const *choices;
    int first;
    size_t given;
    unsigned only; /* the commands that take it; default: all */
} option;

/* Ends with an entry that has no help. */
extern const option options[];

/* Parses `text` into the option's place in `s`. */
bool set_option(const option *o, const char *text, settings *s, adj_error *f);

#endif
