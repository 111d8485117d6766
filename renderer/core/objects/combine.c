/* In: a material's maps, of four bytes a texel each. Out: combined_texels. */
#include "combine.h"

#include "core/simd/maths.h"

/* Up to a vector of a map's texels. */
INLINE vi take_texels(const uint8_t *map, size_t at, size_t count, int32_t if_missing) {
    vi texels = vi_splat(if_missing);
    if (map) memcpy(&texels, map + at, 4 * count);
    return texels;
}

INLINE vf signed_byte(vi texels, int c) { return vf_from_int(texels >> 8 * c & 255) - 127.5f; }

INLINE void combine_texels(const adj_texture_desc *d, const uint8_t roots[256], size_t at,
                           size_t count, combined_texel *out) {
    vi normal = take_texels(d->normal_pixels, at, count, 0xff8080);
    vf x = signed_byte(normal, 0), y = signed_byte(normal, 1);
    vf z = vf_max(signed_byte(normal, 2), vf_splat(0));
    vf scale = 127.5f / vf_sqrt(x * x + y * y + z * z);
    vi rest =
        vi_truncate(x * scale + 128) | vi_shift_up(vi_truncate(y * scale + 128), 8) |
        vi_shift_up(vi_shift_down(take_texels(d->metallic_roughness_pixels, at, count, -1), 8), 16);
    vi open = vi_shift_up(take_texels(d->occlusion_pixels, at, count, -1), 24);
    UNROLL
    for (size_t i = 0; i < count; i++) {
        const uint8_t *colour = d->pixels + at + 4 * i;
        int32_t words[2] = {
            roots[colour[0]] | roots[colour[1]] << 8 | roots[colour[2]] << 16 | open[i], rest[i]};
        memcpy(out + i, words, sizeof words);
    }
}

void adj_combine_maps(const adj_texture *t, const adj_texture_desc *desc, size_t pitch) {
    const adj_texture_desc d = *desc;
    uint8_t roots[256];
    for (uint32_t code = 0; code < 256; code++)
        roots[code] = (uint8_t)(255 * sqrtf((float)srgb_to_wide(code) / SRGB_WHITE) + 0.5f);
    for (size_t y = 0; y < d.height; y++) {
        combined_texel *row = (combined_texel *)texture_row(t, 0, (int32_t)y);
        size_t x = 0;
        for (; x + LANES <= d.width; x += LANES)
            combine_texels(&d, roots, y * pitch + 4 * x, LANES, row + x);
        for (; x < d.width; x++) combine_texels(&d, roots, y * pitch + 4 * x, 1, row + x);
    }
}
