#include "recipes.h"

#include "image.h"
#include "layers.h"
#include "model/read/shared/containers.h"

#include <stdlib.h>
#include <string.h>

/* From black to white, a height map rises by this share of its width. */
#define BUMP_HEIGHT 0.01f

image *mix_images(loader *l, recipe r) {
    char key[160];
    const ingredient *from = r.ingredients;
    int length = snprintf(key, sizeof key, "%d %u", r.kind, r.number);
    for (int i = 0; i < 2; i++)
        length +=
            snprintf(key + length, sizeof key - (size_t)length, " %p %d %d %d",
                     (void *)from[i].image, from[i].channel, from[i].blending, from[i].is_decal);
    if (!l->mixtures) l->mixtures = allocate_temporary(l, 1, sizeof *l->mixtures);
    void **known = named(l, l->mixtures, key);
    if (*known) return *known;
    image *mixed = add_image(l, (from[0].image ? from[0] : from[1]).image->name);
    l->scene->facts.image_count--;
    mixed->recipe = r;
    return *known = mixed;
}

static const uint8_t *texel_at(const decoded *d, const decoded *grid, size_t x, size_t y) {
    if (!d->pixels) return (const uint8_t *)"\xff\xff\xff\xff";
    if (d->width != grid->width) x = (2 * x + 1) * d->width / 2 / grid->width;
    if (d->height != grid->height) y = (2 * y + 1) * d->height / 2 / grid->height;
    return d->pixels + 4 * (y * d->width + x);
}

static uint8_t value_at(const decoded *d, const decoded *grid, size_t x, size_t y) {
    const uint8_t *t = texel_at(d, grid, x, y);
    return d->channel < 4 ? t[d->channel] : (uint8_t)((54 * t[0] + 183 * t[1] + 19 * t[2]) >> 8);
}

static bool has_alpha(const decoded *d) {
    for (size_t i = 0; i < (size_t)d->width * d->height; i++)
        if (d->pixels[4 * i + 3] < 255) return true;
    return false;
}

/* A normal map is mostly blue, and a height map is grey. */
static bool holds_normals(const decoded *d) {
    int64_t blueness = 0, count = 0;
    for (size_t i = 0; i < (size_t)d->width * d->height; i += 7, count++)
        blueness += 2 * d->pixels[4 * i + 2] - d->pixels[4 * i] - d->pixels[4 * i + 1];
    return blueness > 60 * count;
}

static void normal_from_heights(const decoded *d, size_t x, size_t y, uint8_t out[4]) {
    size_t w = d->width, h = d->height;
    vec3 n = {
        (float)(value_at(d, d, (x + w - 1) % w, y) - value_at(d, d, (x + 1) % w, y)) * (float)w,
        (float)(value_at(d, d, x, (y + 1) % h) - value_at(d, d, x, (y + h - 1) % h)) * (float)h,
        2 * 255 / BUMP_HEIGHT};
    glm_vec3_normalize(n);
    for (int k = 0; k < 3; k++) out[k] = (uint8_t)(128 + 127.49f * n[k]);
}

static void mix_texel(const recipe *r, const decoded in[2], const decoded *grid, size_t x, size_t y,
                      uint8_t out[4]) {
    memcpy(out, texel_at(in, grid, x, y), 4);
    uint32_t first = value_at(in, grid, x, y);
    out[3] = r->kind == WITH_OPACITY ? value_at(in + 1, grid, x, y) : 255;
    if (r->kind == NORMALS_OR_HEIGHTS) normal_from_heights(in, x, y, out);
    if (r->kind == WITH_OPACITY && r->number && in[1].pixels) out[3] = 255 - out[3];
    if (r->kind != ROUGHNESS_AND_METAL && r->kind != GLOSS_AND_METAL) return;
    out[1] = (uint8_t)(r->kind == GLOSS_AND_METAL ? 255 - (first * r->number + 127) / 255 : first);
    out[2] = value_at(in + 1, grid, x, y);
}

static decoded open_ingredient(image *mixed, int which) {
    const recipe *r = &mixed->recipe;
    ingredient from = r->ingredients[which];
    decoded d = {0};
    if (!from.image) return d;
    image own = {.encoded = from.image->encoded}; /* another thread may have the original */
    bool is_colour = r->kind == IN_LAYERS || (r->kind == WITH_OPACITY && which == 0);
    d.pixels = decode_image(&own, is_colour, &d.width, &d.height);
    if (own.problem) mixed->problem = own.problem;
    if (own.problem) mixed->name = from.image->name;
    if (!d.pixels) return (decoded){.lacks_memory = !own.problem};
    const char *letters = "rgbml",
               *named_channel = from.channel ? strchr(letters, from.channel) : NULL;
    bool by_alpha = r->kind == WITH_OPACITY && which &&
                    (from.image == r->ingredients[0].image || has_alpha(&d));
    d.channel = named_channel ? (int)(named_channel - letters) : by_alpha ? 3 : 4;
    return d;
}

static bool has_soft_alpha(const decoded *d) {
    size_t count = (size_t)d->width * d->height, partial = 0;
    for (size_t i = 0; i < count; i++)
        partial += d->pixels[4 * i + 3] > 24 && d->pixels[4 * i + 3] < 232;
    return partial > count / 8;
}

uint8_t *cook_image(image *picture, uint32_t *width, uint32_t *height) {
    const recipe *r = &picture->recipe;
    if (r->kind == AS_IT_IS)
        return decode_image(picture, !picture->uses->desc.linear, width, height);
    decoded in[2] = {open_ingredient(picture, 0), open_ingredient(picture, 1)};
    decoded out = in[(size_t)in[1].width * in[1].height > (size_t)in[0].width * in[0].height];
    if (out.pixels && r->kind == NORMALS_OR_HEIGHTS && holds_normals(&out)) {
        in[0].pixels = NULL;
    } else if (in[0].lacks_memory || in[1].lacks_memory) {
        out.pixels = NULL;
    } else if (out.pixels && r->kind == IN_LAYERS) {
        out = flatten_layers(r, in, out.width, out.height);
    } else if (out.pixels) {
        out.pixels = malloc(4 * (size_t)out.width * out.height);
        for (size_t y = 0; y < out.height && out.pixels; y++)
            for (size_t x = 0; x < out.width; x++)
                mix_texel(r, in, &out, x, y, out.pixels + 4 * (y * out.width + x));
    }
    *width = out.width;
    *height = out.height;
    picture->soft_alpha = out.pixels && has_soft_alpha(&out);
    free(in[0].pixels);
    free(in[1].pixels);
    return out.pixels;
}
