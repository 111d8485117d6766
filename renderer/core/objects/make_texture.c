/* In: the caller's texels and sampler state. Out: bordered mip levels in one allocation. */
#include "combine.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/scalar.h"
#include "lit_cells.h"
#include "mipmap.h"

#include <string.h>

static adj_status check_desc(const adj_texture_desc *d) {
    const named_choice choices[] = {{"magnify", d->magnify, ADJ_FILTER_NEAREST},
                                    {"minify", d->minify, ADJ_FILTER_NEAREST},
                                    {"mipmap", d->mipmap, ADJ_MIPMAP_NONE},
                                    {"wrap_u", d->wrap_u, ADJ_WRAP_MIRROR},
                                    {"wrap_v", d->wrap_v, ADJ_WRAP_MIRROR}};
    adj_status status = adj_check_size(d->width, d->height, "", d->error);
    if (status != ADJ_OK) return status;
    if (!d->pixels) return WRONG(d->error, "pixels: expected an array, not NULL");
    if (d->pitch != 0 && d->pitch < 4 * (size_t)d->width)
        return WRONG(d->error, "pitch: expected at least %u bytes, not %u", 4 * d->width,
                     (unsigned)d->pitch);
    return adj_check_choices(choices, LENGTH_OF(choices), d->error);
}

static bool has_other_maps(const adj_texture_desc *d) {
    return d->normal_pixels || d->metallic_roughness_pixels || d->occlusion_pixels;
}

static void lay_out_levels(adj_texture *t, int32_t width, int32_t height) {
    int32_t total = 0;
    for (int level = 0;; level++) {
        t->width[level] = max_i(width >> level, 1);
        t->height[level] = max_i(height >> level, 1);
        t->start[level] = total;
        t->last_level = level;
        total += (t->width[level] + 2) * (t->height[level] + 2);
        if (t->mipmap == ADJ_MIPMAP_NONE || max_i(width, height) >> level == 1) return;
    }
}

static void fill_border(const adj_texture *t, int level) {
    int32_t width = t->width[level], height = t->height[level];
    int32_t left = t->wrap_u == ADJ_WRAP_REPEAT ? width - 1 : 0;
    int32_t above = t->wrap_v == ADJ_WRAP_REPEAT ? height - 1 : 0;
    ptrdiff_t size = (ptrdiff_t)texel_bytes(t);
    for (int32_t y = 0; y < height; y++) {
        uint8_t *row = texture_row(t, level, y);
        memcpy(row - size, row + size * left, texel_bytes(t));
        memcpy(row + size * width, row + size * (width - 1 - left), texel_bytes(t));
    }
    size_t bytes = texel_bytes(t) * ((size_t)width + 2);
    memcpy(texture_row(t, level, -1) - size, texture_row(t, level, above) - size, bytes);
    memcpy(texture_row(t, level, height) - size, texture_row(t, level, height - 1 - above) - size,
           bytes);
}

/* Averaging takes variance out of alpha. If it was all 0 or 1, what is lost is just a (1 - a). */
static void measure_graininess(adj_texture *t) {
    memset(t->graininess, 0, sizeof t->graininess);
    bool opaque = texture_row(t, t->last_level, 0)[3] == 255;
    if (opaque) return;
    double finest = 0;
    for (int level = 0; level <= t->last_level; level++) {
        uint64_t sum = 0, squares = 0;
        for (int32_t y = 0; y < t->height[level]; y++) {
            const uint8_t *alpha = texture_row(t, level, y) + 3;
            for (int32_t x = 0; x < t->width[level]; x++, alpha += 4) {
                sum += *alpha;
                squares += (uint32_t)(*alpha * *alpha);
            }
        }
        double count = (double)t->width[level] * t->height[level], square = (double)squares / count;
        if (level == 0) finest = square;
        t->graininess[level] =
            clamp_f((float)((finest - square) / (255 * (double)sum / count - square)), 0, 1);
    }
}

/* A cut-out, with little alpha but 0 and 1, ends half way. Anything softer ends where it is clear.
 */
static void find_holes(adj_texture *t) {
    size_t clear = 0, solid = 0, count = (size_t)t->width[0] * (size_t)t->height[0];
    for (int32_t y = 0; y < t->height[0]; y++) {
        const uint8_t *alpha = texture_row(t, 0, y) + 3;
        for (size_t x = 0; x < (size_t)t->width[0]; x++) {
            clear += alpha[4 * x] == 0;
            solid += alpha[4 * x] == 255;
        }
    }
    t->hole_alpha = !clear ? 0 : 4 * (count - clear - solid) < solid ? 0.5f : 1.0f / 255;
}

