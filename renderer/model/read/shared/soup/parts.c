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

void take_positions(loader *l, soup *s, const double *numbers, size_t count, bool is_skinned) {
    if (!is_skinned)
        choose_soup_origin(l, s, (const double(*)[3])numbers, count < 256 ? count : 256);
    allocate_values(l, s, POSITION, count);
    for (size_t i = 0; i < 3 * count; i++)
        ((float *)s->values[POSITION])[i] = (float)(numbers[i] - s->origin[i % 3]);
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
    part *p = add_placed_part(l, s->loose_parent);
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
    if (s->corners[NORMAL])
        for (size_t c = 3 * triangle; c < 3 * triangle + 3; c++)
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
    if (!s->keeps_sources) return;
    uint32_t *sources = allocate_temporary(l, vertices, sizeof *sources);
    for (size_t v = 0; v < vertices; v++)
        sources[v] = s->corners[POSITION][w->corner[w->first + v]];
    p->sources = sources;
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

static size_t owner_of(const soup *s, size_t triangle) {
    return s->owners ? s->owners[triangle] : 0;
}

/* A counting sort, which keeps the order of equals. With no `order` it starts from the file's. */
static uint32_t *sort_triangles(loader *l, const soup *s, uint32_t *order,
                                size_t (*key_of)(const soup *s, size_t triangle), size_t keys) {
    uint32_t *starts = allocate_temporary(l, keys + 1, sizeof *starts),
             *sorted = allocate_temporary(l, s->triangle_count, sizeof *sorted);
    for (size_t t = 0; t < s->triangle_count; t++) starts[key_of(s, t) + 1]++;
    for (size_t key = 0; key < keys; key++) starts[key + 1] += starts[key];
    for (size_t i = 0; i < s->triangle_count; i++)
        sorted[starts[key_of(s, order ? order[i] : i)]++] = order ? order[i] : (uint32_t)i;
    if (order) arena_drop(&l->temporary, order);
    return sorted;
}

/* The end of the run of triangles that will be one part. */
static size_t end_of_part(const soup *s, const uint32_t *order, size_t first) {
    size_t end = first + 1, example = order ? order[first] : first, bucket = bucket_of(s, example);
    while (end < s->triangle_count && bucket_of(s, order ? order[end] : end) == bucket &&
           owner_of(s, order ? order[end] : end) == owner_of(s, example))
        end++;
    return end;
}

/* The nodes share one material for each bucket. */
static void give_part(loader *l, const soup *s, size_t triangle, adj_material **materials, node *n,
                      part *p) {
    size_t bucket = bucket_of(s, triangle);
    if (!materials[bucket]) materials[bucket] = material_for(l, s, (uint32_t)(bucket / KINDS));
    p->material = materials[bucket];
    p->material->double_sided = !(bucket & ONE_SIDED);
    if (s->owners) n = s->nodes[s->owners[triangle]];
    if (!n->part_count++) n->parts = p;
}

void add_soup(loader *l, soup *s, node *n) {
    if (!s->triangle_count) return;
    if (s->marks && (s->material_count > 1 || (s->material_count && s->values[UV])))
        mark_twins(l, s);
    if (s->marks) cut_concave_polygons(l, s);
    if (s->smoothing_groups) add_smooth_normals(l, s);
    size_t buckets = KINDS * ((size_t)s->material_count + 1);
    adj_material **materials = allocate_temporary(l, buckets, sizeof(adj_material *));
    welder w = {0};
    uint32_t *order = NULL, part_count = 0;
    if (shares_indices(l, s) && end_of_part(s, NULL, 0) == s->triangle_count) {
        part *p = add_parts(l, 1);
        fill_part(p, s, s->values, s->value_counts[POSITION], s->corners[POSITION],
                  3 * s->triangle_count);
        give_part(l, s, 0, materials, n, p);
    } else {
        order = sort_triangles(l, s, NULL, bucket_of, buckets);
        if (s->owners) order = sort_triangles(l, s, order, owner_of, s->node_count);
        for (size_t first = 0; first < s->triangle_count; first = end_of_part(s, order, first))
            part_count++;
        w = (welder){allocate_temporary(l, s->value_counts[POSITION], sizeof(uint32_t)),
                     allocate_corners(l, s), allocate_corners(l, s), 0, 0};
        part *p = add_parts(l, part_count);
        for (size_t first = 0, end; first < s->triangle_count; first = end, p++) {
            end = end_of_part(s, order, first);
            weld_part(l, s, &w, order + first, end - first, bucket_of(s, order[first]) & FLAT, p);
            give_part(l, s, order[first], materials, n, p);
        }
    }
    const void *spent[] = {w.latest,           w.earlier,      w.corner,          order,
                           s->corners[NORMAL], s->corners[UV], s->corners[COLOUR]};
    if (s->triangle_count > 10000)
        for (size_t i = 0; i < COUNT_OF(spent); i++)
            if (spent[i]) arena_drop(&l->temporary, spent[i]);
}
