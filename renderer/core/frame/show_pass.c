#include "show_pass.h"

#include "core/base/elementary.h"

#include <string.h>

enum { CODE_STEPS = 1024 };

/* Linear, like all that follows: where there is no map, and where a map holds nothing. */
static const float surround[3] = {0.0056f, 0.007f, 0.0103f}, nothing[3] = {0.017f, 0.021f, 0.03f};

typedef struct showing {
    const pass *camera;
    uint8_t codes[CODE_STEPS + 1]; /* sRGB, by the square root of linear light */
} showing;

static void put_pixel(const showing *s, int32_t x, int32_t y, const float colour[3]) {
    const adj_target *t = &s->camera->frame->target;
    float *light = t->light ? t->light + 4 * ((size_t)y * t->width + (size_t)x) : NULL;
    if (light) memcpy(light, (float[]){colour[0], colour[1], colour[2], 1}, 4 * sizeof *light);
    if (!t->pixels) return;
    uint8_t *pixel = (uint8_t *)t->pixels + y * (t->pitch ? t->pitch : 4 * (ptrdiff_t)t->width) +
                     4 * (ptrdiff_t)x;
    for (int c = 0; c < 3; c++)
        pixel[t->format == ADJ_FORMAT_BGRA8 ? 2 - c : c] =
            s->codes[(int)(sqrtf(clamp_f(colour[c], 0, 1)) * CODE_STEPS)];
    pixel[3] = UINT8_MAX;
}

static const void *texel_at(const map_image *m, int32_t x, int32_t y) {
    return (const char *)m->texels +
           m->texel_bytes * (size_t)(y * m->stride + (m->mirrored ? m->width - 1 - x : x));
}

static float depth_of(const map_image *m, const void *texel) {
    return m->type == TEXEL_DEPTH_16 ? (float)*(const uint16_t *)texel : *(const float *)texel;
}

static void find_depth_range(const map_image *m, float range[2]) {
    range[0] = INFINITY;
    range[1] = 0;
    for (int32_t y = 0; y < m->height; y++) {
        for (int32_t x = 0; x < m->width; x++) {
            float depth = depth_of(m, texel_at(m, x, y));
            if (depth > 0) range[0] = min_f(range[0], depth);
            range[1] = max_f(range[1], depth);
        }
    }
}

/* Depths and the light that is left are squared, so that even steps of them look even. */
static void colour_of(const showing *s, const map_image *m, const float range[2], const void *texel,
                      float out[3]) {
    const float *numbers = texel;
    for (int c = 0; c < 3; c++) {
        if (m->type <= TEXEL_DEPTH) {
            float depth = depth_of(m, texel);
            float shade = range[1] > range[0]
                              ? 0.25f + 0.75f * (depth - range[0]) / (range[1] - range[0])
                              : 1;
            out[c] = depth > 0 ? shade * shade : nothing[c];
        } else if (m->type == TEXEL_LIGHT) {
            out[c] = numbers[c] * s->camera->exposure + (1 - numbers[3]) * nothing[c];
        } else {
            out[c] = m->type == TEXEL_LIGHT_LEFT
                         ? numbers[0] * numbers[0]
                         : 1 - numbers[m->type == TEXEL_COLOUR_TAKEN ? c : 0];
        }
    }
}

static void inspect_texel(const map_image *m, uint32_t map, int32_t x, int32_t y,
                          adj_shown_texel *out) {
    const void *texel = texel_at(m, x, y);
    *out = (adj_shown_texel){map, (uint32_t)x, (uint32_t)y,
                             .value_count = m->type == TEXEL_LIGHT          ? 4
                                            : m->type == TEXEL_COLOUR_TAKEN ? 3
                                                                            : 1};
    if (m->type == TEXEL_DEPTH_16)
        out->values[0] = depth_of(m, texel) / UINT16_MAX;
    else
        memcpy(out->values, texel, out->value_count * sizeof(float));
}

static void show_map(const showing *s, const map_image *m, uint32_t index, box room) {
    float range[2] = {0}, colour[3];
    if (m->type <= TEXEL_DEPTH) find_depth_range(m, range);
    int32_t room_width = room.right - room.left + 1, room_height = room.bottom - room.top + 1;
    int32_t width = min_i(room_width, room_height * m->width / m->height);
    int32_t height = min_i(room_height, room_width * m->height / m->width);
    int32_t left = room.left + (room_width - width) / 2,
            top = room.top + (room_height - height) / 2;
    const adj_inspection *inspection = s->camera->debug.inspection;
    for (int32_t y = 0; y < height; y++) {
        for (int32_t x = 0; x < width; x++) {
            int32_t column = x * m->width / width, row = y * m->height / height;
            colour_of(s, m, range, texel_at(m, column, row), colour);
            put_pixel(s, left + x, top + y, colour);
            if (inspection && inspection->texel && (int32_t)inspection->x == left + x &&
                (int32_t)inspection->y == top + y)
                inspect_texel(m, index, column, row, inspection->texel);
        }
    }
}

void adj_show_pass(const pass *camera, const pass_type *type, const void *output) {
    showing s = {.camera = camera};
    int32_t full_width = (int32_t)camera->frame->target.width,
            full_height = (int32_t)camera->frame->target.height;
    for (int i = 0; i <= CODE_STEPS; i++) {
        double linear = (double)i * i / CODE_STEPS / CODE_STEPS;
        s.codes[i] = (uint8_t)(0.5 + 255 * (linear < 0.0031308
                                                ? 12.92 * linear
                                                : 1.055 * adj_power(linear, 1 / 2.4) - 0.055));
    }
    for (int32_t y = 0; y < full_height; y++)
        for (int32_t x = 0; x < full_width; x++) put_pixel(&s, x, y, surround);
    int32_t count = type->image(output, 0).texels ? 1 : 0, rows = 1;
    while (type->draws_several && type->image(output, (uint32_t)count).texels) count++;
    while (rows < count && (rows * rows * full_width < count * full_height * 2 / 3)) rows++;
    int32_t columns = (count + rows - 1) / rows, gap = count > 1 ? 2 : 0;
    for (int32_t i = 0; i < count; i++) {
        map_image m = type->image(output, (uint32_t)i);
        int32_t width = full_width / columns, height = full_height / rows,
                left = i % columns * width, top = i / columns * height;
        show_map(&s, &m, (uint32_t)i,
                 (box){left + gap, top + gap, left + width - 1 - gap, top + height - 1 - gap});
    }
}
