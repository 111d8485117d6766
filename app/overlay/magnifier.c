#include "magnifier.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

magnifier magnifier_on(rect area, int zoom, int x, int y) {
    int left = area.x + area.width / 2 - zoom * x, top = area.y + area.height / 2 - zoom * y;
    return (magnifier){zoom, {left, top}};
}

rect magnified(magnifier m, rect pixels) {
    int left = (int)floor(m.offset[0] + m.zoom * pixels.x),
        top = (int)floor(m.offset[1] + m.zoom * pixels.y);
    return (rect){left, top, (int)floor(m.offset[0] + m.zoom * (pixels.x + pixels.width)) - left,
                  (int)floor(m.offset[1] + m.zoom * (pixels.y + pixels.height)) - top};
}

int pixel_at(magnifier m, int axis, int place) {
    return (int)floor((place + 0.5 - m.offset[axis]) / m.zoom);
}

rect pixels_in(magnifier m, rect area, int width, int height) {
    int left = pixel_at(m, 0, area.x), top = pixel_at(m, 1, area.y);
    rect all = {left, top, pixel_at(m, 0, area.x + area.width - 1) - left + 1,
                pixel_at(m, 1, area.y + area.height - 1) - top + 1};
    return clipped_to((canvas){.clip = {0, 0, width, height}}, all).clip;
}

/* The words of a picture, however many make a pixel. */
typedef struct words {
    void *first;
    ptrdiff_t pitch;
    size_t per_pixel;
} words;

static uint32_t *pixel_in(words picture, int x, int y) {
    return (uint32_t *)(void *)((char *)picture.first + y * picture.pitch) +
           picture.per_pixel * (size_t)x;
}

static cutting cut(words picture, rect area) {
    size_t row = picture.per_pixel * (size_t)area.width;
    cutting out = {area, area.width > 0 && area.height > 0
                             ? malloc(sizeof(uint32_t) * row * (size_t)area.height)
                             : NULL};
    if (out.pixels)
        for (int y = 0; y < area.height; y++)
            memcpy(out.pixels + row * (size_t)y, pixel_in(picture, area.x, area.y + y),
                   sizeof(uint32_t) * row);
    return out;
}

/* It leaves alone what is beyond the cutting. A row that shows the same pixels as the last is
 * copied. */
static void paste(words picture, rect clip, magnifier m, cutting from) {
    rect to = clipped_to((canvas){.clip = clip}, magnified(m, from.area)).clip;
    size_t bytes = picture.per_pixel * sizeof(uint32_t);
    words source = {from.pixels, (ptrdiff_t)bytes * from.area.width, picture.per_pixel};
    if (from.pixels && to.width > 0) {
        for (int y = to.y; y < to.y + to.height; y++) {
            int row = pixel_at(m, 1, y);
            if (y > to.y && row == pixel_at(m, 1, y - 1)) {
                memcpy(pixel_in(picture, to.x, y), pixel_in(picture, to.x, y - 1),
                       bytes * (size_t)to.width);
                continue;
            }
            for (int x = to.x; x < to.x + to.width; x++)
                if (is_inside(from.area, pixel_at(m, 0, x), row))
                    memcpy(pixel_in(picture, x, y),
                           pixel_in(source, pixel_at(m, 0, x) - from.area.x, row - from.area.y),
                           bytes);
        }
    }
}

static words colours_of(const canvas *c) { return (words){c->target.pixels, c->target.pitch, 1}; }

cutting cut_from(const canvas *c, rect area) { return cut(colours_of(c), area); }

void paste_magnified(const canvas *c, magnifier m, cutting from) {
    fill_rect(c, c->clip, NIGHT);
    paste(colours_of(c), c->clip, m, from);
}

void magnify_picture(const canvas *c, magnifier m) {
    rect seen = pixels_in(m, c->clip, c->clip.width, c->clip.height);
    cutting colours = cut_from(c, seen);
    paste_magnified(c, m, colours);
    free(colours.pixels);
    if (!c->target.light) return;
    words light = {c->target.light, (ptrdiff_t)sizeof(float[4]) * c->clip.width, 4};
    cutting floats = cut(light, seen);
    memset(light.first, 0, (size_t)light.pitch * (size_t)c->clip.height);
    paste(light, c->clip, m, floats);
    free(floats.pixels);
}

void draw_homogeneous_line(const canvas *c, magnifier m, rect area, const double from[3],
                           const double to[3], double width, ink colour) {
    const double sides[4][3] = {{1, 0, -area.x},
                                {-1, 0, area.x + area.width},
                                {0, 1, -area.y},
                                {0, -1, area.y + area.height}};
    double shares[2] = {0, 1}, ends[2][2];
    for (int i = 0; i < 4; i++) {
        double at_start = sides[i][0] * from[0] + sides[i][1] * from[1] + sides[i][2] * from[2];
        double at_end = sides[i][0] * to[0] + sides[i][1] * to[1] + sides[i][2] * to[2];
        if (at_start < 0 && at_end < 0) return;
        if (at_start < 0) shares[0] = fmax(shares[0], at_start / (at_start - at_end));
        if (at_end < 0) shares[1] = fmin(shares[1], at_start / (at_start - at_end));
    }
    if (!(shares[0] < shares[1])) return;
    for (int end = 0; end < 2; end++)
        for (int k = 0; k < 2; k++)
            ends[end][k] = m.offset[k] + m.zoom * (from[k] + shares[end] * (to[k] - from[k])) /
                                             (from[2] + shares[end] * (to[2] - from[2]));
    draw_line(c, ends[0], ends[1], width, colour);
}
