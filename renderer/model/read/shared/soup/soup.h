/* Polygons as most formats have them: lists of values, and corners that index each list apart. */
#ifndef MODEL_READ_SOUP_SOUP_H
#define MODEL_READ_SOUP_SOUP_H

#include "model/read/shared/loader.h"

typedef enum attribute { POSITION, NORMAL, UV, COLOUR, ATTRIBUTES } attribute;

/* Floats, but for a colour's four sRGB bytes. */
static inline size_t attribute_bytes(attribute a) { return a == COLOUR ? 4 : a == UV ? 8 : 12; }

/* A triangle's marks. */
enum {
    JOINS_FAN = 1, /* it is of the same polygon as the one before */
    HAS_TWIN = 2   /* another polygon lies on it, and faces the other way */
};

typedef struct soup {
    double origin[3]; /* has been taken off the positions */
    void *values[ATTRIBUTES];
    size_t value_counts[ATTRIBUTES];
    /* Three a triangle. Without a list an attribute follows the position; ADJ_NONE is no value. */
    uint32_t *corners[ATTRIBUTES];
    size_t triangle_count;
    /* One a triangle. Each may be NULL. */
    uint8_t *marks;
    uint32_t *materials, *smoothing_groups;
    uint32_t *owners; /* in `nodes` */

    node **nodes; /* that are to have the triangles, if there are several */
    uint32_t node_count;
    node *loose_parent; /* of its lines and points */
    bool keeps_sources; /* see part.sources */

    uint32_t material_count;
    /* It may be asked twice for one index. Default: add_default_material(). */
    adj_material *(*make_material)(void *context, uint32_t index);
    void *context;
} soup;

static inline float *corner_position(const soup *s, size_t corner) {
    return (float *)s->values[POSITION] + 3 * (size_t)s->corners[POSITION][corner];
}

/* The triangle after the polygon that starts at `first`. */
static inline size_t end_of_polygon(const soup *s, size_t first) {
    size_t end = first + 1;
    while (s->marks && end < s->triangle_count && s->marks[end] & JOINS_FAN) end++;
    return end;
}

static inline uint8_t colour_byte(double level) {
    return level > 0 ? level < 255 ? (uint8_t)((int)(2 * level + 1) / 2) : 255 : 0;
}

/* What takes a file's colours to 0..255, if this is the largest that was seen. */
static inline double colour_scale(double largest) {
    return largest <= 2 ? 255 : largest <= 256 ? 1 : 1.0 / 257;
}

#endif
