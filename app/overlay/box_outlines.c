#include "box_outlines.h"

#include <stdlib.h>
#include <string.h>

bool begin_box_outlines(box_outlines *o, int width, int height, size_t tile_count) {
    *o = (box_outlines){width, calloc((size_t)width, (size_t)height),
                        calloc(tile_count, sizeof *o->tiles), tile_count};
    return o->marks && o->tiles;
}

void end_box_outlines(box_outlines *o) {
    if (o->tiles)
        for (size_t i = 0; i < o->tile_count; i++) free(o->tiles[i].boxes);
    free(o->tiles);
    free(o->marks);
}

static void mark(const box_outlines *o, rect box) {
    uint8_t *corner = o->marks + (size_t)box.y * (size_t)o->width + box.x;
    for (size_t y = 0; y < (size_t)box.height; y++) {
        uint8_t *row = corner + y * (size_t)o->width;
        if (y == 0 || y + 1 == (size_t)box.height) memset(row, 1, (size_t)box.width);
        row[0] = row[box.width - 1] = 1;
    }
}

static void append_box(box_list *list, rect box) {
    if (list->count == list->capacity) {
        rect *more = realloc(list->boxes, (2 * list->capacity + 16) * sizeof *more);
        if (!more) return;
        *list = (box_list){more, list->count, 2 * list->capacity + 16};
    }
    list->boxes[list->count++] = box;
}

void note_box(const box_outlines *o, const adj_square *box, rect tile) {
    rect whole = {box->x, box->y, box->width, box->height},
         here = clipped_to((canvas){.clip = tile}, whole).clip;
    if (here.width <= 0 || here.height <= 0) return;
    if (here.width == whole.width && here.height == whole.height)
        mark(o, whole);
    else
        append_box(&o->tiles[box->tile], whole);
}

static int compare_boxes(const void *a, const void *b) { return memcmp(a, b, sizeof(rect)); }

/* Every tile that took a triangle has its box, so they are sorted to mark each once. */
void finish_box_outlines(const box_outlines *o) {
    box_list all = {0};
    for (const box_list *list = o->tiles; list < o->tiles + o->tile_count; list++)
        for (size_t i = 0; i < list->count; i++) append_box(&all, list->boxes[i]);
    if (all.count) qsort(all.boxes, all.count, sizeof *all.boxes, compare_boxes);
    for (size_t i = 0; i < all.count; i++)
        if (!i || compare_boxes(&all.boxes[i], &all.boxes[i - 1])) mark(o, all.boxes[i]);
    free(all.boxes);
}
