#include "subdivision.h"

#include "model/read/shared/soup/parts.h"
#include "slicers.h"

#include <stdlib.h>
#include <string.h>

/* Over 32 levels the two gradients differ by at most 5. A large mesh's triangles are too small to
 * show it. */
enum { WIDEST_GRADIENT = 32, MOST_FOR_GRADIENTS = 20000, MAX_DEPTH = 24 };

typedef struct corner {
    uint32_t vertex;
    uint8_t colour[4];
    vec2 uv;
} corner;

typedef struct piece {
    corner corners[3];
    uint32_t material;
} piece;

typedef struct cutter {
    loader *loader;
    brushwork paint;
    list positions, pieces;
    name_table middles; /* of the sides that have been split, as the numbers of their vertices */
    const char *code, *code_end;
} cutter;

/* With `create` false, its vertex is ADJ_NONE unless that side has been split before. */
static corner middle_of(cutter *c, corner a, corner b, bool create) {
    char key[24];
    snprintf(key, sizeof key, "%x %x", a.vertex < b.vertex ? a.vertex : b.vertex,
             a.vertex < b.vertex ? b.vertex : a.vertex);
    uint32_t *known = find_named(&c->middles, key);
    if (!known && create) {
        spend(c->loader, 1, 256);
        *named(c->loader, &c->middles, key) = known =
            allocate_temporary(c->loader, 1, sizeof *known);
        *known = (uint32_t)c->positions.count;
        float *added = append(c->loader, &c->positions, sizeof(vec3));
        glm_vec3_center(((vec3 *)c->positions.items)[a.vertex],
                        ((vec3 *)c->positions.items)[b.vertex], added);
    }
    corner middle = {known ? *known : ADJ_NONE,
                     .uv = {(a.uv[0] + b.uv[0]) / 2, (a.uv[1] + b.uv[1]) / 2}};
    for (int k = 0; k < 4; k++) middle.colour[k] = (uint8_t)((a.colour[k] + b.colour[k] + 1) / 2);
    return middle;
}

/* As the slicers split it: `splits` sides, starting from corner `first`. That makes one more piece.
 */
static void split(cutter *c, piece whole, unsigned splits, unsigned first, piece out[4]) {
    /* Corners are 0 to 2, and the middles of the sides after them are 3 to 5. */
    static const uint8_t layouts[3][4][3] = {{{0, 1, 4}, {4, 2, 0}},
                                             {{0, 3, 5}, {3, 1, 5}, {1, 2, 5}},
                                             {{0, 3, 5}, {3, 1, 4}, {4, 2, 5}, {3, 4, 5}}};
    corner points[6];
    for (unsigned k = 0; k < 3; k++) points[k] = whole.corners[(first + k) % 3];
    for (unsigned k = 0; k < 3; k++)
        points[3 + k] = splits == 3 || (k == 1) == (splits == 1)
                            ? middle_of(c, points[k], points[(k + 1) % 3], true)
                            : points[k];
    for (unsigned i = 0; i <= splits; i++) {
        const uint8_t *chosen = layouts[splits - 1][i];
        out[i] = (piece){{points[chosen[0]], points[chosen[1]], points[chosen[2]]}, whole.material};
    }
}

static bool has_wide_gradient(const piece *p) {
    for (int i = 0; i < 9; i++)
        if (abs(p->corners[i / 3].colour[i % 3] - p->corners[(i / 3 + 1) % 3].colour[i % 3]) >
            WIDEST_GRADIENT)
            return true;
    return false;
}

static void add_piece(cutter *c, piece p, bool follows_gradient) {
    piece parts[4];
    if (!follows_gradient || !has_wide_gradient(&p)) {
        *(piece *)append(c->loader, &c->pieces, sizeof p) = p;
        return;
    }
    split(c, p, 3, 0, parts);
    for (int i = 0; i < 4; i++) add_piece(c, parts[i], true);
}

static unsigned take_digit(const char *start, const char **end) {
    if (*end == start) return 0;
    unsigned c = (unsigned char)*--*end;
    return (c > '9' ? c + 9 : c) & 15;
}

/* A code is a tree in hexadecimal digits, read from the last. A digit's low two bits count the
 * sides that are split, and its high two then name the corner to start from. If none is split they
 * are the extruder, and 3 means that the next digit is to be added. */
static uint32_t take_extruder(unsigned digit, const char *start, const char **end) {
    return digit >> 2 == 3 ? 3 + take_digit(start, end) : digit >> 2;
}

