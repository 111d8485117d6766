#include "found_pixels.h"

#include <stdlib.h>
#include <string.h>

/* One triangle may draw each pixel this many times, before it is taken to be in an endless loop. */
enum { MOST_REPEATS = 8 };

typedef struct found_triangle {
    uint64_t serial;
    adj_found_pixel *pixels; /* tile by tile */
    uint32_t *tile_ends;     /* for the tiles from `first_tile` to `last_tile` */
    uint32_t first_tile, last_tile;
    bool is_taken, is_clipped;
} found_triangle;

static _Noreturn void give_up(const found_pixels *all, const char *cause) {
    snprintf(all->problem->text, sizeof all->problem->text, "%s", cause);
    end_guarded_work();
}

static void *needed(const found_pixels *all, void *memory) {
    if (!memory) give_up(all, "there is no memory for all the pixels that it draws");
    return memory;
}

static void keep_pixel(screen *s, int x, int y, const float weights[3], float depth) {
    found_pixels *all = (found_pixels *)s;
    if (x < 0 || y < 0 || x >= s->width || y >= s->height) return;
    if (all->pixel_count == all->pixel_capacity) {
        if (all->pixel_count > MOST_REPEATS * (size_t)s->width * (size_t)s->height)
            give_up(
                all,
                "it draws one triangle's pixels over and over, so it may be in an endless loop");
        all->pixel_capacity = 2 * all->pixel_capacity + 4096;
        all->pixels = needed(all, realloc(all->pixels, all->pixel_capacity * sizeof *all->pixels));
    }
    all->pixels[all->pixel_count++] =
        (adj_found_pixel){x, y, {weights[0], weights[1], weights[2]}, depth};
}

static uint32_t tile_of(const found_pixels *all, const adj_found_pixel *p) {
    int across = (all->screen.width + ADJ_TILE_SIZE - 1) / ADJ_TILE_SIZE;
    return (uint32_t)(p->y / ADJ_TILE_SIZE * across + p->x / ADJ_TILE_SIZE);
}

/* A counting sort. */
static void sort_into_tiles(const found_pixels *all, found_triangle *out) {
    const adj_found_pixel *end = all->pixels + all->pixel_count;
    out->first_tile = UINT32_MAX;
    for (const adj_found_pixel *p = all->pixels; p < end; p++) {
        if (tile_of(all, p) < out->first_tile) out->first_tile = tile_of(all, p);
        if (tile_of(all, p) > out->last_tile) out->last_tile = tile_of(all, p);
    }
    if (!all->pixel_count) return;
    uint32_t tiles = out->last_tile - out->first_tile + 1,
             *starts = needed(all, calloc(tiles + 1, sizeof *starts));
    out->pixels = needed(all, malloc(all->pixel_count * sizeof *out->pixels));
    for (const adj_found_pixel *p = all->pixels; p < end; p++)
        starts[tile_of(all, p) - out->first_tile + 1]++;
    for (uint32_t i = 1; i < tiles; i++) starts[i] += starts[i - 1];
    for (const adj_found_pixel *p = all->pixels; p < end; p++)
        out->pixels[starts[tile_of(all, p) - out->first_tile]++] = *p;
    out->tile_ends = starts;
}

static void run_rasterizer(found_pixels *all, const adj_triangle_in_tile *given,
                           found_triangle *out) {
    triangle t = {.plane_count = (int)given->plane_count};
    _Static_assert(sizeof t.vertices == sizeof given->vertices, "they are laid out alike");
    memcpy(t.vertices, given->vertices, sizeof t.vertices);
    memcpy(t.distances, given->distances, sizeof t.distances);
    all->screen.draw = keep_pixel;
    all->pixel_count = 0;
    double start_s = clock_s();
    all->calls->begun++;
    all->rasterize(&t, &all->screen);
    all->calls->ended++;
    all->seconds += clock_s() - start_s;
    *out =
        (found_triangle){given->serial, .is_taken = true, .is_clipped = all->screen.clips_itself};
    sort_into_tiles(all, out);
}

static found_triangle *place_of(found_triangle *table, size_t capacity, uint64_t serial) {
    size_t i = (size_t)(serial * 0x9e3779b97f4a7c15U >> 32) % capacity;
    while (table[i].is_taken && table[i].serial != serial) i = (i + 1) % capacity;
    return &table[i];
}

static void make_room(found_pixels *all) {
    if (2 * all->triangle_count < all->capacity) return;
    size_t capacity = 4 * all->capacity + 1021;
    found_triangle *table = needed(all, calloc(capacity, sizeof *table));
    for (size_t i = 0; i < all->capacity; i++)
        if (all->triangles[i].is_taken)
            *place_of(table, capacity, all->triangles[i].serial) = all->triangles[i];
    free(all->triangles);
    all->triangles = table;
    all->capacity = capacity;
}

void give_found_pixels(found_pixels *all, adj_triangle_in_tile *t) {
    take_turn_to_call();
    make_room(all);
    found_triangle *place = place_of(all->triangles, all->capacity, t->serial);
    all->triangle_count += !place->is_taken;
    if (!place->is_taken) run_rasterizer(all, t, place);
    found_triangle found = *place;
    end_turn_to_call();
    if (t->tile < found.first_tile || t->tile > found.last_tile) return;
    uint32_t index = t->tile - found.first_tile, start = index ? found.tile_ends[index - 1] : 0;
    t->pixels = found.pixels + start;
    t->pixel_count = found.tile_ends[index] - start;
    t->is_clipped = found.is_clipped;
}
