#include "finishes.h"

#include "noise.h"

enum { MASK = FINISH_SIZE - 1 };

typedef struct texel {
    float mix, shade, height, roughness, alpha; /* the height is in texels */
} texel;

/* One texel's place: in its cell from -0.5 to 0.5, and which cell that is, as a number below 1. */
typedef struct place_in_cell {
    float x, y, lot;
} place_in_cell;

void make_noise_sheet(noise_sheet out) {
    for (uint32_t y = 0; y < FINISH_SIZE; y++)
        for (uint32_t x = 0; x < FINISH_SIZE; x++)
            out[y][x] = (uint8_t)(255 * fractal_noise((float)x / FINISH_SIZE,
                                                      (float)y / FINISH_SIZE, 8, 5));
}

static float noise_at(const uint8_t *noise, uint32_t x, uint32_t y) {
    return (float)noise[(y & MASK) * FINISH_SIZE + (x & MASK)] * (1.0f / 255);
}

static place_in_cell find_cell(uint32_t x, uint32_t y, uint32_t columns, uint32_t rows,
                               bool staggered) {
    uint32_t row = y * rows / FINISH_SIZE,
             across = x * columns + (staggered ? row * FINISH_SIZE / 2 : 0);
    return (place_in_cell){(float)(across & MASK) / FINISH_SIZE - 0.5f,
                           (float)(y * rows & MASK) / FINISH_SIZE - 0.5f,
                           random_unit((across / FINISH_SIZE & (columns - 1)) + 256 * row)};
}

/* Blocks with sunken joints, `length` times as long as they are high. */
static texel lay_blocks(const finish *f, uint32_t x, uint32_t y, uint32_t length, float grain) {
    place_in_cell c = find_cell(x, y, f->cells / length, f->cells, length > 1);
    float from_joint = glm_min((0.5f - fabsf(c.x)) * (float)length, 0.5f - fabsf(c.y)) *
                       FINISH_SIZE / (float)f->cells;
    float face = ease(0.5f, 5, from_joint + 3 * (grain - 0.5f));
    bool odd = (x * f->cells ^ y * f->cells) & FINISH_SIZE;
    return (texel){length > 1 ? c.lot
                   : odd      ? 1
                              : 0.2f * c.lot,
                   (0.6f + 0.4f * face) * (0.8f + 0.35f * grain),
                   3 * face + 5 * f->roughness * grain, 0.5f * (1 - face) + 0.3f * (grain - 0.5f),
                   1};
}

static texel grow_leaf(const finish *f, uint32_t x, uint32_t y, float grain) {
    place_in_cell c = find_cell(x, y, f->cells, f->cells, true);
    float lean = 1.6f * (c.lot - 0.5f), across = fabsf(c.x + lean * c.y), along = 2.1f * c.y;
    float rim = 0.4f * (1 - along * along) * (1 + 0.3f * along) - across,
          rib = ease(0.025f, 0, across);
    return (texel){0.6f * c.lot + 0.4f * rib, 0.75f + 0.5f * grain, 60 * across * (1 - across), 0,
                   ease(-0.01f, 0.01f, glm_min(rim, 0.48f - fabsf(c.x)))};
}

static texel find_texel(const finish *f, const uint8_t *noise, uint32_t x, uint32_t y) {
    float cloud = noise_at(noise, x, y), grain = noise_at(noise, 4 * x + 311, 4 * y);
    switch (f->pattern) {
    case PLASTER:
        return (texel){ease(0.3f, 0.7f, cloud), 0.92f + 0.16f * grain, 6 * grain,
                       0.2f * (grain - 0.5f), 1};
    case MARBLE: {
        float vein = ease(
            0.12f, 0,
            fabsf((float)(((x + y) * f->cells + (uint32_t)(2700 * cloud)) & MASK) / FINISH_SIZE -
                  0.5f));
        return (texel){0.7f * vein + 0.3f * cloud, 1, 1.5f * grain, 0.2f * vein, 1};
    }
    case BRICKS: return lay_blocks(f, x, y, 2, grain);
    case TILES: return lay_blocks(f, x, y, 1, (cloud + grain) / 2);
    case PLANKS: return lay_blocks(f, x, y, 8, noise_at(noise, x, 16 * y));
    case CLOTH: {
        place_in_cell c = find_cell(x, y, f->cells, f->cells, true),
                      thread = find_cell(x, y, 128, 128, true);
        float motif = ease(0.035f, 0.02f, fabsf(fabsf(c.x) + fabsf(c.y) - 0.36f)) +
                      ease(0.1f, 0.08f, fabsf(c.x) + fabsf(c.y));
        return (texel){motif, 0.85f + 0.2f * thread.lot,
                       motif - 3 * (thread.x * thread.x + thread.y * thread.y), -0.4f * motif, 1};
    }
    case BEATEN: {
        place_in_cell c = find_cell(x, y, f->cells, f->cells, true);
        return (texel){ease(0.5f, 0.75f, cloud), 1, 5 * glm_min(c.x * c.x + c.y * c.y, 0.25f),
                       0.4f * ease(0.5f, 0.75f, cloud), 1};
    }
    default: return grow_leaf(f, x, y, grain);
    }
}

static uint8_t to_byte(float x) { return (uint8_t)(glm_clamp_zo(x) * 255 + 0.5f); }

/* A normal comes from the heights to the left and above, so the last row and column go first. */
void paint_finish(const finish *f, const uint8_t *noise, finish_maps out) {
    float above[FINISH_SIZE];
    for (uint32_t x = 0; x < FINISH_SIZE; x++) above[x] = find_texel(f, noise, x, MASK).height;
    for (uint32_t y = 0; y < FINISH_SIZE; y++) {
        float left = find_texel(f, noise, MASK, y).height;
        for (uint32_t x = 0; x < FINISH_SIZE; x++) {
            texel t = find_texel(f, noise, x, y);
            vec3 normal = {left - t.height, t.height - above[x], 1};
            glm_vec3_divs(normal, glm_vec3_norm(normal), normal);
            left = above[x] = t.height;
            const vec3 data = {1, f->roughness + t.roughness, f->metallic};
            for (int c = 0; c < 3; c++) {
                out[0][y][x][c] =
                    to_byte(glm_lerp(f->colours[0][c], f->colours[1][c], t.mix) * t.shade);
                out[1][y][x][c] = to_byte(0.5f + 0.5f * normal[c]);
                out[2][y][x][c] = to_byte(data[c]);
            }
            out[0][y][x][3] = to_byte(t.alpha);
            out[1][y][x][3] = out[2][y][x][3] = 255;
        }
    }
}
