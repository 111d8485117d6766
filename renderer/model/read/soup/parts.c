#include "parts.h"

#include "repairs.h"

#include <stdlib.h>
#include <string.h>

/* A vertex is looked for among this many that share its position, so a hub costs no more. */
enum { LONGEST_SEARCH = 16 };

/* The triangles of a material are sorted again by these. */
enum { ONE_SIDED = 1, FLAT = 2, KINDS = 4 };

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* By the middle half of the sample, for scans often have a stray point at zero. */
void choose_soup_origin(loader *l, soup *s, const double (*sample)[3], size_t count) {
    double *sorted = allocate_temporary(l, count + 1, sizeof *sorted), middle[3], size = 0,
           distance = 0;
    for (int k = 0; k < 3; k++) {
        size_t n = 0;
        for (size_t i = 0; i < count; i++)
            if (isfinite(sample[i][k])) sorted[n++] = sample[i][k];
        if (!n) return;
        qsort(sorted, n, sizeof *sorted, ascending);
        middle[k] = sorted[n / 2];
        size += sorted[n - 1 - n / 5] - sorted[n / 5];
        distance += fabs(middle[k]);
    }
    if (distance > 256 * size && distance > 1000) memcpy(s->origin, middle, sizeof middle);
}

void allocate_values(loader *l, soup *s, attribute a, size_t count) {
    if (count > MAX_PART_CORNERS)
        refuse(l, "it has more than the limit of %d vertices", MAX_PART_CORNERS);
    s->values[a] = count ? allocate_temporary(l, count, attribute_bytes(a)) : NULL;
    s->value_counts[a] = count;
}

uint32_t *allocate_corners(loader *l, const soup *s) {
    return allocate_temporary(l, s->triangle_count, 3 * sizeof(uint32_t));
}

void allocate_triangles(loader *l, soup *s, size_t count) {
    if (count > MAX_PART_CORNERS / 3)
        refuse(l, "it has more than the limit of %d triangles", MAX_PART_CORNERS / 3);
    s->triangle_count = count;
    s->corners[POSITION] = allocate_corners(l, s);
}

static adj_material *material_for(loader *l, const soup *s, uint32_t index) {
    return s->make_material ? s->make_material(s->context, index)
                            : add_default_material(l, s->values[COLOUR] != NULL);
}

static void fill_part(part *p, const soup *s, void *const values[ATTRIBUTES], size_t vertices,
                      const uint32_t *indices, size_t count) {
    p->geometry = (adj_mesh_desc){.positions = values[POSITION],
                                  .normals = values[NORMAL],
                                  .uvs = {values[UV]},
                                  .srgb_colours = values[COLOUR],
                                  .vertex_count = (uint32_t)vertices,
                                  .indices = indices,
                                  .index_count = indices ? (uint32_t)count : 0};
    memcpy(p->centre, s->origin, sizeof p->centre);
}

static bool follows_position(const soup *s, attribute a) {
    return !s->corners[a] && s->value_counts[a] >= s->value_counts[POSITION];
}

void add_loose_part(loader *l, const soup *s, adj_topology topology, const uint32_t *indices,
                    size_t count, uint32_t material) {
    if (!count) return;
    void *values[ATTRIBUTES];
    for (attribute a = 0; a < ATTRIBUTES; a++)
        values[a] = a == POSITION || follows_position(s, a) ? s->values[a] : NULL;
    part *p = add_placed_part(l, NULL);
    fill_part(p, s, values, s->value_counts[POSITION], indices, count);
    p->geometry.topology = topology;
    p->material = material_for(l, s, material);
}

static const void *corner_value(const soup *s, attribute a, size_t corner) {
    static const float zeros[3];
    uint32_t index = (s->corners[a] ? s->corners[a] : s->corners[POSITION])[corner];
    if (index >= s->value_counts[a]) return a == COLOUR ? (const void *)"\xff\xff\xff\xff" : zeros;
    return (const char *)s->values[a] + index * attribute_bytes(a);
}

static size_t bucket_of(const soup *s, size_t triangle) {
    bool flat = !s->values[NORMAL];
    for (size_t c = 3 * triangle; c < 3 * triangle + 3 && s->corners[NORMAL]; c++)
        flat |= s->corners[NORMAL][c] == ADJ_NONE;
    return (s->materials ? (size_t)s->materials[triangle] * KINDS : 0) + (flat ? FLAT : 0) +
           (s->marks && s->marks[triangle] & HAS_TWIN ? ONE_SIDED : 0);
}

/* Makes one vertex of the corners that agree in everything. */
typedef struct welder {
    uint32_t *latest;           /* for each position, one more than its newest vertex */
    uint32_t *earlier, *corner; /* for each vertex: the same for the one before, and its source */
    uint32_t first, count;      /* the vertices of this part, and of all parts so far */
} welder;

