/* A hierarchical rasterizer in homogeneous coordinates, in plain floating point.
 *
 * It follows Marc Olano and Trey Greer, "Triangle Scan Conversion using 2D Homogeneous
 * Coordinates" (1997). Run it, change a line, save, and watch:
 *
 *     adjugate --scene triangle --rasterizer rasterizer.c
 *
 * The idea is this. A pixel p = (x, y, 1) looks along a ray. The triangle's vertices V0, V1 and V2
 * are each (x, y, w), and the ray meets the triangle just if
 *
 *     p = a0 V0 + a1 V1 + a2 V2,   with a0, a1 and a2 all positive.
 *
 * With the vertices as the columns of a matrix M, that is M a = p. So a is the inverse of M times
 * p, and the inverse is the adjugate over the determinant. Each row of the adjugate is a linear
 * function of the pixel, which is zero along one edge. No vertex is ever divided by its w, so one
 * that is behind the eye needs no clipping. */
#include <lesson.h>

#include <math.h>

enum { TILE = 64, QUAD = 4 }; /* pixels a side; between them are blocks of 16 */

/* ---- Edges ---- */

/* The function a x + b y + c, which is positive on the triangle's side. */
typedef struct edge {
    float a, b, c;
} edge;

static float value_at(edge e, float x, float y) { return e.a * x + e.b * y + e.c; }

/* The line through two homogeneous points is their cross product. */
static edge edge_through(vertex p, vertex q) {
    return (edge){p.y * q.w - p.w * q.y, p.w * q.x - p.x * q.w, p.x * q.y - p.y * q.x};
}

/* The tie rule. A pixel that is exactly on an edge must go to just one of the two triangles that
 * share it. Their equations have opposite signs, so this is true for one and false for the other.
 */
static bool owns_ties(edge e) { return e.a > 0 || (e.a == 0 && e.b > 0); }

static bool is_inside(edge e, float value) { return value > 0 || (value == 0 && owns_ties(e)); }

/* ---- Setup, once for each triangle ---- */

typedef struct setup {
    const triangle *triangle;
    screen *screen;
    edge edges[3]; /* each is opposite the vertex of the same number */
} setup;

/* Finds the rows of the adjugate. Returns false if the triangle is seen edge on. */
static bool find_edges(const vertex v[3], edge edges[3]) {
    edges[0] = edge_through(v[1], v[2]);
    edges[1] = edge_through(v[2], v[0]);
    edges[2] = edge_through(v[0], v[1]);
    float determinant = edges[0].a * v[0].x + edges[0].b * v[0].y + edges[0].c * v[0].w;

    /* Only the signs of a0, a1 and a2 matter, so only the determinant's sign is divided out. */
    if (determinant < 0)
        for (int i = 0; i < 3; i++) edges[i] = (edge){-edges[i].a, -edges[i].b, -edges[i].c};
    return determinant != 0;
}

/* ---- Pixels ---- */

/* Anything that the vertices have is blended by the same three weights. */
static float blend(const float weights[3], float at_0, float at_1, float at_2) {
    return weights[0] * at_0 + weights[1] * at_1 + weights[2] * at_2;
}

/* A pixel that is known to be inside needs no test, though it still needs its edges' values. */
static void draw_pixel(const setup *s, int x, int y, bool is_known_inside) {
    float values[3];
    s->screen->pixel_tests += !is_known_inside;
    for (int i = 0; i < 3; i++) {
        values[i] = value_at(s->edges[i], (float)x + 0.5f, (float)y + 0.5f);
        if (!is_known_inside && !is_inside(s->edges[i], values[i])) return;
    }

    /* Scaled to add up to 1, the values are the weights of the point that the ray meets. They are
     * weights in space, and not on the screen, so they are right for perspective as they are. */
    float sum = values[0] + values[1] + values[2];
    float weights[3] = {values[0] / sum, values[1] / sum, values[2] / sum};

    const vertex *v = s->triangle->vertices;
    float z = blend(weights, v[0].z, v[1].z, v[2].z);
    float w = blend(weights, v[0].w, v[1].w, v[2].w);
    float depth = z / w;

    if (depth > 1) return; /* the near test: in place of clipping, one comparison */
    s->screen->draw(s->screen, x, y, weights, depth);
}

static void draw_square(const setup *s, int left, int top, int size, bool is_known_inside) {
    for (int y = top; y < top + size && y < s->screen->height; y++)
        for (int x = left; x < left + size && x < s->screen->width; x++)
            draw_pixel(s, x, y, is_known_inside);
}

/* ---- Tiles, blocks and quads ---- */

typedef enum verdict { OUTSIDE, CROSSED, INSIDE } verdict;

/* A linear function is greatest at one corner of a square, and least at the opposite one. The signs
 * of a and b say which, so two corners tell all there is to know about the pixels between. */
static verdict classify(const setup *s, int left, int top, int size) {
    float first_x = (float)left + 0.5f, last_x = first_x + (float)(size - 1);
    float first_y = (float)top + 0.5f, last_y = first_y + (float)(size - 1);
    verdict result = INSIDE;
    s->screen->square_tests++;
    for (int i = 0; i < 3; i++) {
        edge e = s->edges[i];
        float most = value_at(e, e.a > 0 ? last_x : first_x, e.b > 0 ? last_y : first_y);
        float least = value_at(e, e.a > 0 ? first_x : last_x, e.b > 0 ? first_y : last_y);
        if (!is_inside(e, most)) return OUTSIDE;
        if (!is_inside(e, least)) result = CROSSED;
    }
    return result;
}

/* The part of the screen that a triangle might cover. */
typedef struct box {
    float left, top, right, bottom;
} box;

/* Only a crossed square is opened: a tile into 16 blocks, a block into 16 quads, and a quad into
 * 16 pixels. So the work follows the triangle's edges, and not its area. */
static void descend(const setup *s, box bounds, int left, int top, int size) {
    if ((float)left > bounds.right || (float)(left + size) < bounds.left) return;
    if ((float)top > bounds.bottom || (float)(top + size) < bounds.top) return;

    verdict found = classify(s, left, top, size);
    if (found == OUTSIDE) return;
    if (found == INSIDE || size == QUAD) {
        draw_square(s, left, top, size, found == INSIDE);
        return;
    }
    for (int y = top; y < top + size; y += size / 4)
        for (int x = left; x < left + size; x += size / 4) descend(s, bounds, x, y, size / 4);
}

/* A triangle that reaches behind the eye runs off the screen, and may cover any of it. */
static box find_bounds(const vertex v[3], const screen *target) {
    box whole = {0, 0, (float)target->width - 0.5f, (float)target->height - 0.5f};
    box b = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < 3; i++) {
        if (v[i].w <= 0) return whole;
        float x = v[i].x / v[i].w, y = v[i].y / v[i].w;
        b = (box){fminf(b.left, x), fminf(b.top, y), fmaxf(b.right, x), fmaxf(b.bottom, y)};
    }
    return (box){fmaxf(b.left, whole.left), fmaxf(b.top, whole.top), fminf(b.right, whole.right),
                 fminf(b.bottom, whole.bottom)};
}

void rasterize(const triangle *t, screen *target) {
    setup s = {.triangle = t, .screen = target};
    if (!find_edges(t->vertices, s.edges)) return;

    box bounds = find_bounds(t->vertices, target);
    for (int y = (int)bounds.top / TILE * TILE; (float)y <= bounds.bottom; y += TILE)
        for (int x = (int)bounds.left / TILE * TILE; (float)x <= bounds.right; x += TILE)
            descend(&s, bounds, x, y, TILE);
}
