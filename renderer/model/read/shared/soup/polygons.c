#include "polygons.h"

#include "parts.h"

#include <assert.h>

static void add_index(loader *l, list *to, uint32_t index) {
    *(uint32_t *)append(l, to, sizeof index) = index;
}

void add_polygon(loader *l, polygon_list *to, const polygon_corner *corners, size_t count,
                 uint32_t material) {
    if (count == 2)
        for (size_t i = 0; i < 2; i++) add_index(l, &to->line_ends, corners[i].indices[POSITION]);
    if (count == 2) to->line_material = material;
    for (size_t last = 2; last < count; last++) {
        const size_t fan[] = {0, last - 1, last};
        for (attribute a = 0; a < ATTRIBUTES; a++)
            for (int k = 0; k < 3; k++) add_index(l, &to->corners[a], corners[fan[k]].indices[a]);
        *(uint8_t *)append(l, &to->marks, 1) = last > 2 ? JOINS_FAN : 0;
        add_index(l, &to->materials, material);
    }
}

void add_polygons(loader *l, const polygon_list *polygons, soup *s, node *n) {
    assert(polygons->corners[POSITION].count == 3 * polygons->marks.count);
    if (polygons->marks.count > MAX_PART_CORNERS / 3)
        refuse(l, "it has more than the limit of %d triangles", MAX_PART_CORNERS / 3);
    s->triangle_count = polygons->marks.count;
    s->marks = polygons->marks.items;
    s->materials = polygons->materials.items;
    s->loose_parent = n;
    for (attribute a = 0; a < ATTRIBUTES; a++)
        s->corners[a] = s->values[a] ? polygons->corners[a].items : NULL;
    soup positions_only = *s;
    for (attribute a = NORMAL; a < ATTRIBUTES; a++) positions_only.values[a] = NULL;
    add_loose_part(l, &positions_only, ADJ_LINES, polygons->line_ends.items,
                   polygons->line_ends.count, polygons->line_material);
    add_soup(l, s, n);
}
