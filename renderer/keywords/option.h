/* An option as a row of a table. The command line and the Python package both read theirs so. */
#ifndef RENDERER_KEYWORDS_OPTION_H
#define RENDERER_KEYWORDS_OPTION_H

#include "failure.h"

#include <adjugate_model.h>

typedef enum value_kind {
    FLAG,          /* bool */
    TEXT,          /* const char * */
    CHOICE,        /* int or enum: `first` plus an index into `choices` */
    WHOLES,        /* `count` ints, each plus `first` */
    NUMBER_OR_OFF, /* a double, which is -1 for off */
    NUMBERS,       /* `count` doubles */
    POINT,         /* the same, with no default */
    DIRECTION,     /* three doubles, not all zero */
    SAMPLES,       /* int: 1 or 4 */
    BACKGROUND,    /* in an adj_look, like the next three */
    TONE_MAP,
    EXPOSURE,
    EDGES,
    TEXTS,       /* adds to a text_list */
    POINT_PAIRS, /* adds to a pair_list */
    NAMED_BITS,  /* adds to a uint32_t, for the first `count` choices */
    CLIP_PLANE,  /* adds to an adj_view */
    TABLE        /* no option, but the rows of `table`, which fill a struct at `offset` */
} value_kind;

enum { MOST_TEXTS = 200 };

typedef struct text_list {
    uint32_t count;
    const char *items[MOST_TEXTS];
} text_list;

enum { MOST_PAIRS = 16 };

typedef struct pair_list {
    uint32_t count;
    double points[MOST_PAIRS][2][3];
} pair_list;

typedef struct option {
    const char *name, *placeholder, *help; /* with no name, `help` is a heading */
    value_kind kind;
    size_t offset;
    int count;
    double least, most;
    const char *const *choices;
    int first;
    size_t given;    /* the offset of a bool that tells whether it was given, or 0 for none */
    unsigned only;   /* the commands that take it; default: all */
    bool incidental; /* it changes neither the picture nor the work of drawing it */
    bool runs_code;  /* so only the command line may give it */
    const struct option *table;
    const char *(*choice_at)(int index); /* in place of `choices`, if another table has them */
} option;

/* NULL just after the last, and for an option that has no choices. */
static inline const char *choice_of(const option *o, int index) {
    return o->choices ? o->choices[index] : o->choice_at ? o->choice_at(index) : NULL;
}

/* Goes through a table, and the tables in it. Start it as {table}. A table ends with a zeroed row.
 */
typedef struct option_walk {
    const option *row, *inner_row;
    option current; /* with its offsets from the start of the outer table's struct */
} option_walk;

/* NULL after the last. The option lasts until the next call. */
const option *next_option(option_walk *walk);

extern const option view_options[];

#define NO_BITS_GIVEN (1U << 31)

/* Parts of a row. AT(field) is the table's own: where a field is in the struct that it fills. */
#define HUGE_NUMBER 1e30
#define ANY_NUMBERS(field, n) .kind = NUMBERS, AT(field), n, -HUGE_NUMBER, HUGE_NUMBER
#define ONE_OF(field, names) .kind = CHOICE, AT(field), .choices = names
#define SWITCH(field) ONE_OF(field, switch_names), .first = ADJ_OFF

/* Each is NULL-terminated, in the order of its enum. */
extern const char *const switch_names[];
extern const char *const shading_names[];
extern const char *const surroundings_names[];
extern const char *const tone_names[];
extern const char *const isa_names[];
extern const char *const side_names[];
extern const char *const projection_names[];
extern const char *const splat_names[], *const axis_names[], *const texture_filter_names[];

/* Parses `text` into the option's place in the struct. */
bool set_option(const option *o, const char *text, void *filled, failure *f);

/* Of options that must agree. */
bool check_shot(const adj_shot *s, failure *f);

#endif