static uint32_t weld_corner(welder *w, const soup *s, size_t corner) {
    uint32_t *latest = &w->latest[s->corners[POSITION][corner]];
    for (uint32_t v = *latest, tries = 0; v > w->first && tries < LONGEST_SEARCH;
         v = w->earlier[v - 1], tries++) {
        bool same = true;
        for (attribute a = NORMAL; a < ATTRIBUTES && same; a++) {
            uint32_t other = w->corner[v - 1];
            same =
                !s->corners[a] || s->corners[a][corner] == s->corners[a][other] ||
                !memcmp(corner_value(s, a, corner), corner_value(s, a, other), attribute_bytes(a));
        }
        if (same) return v - 1 - w->first;
    }
    w->earlier[w->count] = *latest;
    w->corner[w->count] = (uint32_t)corner;
    *latest = ++w->count;
    return w->count - 1 - w->first;
}

static void weld_part(loader *l, const soup *s, welder *w, const uint32_t *triangles, size_t count,
                      bool flat, part *p) {
    uint32_t *indices = allocate_temporary(l, count, 3 * sizeof *indices);
    w->first = w->count;
    for (size_t c = 0; c < 3 * count; c++)
        indices[c] = weld_corner(w, s, 3 * (size_t)triangles[c / 3] + c % 3);
    size_t vertices = w->count - w->first;
    void *values[ATTRIBUTES] = {0};
    for (attribute a = 0; a < ATTRIBUTES; a++) {
        if (!s->values[a] || (a == NORMAL && flat)) continue;
        size_t size = attribute_bytes(a);
        values[a] = allocate_temporary(l, vertices, size);
        for (size_t v = 0; v < vertices; v++)
            memcpy((char *)values[a] + v * size, corner_value(s, a, w->corner[w->first + v]), size);
    }
    fill_part(p, s, values, vertices, indices, 3 * count);
}

/* Most large files give a corner the same index in every list, and need no welding. */
static bool shares_indices(loader *l, soup *s) {
    bool all = true;
    for (attribute a = NORMAL; a < ATTRIBUTES; a++) {
        if (s->corners[a] && !memcmp(s->corners[a], s->corners[POSITION],
                                     3 * s->triangle_count * sizeof(uint32_t))) {
            arena_drop(&l->temporary, s->corners[a]);
            s->corners[a] = NULL;
        }
        all &= !s->values[a] || follows_position(s, a);
    }
    return all;
}

/* A counting sort. Afterwards each bucket's count is where it ends. */
static uint32_t *sort_by_bucket(loader *l, const soup *s, uint32_t *counts, size_t buckets) {
    uint32_t *order = allocate_temporary(l, s->triangle_count, sizeof *order), start = 0;
    for (size_t b = 0; b < buckets; b++) {
        start += counts[b];
        counts[b] = start - counts[b];
    }
    for (size_t t = 0; t < s->triangle_count; t++) order[counts[bucket_of(s, t)]++] = (uint32_t)t;
    return order;
}

void add_soup(loader *l, soup *s, node *n) {
    if (!s->triangle_count) return;
    if (s->marks && (s->material_count > 1 || (s->material_count && s->values[UV])))
        mark_twins(l, s);
    if (s->marks) cut_concave_polygons(l, s);
    if (s->smoothing_groups) add_smooth_normals(l, s);
    bool shared = shares_indices(l, s);
    size_t buckets = KINDS * ((size_t)s->material_count + 1);
    uint32_t *counts = allocate_temporary(l, buckets, sizeof *counts);
    for (size_t t = 0; t < s->triangle_count; t++) n->part_count += !counts[bucket_of(s, t)]++;
    part *p = n->parts = add_parts(l, n->part_count);

    bool whole = shared && n->part_count == 1;
    uint32_t *order = whole ? NULL : sort_by_bucket(l, s, counts, buckets);
    welder w = {0};
    if (whole)
        fill_part(p, s, s->values, s->value_counts[POSITION], s->corners[POSITION],
                  3 * s->triangle_count);
    else
        w = (welder){allocate_temporary(l, s->value_counts[POSITION], sizeof(uint32_t)),
                     allocate_corners(l, s), allocate_corners(l, s), 0, 0};
    for (size_t b = 0, start = 0; b < buckets; b++) {
        if (counts[b] <= start) continue;
        if (!whole) weld_part(l, s, &w, order + start, counts[b] - start, b & FLAT, p);
        p->material = material_for(l, s, (uint32_t)(b / KINDS));
        p++->material->double_sided = !(b & ONE_SIDED);
        start = counts[b];
    }
    const void *spent[] = {w.latest,           w.earlier,      w.corner,          order,
                           s->corners[NORMAL], s->corners[UV], s->corners[COLOUR]};
    for (size_t i = 0; i < COUNT_OF(spent) && s->triangle_count > 10000; i++)
        if (spent[i]) arena_drop(&l->temporary, spent[i]);
}
