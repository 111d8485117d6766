#include "layers.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WITH_MARGIN = 8192 };

/* Calls to srgb_to_linear() are slow, so a picture keeps what it has worked out. */
typedef struct light_table {
    float of_code[256];
    bool is_known[256];
} light_table;

static float light_of(light_table *t, unsigned code) {
    if (!t->is_known[code]) t->of_code[code] = srgb_to_linear((float)code / 255);
    t->is_known[code] = true;
    return t->of_code[code];
}

static uint8_t code_of(light_table *t, float light) {
    unsigned code = 0;
    for (unsigned step = 128; step; step /= 2)
        if (light_of(t, code + step - 1) + light_of(t, code + step) <= 2 * light) code += step;
    return (uint8_t)code;
}

static void blend(light_table *t, blending how, const uint8_t layer[4], uint8_t below[3]) {
    float alpha = (float)layer[3] / 255;
    if (how == COVERS || (how == MIXES_BY_ALPHA && layer[3] == 255)) {
        memcpy(below, layer, 3);
        return;
    }
    if (how == MULTIPLIES || layer[3]) {
        for (int k = 0; k < 3; k++) {
            float under = light_of(t, below[k]), own = light_of(t, layer[k]);
            below[k] = code_of(t, how == MULTIPLIES ? under * own : under + alpha * (own - under));
        }
    }
}

void blend_layer(blending how, const uint8_t layer[4], uint8_t below[3]) {
    blend(&(light_table){.is_known = {false}}, how, layer, below);
}

/* An odd side is doubled again, so that the margin is whole texels. */
static uint32_t with_margin(uint32_t side) {
    side *= side % 2 ? 4 : 2;
    return side < MOST_WITH_MARGIN ? side : MOST_WITH_MARGIN;
}

decoded flatten_layers(const recipe *r, const decoded layers[2], uint32_t width, uint32_t height) {
    double across = has_margin(r) ? 2 : 1, margin = (across - 1) / 2;
    decoded out = {.width = has_margin(r) ? with_margin(width) : width,
                   .height = has_margin(r) ? with_margin(height) : height};
    uint8_t *texel = out.pixels = malloc(4 * (size_t)out.width * out.height);
    light_table table = {.is_known = {false}};
    for (uint32_t y = 0; texel && y < out.height; y++) {
        for (uint32_t x = 0; x < out.width; x++, texel += 4) {
            double u = (x + 0.5) / out.width * across - margin,
                   v = (y + 0.5) / out.height * across - margin;
            memcpy(texel, &(uint32_t){r->number | 0xff000000}, 4);
            for (int i = 0; i < 2; i++) {
                const decoded *d = &layers[i];
                if (!d->pixels || (r->ingredients[i].is_decal && (floor(u) != 0 || floor(v) != 0)))
                    continue;
                size_t column = (size_t)((u - floor(u)) * d->width),
                       row = (size_t)((v - floor(v)) * d->height);
                blend(&table, r->ingredients[i].blending, d->pixels + 4 * (row * d->width + column),
                      texel);
            }
        }
    }
    return out;
}