uint32_t plain_extruder(const char *code) {
    const char *end = code ? code + strlen(code) : NULL;
    unsigned digit = take_digit(code, &end);
    return digit & 3 ? 0 : take_extruder(digit, code, &end);
}

/* A piece's children follow it, last first. */
static void follow_brush(cutter *c, piece p, int depth) {
    unsigned digit = take_digit(c->code, &c->code_end), splits = digit & 3;
    if (splits && depth < MAX_DEPTH) {
        piece parts[4];
        split(c, p, splits, (digit >> 2) % 3, parts);
        for (unsigned i = splits + 1; i--;) follow_brush(c, parts[i], depth + 1);
        return;
    }
    uint32_t extruder = splits ? 0 : take_extruder(digit, c->code, &c->code_end);
    if (extruder && extruder <= MAX_FILAMENTS && c->paint.filaments[extruder][3])
        for (int k = 0; k < 3; k++) memcpy(p.corners[k].colour, c->paint.filaments[extruder], 3);
    add_piece(c, p, false);
}

/* A piece is cut again wherever a neighbour has split its side, or there would be a crack. */
static void add_joined(cutter *c, piece p, int depth) {
    if (depth < 3 * MAX_DEPTH) {
        for (unsigned k = 0; k < 3; k++) {
            corner from = p.corners[(k + 1) % 3], to = p.corners[(k + 2) % 3];
            if (from.vertex == to.vertex || middle_of(c, from, to, false).vertex == ADJ_NONE)
                continue;
            piece halves[4];
            split(c, p, 1, k, halves);
            add_joined(c, halves[0], depth + 1);
            add_joined(c, halves[1], depth + 1);
            return;
        }
    }
    add_piece(c, p, false);
}

static piece piece_of(const soup *s, size_t triangle) {
    piece p = {.material = s->materials[triangle]};
    for (size_t k = 0, at = 3 * triangle; k < 3; k++, at++) {
        p.corners[k].vertex = s->corners[POSITION][at];
        memcpy(p.corners[k].colour, (uint8_t *)s->values[COLOUR] + 4 * at, 4);
        if (s->values[UV]) glm_vec2_copy(((vec2 *)s->values[UV])[at], p.corners[k].uv);
    }
    return p;
}

static void refill_soup(const cutter *c, soup *s) {
    loader *l = c->loader;
    s->values[POSITION] = c->positions.items;
    s->value_counts[POSITION] = c->positions.count;
    allocate_triangles(l, s, c->pieces.count);
    s->materials = allocate_temporary(l, s->triangle_count, sizeof *s->materials);
    for (attribute a = UV; a <= COLOUR; a++) {
        if (!s->values[a]) continue;
        allocate_values(l, s, a, 3 * s->triangle_count);
        s->corners[a] = allocate_corners(l, s);
    }
    for (uint32_t at = 0; at < 3 * s->triangle_count; at++) {
        piece *p = (piece *)c->pieces.items + at / 3;
        s->materials[at / 3] = p->material;
        s->corners[POSITION][at] = p->corners[at % 3].vertex;
        if (s->values[COLOUR])
            memcpy((uint8_t *)s->values[COLOUR] + 4 * (size_t)(s->corners[COLOUR][at] = at),
                   p->corners[at % 3].colour, 4);
        if (s->values[UV])
            glm_vec2_copy(p->corners[at % 3].uv, ((vec2 *)s->values[UV])[s->corners[UV][at] = at]);
    }
}

void subdivide(loader *l, soup *s, brushwork paint) {
    bool follows_gradients = s->triangle_count <= MOST_FOR_GRADIENTS;
    if (!s->values[COLOUR] || !(paint.codes || follows_gradients)) return;
    size_t vertices = s->value_counts[POSITION];
    cutter c = {l, paint, .positions = {s->values[POSITION], vertices, vertices}};
    for (size_t t = 0; t < s->triangle_count; t++) {
        c.code = paint.codes ? paint.codes[t] : NULL;
        c.code_end = c.code ? c.code + strlen(c.code) : NULL;
        if (c.code)
            follow_brush(&c, piece_of(s, t), 0);
        else
            add_piece(&c, piece_of(s, t), follows_gradients);
    }
    if (c.pieces.count == s->triangle_count) return;
    list cut = c.pieces;
    c.pieces = (list){0};
    for (size_t i = 0; i < cut.count; i++) add_joined(&c, ((piece *)cut.items)[i], 0);
    refill_soup(&c, s);
}
