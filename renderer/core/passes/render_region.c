#include "render_region.h"

#include "core/pipeline/jobs.h"
#include "core/pipeline/run_pass.h"
#include "views.h"

#include <string.h>

typedef float texel __attribute__((vector_size(16), aligned(4)));

bool adj_plan_region(buffer *memory, pass view, region_plan *out) {
    /* All the levels come to 4/3 of the first, and each may round up. */
    size_t spare = 2 * MAX_RENDER_TEXTURE_LEVELS;
    size_t texels = ((size_t)view.width + spare) * ((size_t)view.height + spare) * 3 / 2;
    size_t part_bytes = view.tile_count * sizeof(tile_part);
    if (!buffer_reserve(memory, texels * sizeof(texel) + part_bytes + sizeof(box), 0)) return false;
    *out =
        (region_plan){.view = view,
                      .texture = {.texels = memory->data, .region = {INT32_MAX, INT32_MAX, -1, -1}},
                      .parts = memset((texel *)memory->data + texels, 0, part_bytes)};
    out->region_before = (box *)(void *)(out->parts + view.tile_count);
    out->texture.texels_per_unit = adj_make_projector(&view, out->texture.to_map);
    return true;
}

static box whole_squares(box b, int32_t side) {
    return (box){b.left & -side, b.top & -side, b.right | (side - 1), b.bottom | (side - 1)};
}

void adj_want_pixels(region_plan *plan, box pixels, float near_limit) {
    box *all = &plan->texture.region;
    /* A tile that may be kept is drawn whole, since a later frame may want more of it. */
    pixels = clip_box(whole_squares(pixels, plan->view.type->can_be_kept ? TILE : QUAD),
                      screen_box(&plan->view));
    if (box_empty(pixels)) return;
    for (int32_t row = pixels.top / TILE; row <= pixels.bottom / TILE; row++) {
        for (int32_t column = pixels.left / TILE; column <= pixels.right / TILE; column++) {
            tile_part *part = &plan->parts[row * plan->view.tiles_across + column];
            box here = clip_box(pixels, (box){column * TILE, row * TILE, column * TILE + TILE - 1,
                                              row * TILE + TILE - 1});
            *part = (tile_part){part->near_limit > 0 ? join_boxes(part->pixels, here) : here,
                                max_f(part->near_limit, near_limit)};
        }
    }
    *all = join_boxes(*all, clip_box(whole_squares(pixels, TILE), screen_box(&plan->view)));
}

/* Makes rows of the map's last level from the one before, under a tent four texels wide. */
static void shrink_rows(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const render_texture *m = context;
    int32_t level = m->levels - 1, width = m->width[level - 1], height = m->height[level - 1];
    for (int32_t y = (int32_t)job * ROWS_PER_JOB;
         y < min_i((int32_t)(job + 1) * ROWS_PER_JOB, m->height[level]); y++) {
        const texel *rows[4];
        for (int32_t k = 0; k < 4; k++)
            rows[k] = (texel *)m->texels + m->start[level - 1] +
                      max_i(min_i(2 * y + k - 1, height - 1), 0) * width;
        texel *out = (texel *)m->texels + m->start[level] + y * m->width[level], before = {0};
        for (int32_t x = -1; x < m->width[level]; x++) {
            texel columns[2];
            for (int32_t k = 0; k < 2; k++) {
                int32_t at = max_i(min_i(2 * x + 1 + k, width - 1), 0);
                columns[k] = rows[0][at] + rows[3][at] + 3 * (rows[1][at] + rows[2][at]);
            }
            if (x >= 0) out[x] = (before + 3 * columns[0] + columns[1]) * (1.0f / 64);
            before = columns[0] + 3 * columns[1];
        }
    }
}

/* Lays a tent three texels wide over `count` lines side by side, in place. */
static void smooth_lines(texel *first, int32_t count, ptrdiff_t between, int32_t length,
                         ptrdiff_t along) {
    texel before[ROWS_PER_JOB];
    for (int32_t k = 0; k < count; k++) before[k] = first[k * between];
    for (int32_t i = 0; i < length; i++, first += along) {
        ptrdiff_t next = i + 1 < length ? along : 0;
        for (int32_t k = 0; k < count; k++) {
            texel *at = first + k * between, here = *at;
            *at = ((before[k] + at[next]) + (here + here)) * 0.25f;
            before[k] = here;
        }
    }
}

static void smooth_rows(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const render_texture *m = context;
    int32_t first = (int32_t)job * ROWS_PER_JOB, width = m->width[0];
    for (int32_t y = first; y < min_i(first + ROWS_PER_JOB, m->height[0]); y++)
        smooth_lines((texel *)m->texels + y * width, 1, 0, width, 1);
}

static void smooth_columns(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const render_texture *m = context;
    int32_t first = (int32_t)job * ROWS_PER_JOB, width = m->width[0];
    smooth_lines((texel *)m->texels + first, min_i(width - first, ROWS_PER_JOB), 1, m->height[0],
                 width);
}

/* A level's own blur is about half its texel, and a lookup blends two levels. */
static bool needs_another_level(const render_texture *m, float blur) {
    return m->levels < MAX_RENDER_TEXTURE_LEVELS && (float)(1 << m->levels) < 4 * blur + 1.75f;
}

static void add_level(render_texture *m) {
    int32_t level = m->levels++;
    m->start[level] = m->start[level - 1] + m->width[level - 1] * m->height[level - 1];
    m->width[level] = max_i((m->width[level - 1] + 1) / 2, 2);
    m->height[level] = max_i((m->height[level - 1] + 1) / 2, 2);
}

adj_status adj_draw_region(const pass_context *c, region_plan *plan, render_texture *out) {
    render_texture *m = &plan->texture;
    if (plan->view.kept_tiles && memcmp(plan->region_before, &m->region, sizeof m->region) != 0)
        plan->view.kept_tiles = NULL;
    *plan->region_before = m->region;
    if (box_empty(m->region)) return ADJ_OK;
    m->width[0] = m->region.right + 1 - m->region.left;
    m->height[0] = m->region.bottom + 1 - m->region.top;
    if (m->width[0] < 2 || m->height[0] < 2) return ADJ_OK;
    for (int i = 0; i < 4; i++) {
        m->to_map[0][i] -= (float)m->region.left * m->to_map[3][i];
        m->to_map[1][i] -= (float)m->region.top * m->to_map[3][i];
    }
    m->levels = 1;
    *out = *m;
    plan->view.tile_parts = plan->parts;
    adj_status status =
        c->keeping == KEEPS_ALL ? ADJ_OK : adj_run_pass(c->renderer, &plan->view, NULL);
    if (status != ADJ_OK) return status;
    if (plan->is_enlarged) {
        assert(!plan->view.type->can_be_kept);
        adj_run_jobs(c->renderer, "smooth", divide_up((uint32_t)m->height[0], ROWS_PER_JOB),
                     smooth_rows, out);
        adj_run_jobs(c->renderer, "smooth", divide_up((uint32_t)m->width[0], ROWS_PER_JOB),
                     smooth_columns, out);
    }
    while (needs_another_level(out, plan->blur)) {
        add_level(out);
        uint32_t bands = divide_up((uint32_t)out->height[out->levels - 1], ROWS_PER_JOB);
        if (c->keeping != KEEPS_ALL) adj_run_jobs(c->renderer, "mipmap", bands, shrink_rows, out);
    }
    return ADJ_OK;
}