/* In place, from the end backwards. */
static void widen_texels(adj_texture *t, size_t count) {
    t->kind = TEXELS_WIDE;
    uint16_t decoded[256];
    for (uint32_t code = 0; code < 256; code++) decoded[code] = srgb_to_wide(code);
    while (count--) {
        const uint8_t *in = (uint8_t *)t->texels + 4 * count;
        ((wide_texel *)t->texels)[count] =
            (wide_texel){{decoded[in[0]], decoded[in[1]], decoded[in[2]], (uint16_t)(in[3] << 7)}};
    }
}

static size_t texel_count(const adj_texture *t) {
    int last = t->last_level;
    return (size_t)t->start[last] + (size_t)(t->width[last] + 2) * (size_t)(t->height[last] + 2);
}

/* Wide texels are made as narrow ones first. */
static void fill_texture(adj_texture *t, const adj_texture_desc *desc) {
    bool wide = t->kind == TEXELS_WIDE, combined = t->kind == TEXELS_COMBINED;
    size_t row_bytes = 4 * (size_t)desc->width, pitch = desc->pitch ? desc->pitch : row_bytes;
    if (combined) {
        adj_combine_maps(t, desc, pitch);
    } else {
        t->kind = TEXELS_NARROW;
        for (uint32_t y = 0; y < desc->height; y++)
            memcpy(texture_row(t, 0, (int32_t)y), desc->pixels + y * pitch, row_bytes);
    }
    adj_build_mipmaps(t);
    if (!combined) measure_graininess(t);
    if (!combined) find_holes(t);
    if (!combined) adj_find_lit_cells(t);
    for (int level = 0; level <= t->last_level; level++) fill_border(t, level);
    if (wide) widen_texels(t, texel_count(t));
    t->version = next_version(t->version);
}

static texel_kind choose_texels(const adj_texture_desc *d) {
    if (has_other_maps(d)) return TEXELS_COMBINED;
    return d->linear || d->compact ? TEXELS_NARROW : TEXELS_WIDE;
}

adj_status adj_texture_create(const adj_texture_desc *desc, adj_texture **texture) {
    if (!texture)
        return WRONG(desc ? desc->error : NULL, "texture: expected a place for it, not NULL");
    *texture = NULL;
    adj_status status = desc ? check_desc(desc) : ADJ_ERROR_ARGUMENT;
    if (status != ADJ_OK) return status;
    adj_texture *t = adj_allocate(1, sizeof *t);
    if (!t) return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    *t = (adj_texture){.linear = desc->linear && !has_other_maps(desc),
                       .magnify = desc->magnify,
                       .minify = desc->minify,
                       .mipmap = desc->mipmap,
                       .wrap_u = desc->wrap_u,
                       .wrap_v = desc->wrap_v,
                       .kind = choose_texels(desc)};
    lay_out_levels(t, (int32_t)desc->width, (int32_t)desc->height);
    t->texels = adj_allocate(texel_count(t), texel_bytes(t));
    if (!t->texels) {
        adj_free(t);
        return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    }
    fill_texture(t, desc);
    *texture = t;
    return ADJ_OK;
}

adj_status adj_texture_update(adj_texture *texture, const adj_texture_desc *desc) {
    adj_status status = desc ? check_desc(desc) : ADJ_ERROR_ARGUMENT;
    if (status != ADJ_OK) return status;
    if (!texture) return WRONG(desc->error, "texture: expected one, not NULL");
    if ((int32_t)desc->width != texture->width[0] || (int32_t)desc->height != texture->height[0])
        return WRONG(desc->error, "width and height: expected the texture's %dx%d, not %ux%u",
                     texture->width[0], texture->height[0], desc->width, desc->height);
    bool combined = texture->kind == TEXELS_COMBINED;
    if (has_other_maps(desc) != combined)
        return WRONG(desc->error,
                     "normal_pixels, metallic_roughness_pixels and occlusion_pixels: the texture "
                     "was made %s",
                     combined ? "with at least one" : "without any");
    fill_texture(texture, desc);
    return ADJ_OK;
}

void adj_texture_destroy(adj_texture *texture) {
    if (texture) adj_free(texture->texels);
    adj_free(texture);
}
