#include "canvas.h"

#include <math.h>

static int least(int a, int b) { return a < b ? a : b; }
static int most(int a, int b) { return a > b ? a : b; }

canvas with_text_size(canvas c, int size) {
    c.text_size = size;
    c.line_height = size * 7 / 5;
    return c;
}

void take_room(const canvas *c, rect box) {
    taken_room *t = c->taken;
    if (t && t->count < (int)(sizeof t->boxes / sizeof *t->boxes)) t->boxes[t->count++] = box;
}

bool is_free(const canvas *c, rect box) {
    rect inside = clipped_to(*c, box).clip;
    if (c->taken) {
        for (int i = 0; i < c->taken->count; i++) {
            rect shared = clipped_to((canvas){.clip = c->taken->boxes[i]}, box).clip;
            if (shared.width > 0 && shared.height > 0) return false;
        }
    }
    return inside.width == box.width && inside.height == box.height;
}

canvas clipped_to(canvas c, rect area) {
    int x = most(area.x, c.clip.x), y = most(area.y, c.clip.y);
    c.clip = (rect){x, y, least(area.x + area.width, c.clip.x + c.clip.width) - x,
                    least(area.y + area.height, c.clip.y + c.clip.height) - y};
    return c;
}

static uint32_t *row_of(const canvas *c, int y) {
    return (uint32_t *)(void *)((char *)c->target.pixels + y * c->target.pitch);
}

/* From an ink to a pixel, or back. */
static uint32_t reorder(const canvas *c, uint32_t x) {
    return c->target.format == ADJ_FORMAT_BGRA8
               ? x
               : (x & 0xff00ff00) | (x >> 16 & 0xff) | (x & 0xff) << 16;
}

/* Two channels at a time. `share` is out of 256. */
static uint32_t mix(uint32_t a, uint32_t b, uint32_t share) {
    uint32_t even = ((a & 0xff00ff) * (256 - share) + (b & 0xff00ff) * share) >> 8;
    uint32_t odd = (a >> 8 & 0xff00ff) * (256 - share) + (b >> 8 & 0xff00ff) * share;
    return (even & 0xff00ff) | (odd & 0xff00ff00);
}

ink ink_at(const canvas *c, int x, int y) {
    bool inside = (uint32_t)x < c->target.width && (uint32_t)y < c->target.height;
    return inside ? reorder(c, row_of(c, y)[x]) : NIGHT;
}

void fill_rect(const canvas *c, rect r, ink colour) {
    r = clipped_to(*c, r).clip;
    uint32_t pixel = reorder(c, colour) | 0xff000000, share = (colour >> 24) + (colour >> 31);
    for (int y = r.y; y < r.y + r.height; y++) {
        uint32_t *row = row_of(c, y);
        for (int x = r.x; x < r.x + r.width; x++) row[x] = mix(row[x], pixel, share);
    }
}

void plot(const canvas *c, int x, int y, ink colour) {
    if (x < c->clip.x || y < c->clip.y || x - c->clip.x >= c->clip.width ||
        y - c->clip.y >= c->clip.height)
        return;
    row_of(c, y)[x] =
        mix(row_of(c, y)[x], reorder(c, colour) | 0xff000000, (colour >> 24) + (colour >> 31));
}

void outline_rect(const canvas *c, rect r, ink colour) {
    fill_rect(c, (rect){r.x, r.y, r.width, 1}, colour);
    fill_rect(c, (rect){r.x, r.y + r.height - 1, r.width, 1}, colour);
    fill_rect(c, (rect){r.x, r.y + 1, 1, r.height - 2}, colour);
    fill_rect(c, (rect){r.x + r.width - 1, r.y + 1, 1, r.height - 2}, colour);
}

/* `inside` is how far the pixel's centre is inside a shape. */
static void plot_smooth(const canvas *c, int x, int y, double inside, ink colour) {
    if (inside > -0.5) plot(c, x, y, faded(colour, (float)fmin(inside + 0.5, 1)));
}

void draw_disc(const canvas *c, double x, double y, double radius, ink colour) {
    if (!(fabs(x) + fabs(y) < 1e6)) return;
    for (int j = (int)(y - radius) - 1; j <= (int)(y + radius) + 1; j++) {
        for (int i = (int)(x - radius) - 1; i <= (int)(x + radius) + 1; i++) {
            double across = i + 0.5 - x, down = j + 0.5 - y;
            plot_smooth(c, i, j, radius - sqrt(across * across + down * down), colour);
        }
    }
}

/* `span` is where it starts and ends along its longer axis. */
static void draw_part_of_line(const canvas *c, const double line[3], const double span[2],
                              double width, ink colour) {
    bool steep = fabs(line[0]) > fabs(line[1]);
    double length = sqrt(line[0] * line[0] + line[1] * line[1]);
    double along = line[steep];
    double across = line[!steep];
    int first = steep ? c->clip.y : c->clip.x;
    int end = first + (steep ? c->clip.height : c->clip.width);
    int reach = (int)width + 2;
    for (int i = (int)fmin(fmax(first, span[0]), end); i < end && i < span[1]; i++) {
        double centre = -(along * (i + 0.5) + line[2]) / across;
        if (!(fabs(centre) < 1e6)) continue;
        for (int k = (int)centre - reach; k <= (int)centre + reach; k++)
            plot_smooth(c, steep ? k : i, steep ? i : k,
                        width / 2 - fabs((k + 0.5 - centre) * across) / length, colour);
    }
}

void draw_equation(const canvas *c, const double line[3], double width, ink colour) {
    draw_part_of_line(c, line, (double[]){-INFINITY, INFINITY}, width, colour);
}

void draw_line(const canvas *c, const double from[2], const double to[2], double width,
               ink colour) {
    const double line[3] = {from[1] - to[1], to[0] - from[0], from[0] * to[1] - from[1] * to[0]};
    bool steep = fabs(line[0]) > fabs(line[1]);
    draw_part_of_line(c, line,
                      (double[]){fmin(from[steep], to[steep]), fmax(from[steep], to[steep])}, width,
                      colour);
}

ink triangle_ink(adj_id id) {
    static const ink inks[] = {YELLOW, PURPLE, WHITE, VERMILION, SKY_BLUE, GREEN, ORANGE};
    return id.draw == ADJ_NONE
               ? SLATE
               : inks[(id.triangle + 3 * (uint64_t)id.draw) % (sizeof inks / sizeof *inks)];
}

void mute(const canvas *c) {
    for (int y = 0; y < (int)c->target.height; y++) {
        uint32_t *row = row_of(c, y);
        for (size_t x = 0; x < c->target.width; x++) {
            uint32_t brightness = (row[x] & 255) + 2 * (row[x] >> 8 & 255) + (row[x] >> 16 & 255);
            row[x] = 0xff000000 | brightness * 5 / 32 * 0x10101;
        }
    }
}

ink ramp(float x) {
    static const ink stops[] = {0xff440154, 0xff3b528b, 0xff21918c,
                                0xff5ec962, 0xfffde725, 0xfffde725};
    uint32_t at = (uint32_t)(fminf(fmaxf(x, 0), 1) * 1024);
    return mix(stops[at / 256], stops[at / 256 + 1], at % 256);
}
