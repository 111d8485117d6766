#include "hierarchy.h"

#include "base/messages.h"

static const ink thread_inks[] = {ORANGE, SKY_BLUE, GREEN, PURPLE, YELLOW, BLUE, VERMILION, WHITE};

static const struct {
    ink colour;
    const char *meaning;
} tile_fates[TILE_FATE_COUNT] = {
    [EMPTY] = {SLATE, "empty"},
    [SEARCHED_IN_VAIN] = {PURPLE, "searched in vain"},
    [PARTLY_COVERED] = {ORANGE, "partly covered"},
    [INSIDE_A_TRIANGLE] = {SKY_BLUE, "inside one triangle"},
};

static const struct {
    ink colour;
    int size;
    const char *meaning;
} quad_fates[QUAD_FATE_COUNT] = {
    [BLOCK_REJECTED] = {SLATE, ADJ_BLOCK_SIZE, "block rejected"},
    [QUAD_REJECTED] = {GREY, ADJ_QUAD_SIZE, "quad rejected"},
    [TILE_ACCEPTED] = {BLUE, ADJ_TILE_SIZE, "tile accepted whole"},
    [BLOCK_ACCEPTED] = {SKY_BLUE, ADJ_BLOCK_SIZE, "block accepted whole"},
    [QUAD_ACCEPTED] = {GREEN, ADJ_QUAD_SIZE, "quad accepted whole"},
    [QUAD_TESTED] = {ORANGE, ADJ_QUAD_SIZE, "pixels tested one by one"},
};

static void paint_tile(const debug_report *s, const canvas *c, uint32_t tile, ink colour,
                       float opacity) {
    fill_rect(c, tile_rect(s, tile), faded(colour, opacity));
    outline_rect(c, tile_rect(s, tile), faded(colour, 0.6f));
}

/* Two fills would mix into colours of neither legend, so with blocks the tiles are only a grid. */
void paint_tile_fates(const debug_report *s, const canvas *c) {
    for (uint32_t i = 0; i < s->stats.tiles; i++) {
        tile_fate fate = s->tiles[i].fate;
        rect r = tile_rect(s, i);
        if (s->quads)
            outline_rect(c, (rect){r.x, r.y, r.width + 1, r.height + 1}, faded(WHITE, 0.55f));
        else
            paint_tile(s, c, i, tile_fates[fate].colour,
                       fate == EMPTY            ? 0
                       : fate == PARTLY_COVERED ? 0.24f
                                                : 0.42f);
    }
}

void explain_tiles(const debug_report *s, panel *legend) {
    uint32_t counts[TILE_FATE_COUNT] = {0};
    for (uint32_t i = 0; i < s->stats.tiles; i++) counts[s->tiles[i].fate]++;
    if (s->quads) add_key(legend, WHITE, "the grid");
    for (int i = 0; i < TILE_FATE_COUNT; i++)
        add_key(legend, s->quads ? 0 : tile_fates[i].colour, "%s\t%s", tile_fates[i].meaning,
                group_digits(counts[i]).text);
}

void paint_blocks(const debug_report *s, const canvas *c) {
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width; x++) {
            quad_fate fate = s->quads[y / ADJ_QUAD_SIZE * s->quads_across + x / ADJ_QUAD_SIZE];
            if (fate == UNTOUCHED) continue;
            bool seam = x % quad_fates[fate].size == 0 || y % quad_fates[fate].size == 0;
            float opacity = fate <= QUAD_REJECTED ? 0.5f : 0.78f;
            plot(c, x, y, faded(quad_fates[fate].colour, seam ? 0.25f : opacity));
        }
    }
}

void explain_blocks(const debug_report *s, panel *legend) {
    (void)s;
    for (int fate = 1; fate < QUAD_FATE_COUNT; fate++)
        add_key(legend, quad_fates[fate].colour, "%s", quad_fates[fate].meaning);
}

void paint_boxes(const debug_report *s, const canvas *c) {
    for (int y = 0; y < s->height; y++)
        for (int x = 0; x < s->width; x++)
            if (s->boxes.marks[y * s->width + x]) plot(c, x, y, faded(YELLOW, 0.8f));
}

void explain_boxes(const debug_report *s, panel *legend) {
    add_key(legend, YELLOW, "one for each triangle drawn\t%s",
            group_digits(s->stats.triangles_drawn).text);
}

void paint_cost(const debug_report *s, const canvas *c) {
    for (uint32_t i = 0; i < s->stats.tiles; i++)
        paint_tile(s, c, i, ramp(fminf(s->tiles[i].time_ms / s->slow_tile_ms, 1)), 0.62f);
}

void explain_cost(const debug_report *s, panel *legend) {
    add_ramp(legend, "0\t%.0f µs or more", 1000 * s->slow_tile_ms);
}

void paint_threads(const debug_report *s, const canvas *c) {
    for (uint32_t i = 0; i < s->stats.tiles; i++)
        paint_tile(s, c, i, thread_inks[s->tiles[i].thread % COUNT_OF(thread_inks)], 0.4f);
}

void explain_threads(const debug_report *s, panel *legend) {
    uint32_t counts[COUNT_OF(thread_inks)] = {0};
    for (uint32_t i = 0; i < s->stats.tiles; i++) counts[s->tiles[i].thread % COUNT_OF(counts)]++;
    for (uint32_t i = 0; i < s->stats.threads && i < COUNT_OF(counts); i++)
        add_key(legend, thread_inks[i], "thread %u%s\t%u", i,
                i + COUNT_OF(counts) < s->stats.threads ? " and every 8th" : "", counts[i]);
}
