/* Flat drawing on top of a finished picture. Everything is clipped to the canvas. */
#ifndef CANVAS_H
#define CANVAS_H

#include <adjugate.h>

/* 0xAARRGGBB, in sRGB. */
typedef uint32_t ink;

/* Okabe and Ito's palette, which people with any kind of colour blindness can tell apart. */
#define ORANGE 0xffe69f00U
#define SKY_BLUE 0xff56b4e9U
#define GREEN 0xff009e73U
#define YELLOW 0xfff0e442U
#define BLUE 0xff0072b2U
#define VERMILION 0xffd55e00U
#define PURPLE 0xffcc79a7U
#define WHITE 0xffffffffU
#define GREY 0xffaab2bdU
#define SLATE 0xff59616dU
#define NIGHT 0xff11141aU

static inline ink faded(ink colour, float opacity) {
    return (colour & 0xffffff) | (uint32_t)((float)(colour >> 24) * opacity) << 24;
}

typedef struct rect {
    int x, y, width, height;
} rect;

static inline bool is_inside(rect r, int x, int y) {
    return x >= r.x && y >= r.y && x - r.x < r.width && y - r.y < r.height;
}

/* Where panels are, or must not go. */
typedef struct taken_room {
    rect boxes[16];
    int count;
} taken_room;

typedef struct canvas {
    adj_target target;
    rect clip;
    struct typeface *typeface;
    int text_size, line_height;
    taken_room *taken; /* without it, panels may cover each other */
} canvas;

canvas clipped_to(canvas c, rect area);
canvas with_text_size(canvas c, int size);
void take_room(const canvas *c, rect box);
/* Whether it is all on the canvas, and none of it is taken. */
bool is_free(const canvas *c, rect box);

ink ink_at(const canvas *c, int x, int y);
void plot(const canvas *c, int x, int y, ink colour);
void fill_rect(const canvas *c, rect r, ink colour);
void outline_rect(const canvas *c, rect r, ink colour);
void draw_disc(const canvas *c, double x, double y, double radius, ink colour);

void draw_line(const canvas *c, const double from[2], const double to[2], double width, ink colour);

/* The whole line a x + b y + c = 0. */
void draw_equation(const canvas *c, const double line[3], double width, ink colour);

/* The same for a triangle whenever it is shown, and different for those next to it in order. */
ink triangle_ink(adj_id id);

/* Turns the picture dim and grey, so that colours drawn on it stand out. */
void mute(const canvas *c);

/* Viridis, from 0 to 1: it brightens evenly, whatever one's colour vision. */
ink ramp(float x);

#endif
