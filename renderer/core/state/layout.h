/* Where things are in a tile. Its pixels are stored quad by quad, and a `pixel` is such an index.
 */
#ifndef ADJ_STATE_LAYOUT_H
#define ADJ_STATE_LAYOUT_H

#include "tile.h"
#include "vectors.h"

/* Loading a vector from a table is quicker than spreading a number over one. */
#define FOUR(f, n) f(n), f((n) + 1), f((n) + 2), f((n) + 3)
#define SIXTEEN(f, n) FOUR(f, n), FOUR(f, (n) + 4), FOUR(f, (n) + 8), FOUR(f, (n) + 12)
#define SIXTY_FOUR(f, n) \
    SIXTEEN(f, n), SIXTEEN(f, (n) + 16), SIXTEEN(f, (n) + 32), SIXTEEN(f, (n) + 48)
#define ALL_256(f) SIXTY_FOUR(f, 0), SIXTY_FOUR(f, 64), SIXTY_FOUR(f, 128), SIXTY_FOUR(f, 192)
#define COLUMN_OF(n) ((n) >> 4 << 2 | (n) % 4)
#define ROW_OF(n) ((n) >> 2)
#define X_OF(n) (float)(COLUMN_OF(n) - TILE_MIDDLE)
#define Y_OF(n) (float)(ROW_OF(n) - TILE_MIDDLE)

static const struct {
    alignas(64) int32_t columns[256], rows[256];
    float x[256], y[256];
} places = {{ALL_256(COLUMN_OF)}, {ALL_256(ROW_OF)}, {ALL_256(X_OF)}, {ALL_256(Y_OF)}};

INLINE size_t column_slot(size_t pixel) { return pixel % 256; }
INLINE size_t row_slot(size_t pixel) { return pixel / 256 * 16 + pixel % 16; }

/* Of the vector at `pixel`: from the tile's corner, and from its middle as planes are. */
INLINE vi pixel_columns(size_t pixel) { return vi_load(places.columns + column_slot(pixel)); }
INLINE vi pixel_rows(size_t pixel) { return vi_load(places.rows + row_slot(pixel)); }
INLINE vf pixel_x(size_t pixel) { return vf_load(places.x + column_slot(pixel)); }
INLINE vf pixel_y(size_t pixel) { return vf_load(places.y + row_slot(pixel)); }

INLINE uint32_t pixel_index(uint32_t x, uint32_t y) {
    return (y / QUAD * TILE_QUADS + x / QUAD) * QUAD_PIXELS + y % QUAD * QUAD + x % QUAD;
}

/* The reverse. Any higher bits are ignored. */
INLINE vi column_of_pixels(vi pixels) {
    return (pixels >> 2 & (TILE - QUAD)) | (pixels & (QUAD - 1));
}
INLINE vi row_of_pixels(vi pixels) {
    return (pixels >> 6 & (TILE - QUAD)) | (pixels >> 2 & (QUAD - 1));
}

INLINE vi pixel_indices(vi x, vi y) {
    vi pairs = halves_join(x, y);
    return halves_dot(pairs, vi_splat(1 | QUAD << 16)) +
           halves_dot(pairs & ~halves_splat(QUAD - 1), vi_splat((QUAD - 1) | (TILE - QUAD) << 16));
}

/* Where planes are measured from, in subpixels from the centre of the screen. */
INLINE float middle_x(const tile *t) {
    return (float)pixel_centre(t->x + TILE_MIDDLE, t->pass->width);
}
INLINE float middle_y(const tile *t) {
    return (float)pixel_centre(t->y + TILE_MIDDLE, t->pass->height);
}

/* The view ray, as a plane for each axis. */
typedef struct tile_rays {
    v3 across, down, middle;
} tile_rays;

INLINE tile_rays rays_of_tile(const tile *t) {
    v3 across = v3_splat(t->pass->rays[0]), down = v3_splat(t->pass->rays[1]);
    v3 offset =
        v3_add(v3_scale(across, vf_splat(middle_x(t))), v3_scale(down, vf_splat(middle_y(t))));
    return (tile_rays){v3_scale(across, vf_splat(SUBPIXELS)), v3_scale(down, vf_splat(SUBPIXELS)),
                       v3_add(offset, v3_splat(t->pass->rays[2]))};
}

INLINE v3 ray_at(const tile_rays *rays, vf x, vf y) {
    return v3_add(v3_add(v3_scale(rays->across, x), v3_scale(rays->down, y)), rays->middle);
}

#endif
