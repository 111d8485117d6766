#include "piece.h"

#include <float.h>
#include <stdlib.h>

enum { VERTEX_WORDS = sizeof(adj_vertex) / sizeof(uint32_t) };

/* Four times what the renderer asks for, which leaves room for rounding to floats. */
#define MARGIN (1 + 0x1p-10)

/* It keeps only those words of a vertex that differ within the cluster. */
typedef struct packed_cluster {
    uint32_t vertex_count, triangle_count;
    uint32_t varying; /* a bit for each such word */
    adj_vertex first;
    uint32_t words[]; /* each of those for every vertex; then the ids, and the corners' bytes */
} packed_cluster;

static uint32_t word_of(const adj_vertex *v, size_t index) {
    uint32_t word;
    memcpy(&word, (const char *)v + index * sizeof word, sizeof word);
    return word;
}

static packed_cluster *pack_cluster(const adj_cluster *c) {
    size_t ids = c->triangle_count ? c->triangle_count : c->vertex_count, words = ids;
    uint32_t varying = 0;
    for (size_t k = 0; k < VERTEX_WORDS; k++) {
        uint32_t differences = 0;
        for (uint32_t i = 1; i < c->vertex_count; i++)
            differences |= word_of(&c->vertices[i], k) ^ word_of(c->vertices, k);
        varying |= (uint32_t)(differences != 0) << k;
        words += differences ? c->vertex_count : 0;
    }
    packed_cluster *p =
        malloc(sizeof *p + words * sizeof *p->words + c->triangle_count * sizeof *c->corners);
    if (!p) return NULL;
    *p = (packed_cluster){c->vertex_count, c->triangle_count, varying, c->vertices[0]};
    uint32_t *out = p->words;
    for (size_t k = 0; k < VERTEX_WORDS; k++)
        if (varying >> k & 1)
            for (uint32_t i = 0; i < c->vertex_count; i++) *out++ = word_of(&c->vertices[i], k);
    memcpy(out, c->ids, ids * sizeof *out);
    memcpy(out + ids, c->corners, c->triangle_count * sizeof *c->corners);
    return p;
}

void unpack_cluster(const packed_cluster *p, adj_cluster *out) {
    const uint32_t *in = p->words;
    size_t ids = p->triangle_count ? p->triangle_count : p->vertex_count;
    out->vertex_count = p->vertex_count;
    out->triangle_count = p->triangle_count;
    for (uint32_t i = 0; i < p->vertex_count; i++) out->vertices[i] = p->first;
    for (size_t k = 0; k < VERTEX_WORDS; k++)
        if (p->varying >> k & 1)
            for (uint32_t i = 0; i < p->vertex_count; i++)
                memcpy((char *)&out->vertices[i] + k * sizeof *in, in++, sizeof *in);
    memcpy(out->ids, in, ids * sizeof *in);
    memcpy(out->corners, in + ids, p->triangle_count * sizeof *out->corners);
}

void read_piece(const family *f, const piece *p, adj_cluster *out) {
    if (p->packed)
        unpack_cluster(p->packed, out);
    else
        adj_mesh_read_cluster(f->members[p->member], p->number, out);
}

/* Its bounds are the sphere around its box. Vertices that are not finite are never drawn. */
static piece describe_cluster(uint32_t member, const adj_cluster *c) {
    piece p = {member, .vertex_count = c->vertex_count, .triangle_count = c->triangle_count};
    vec3 low = {FLT_MAX, FLT_MAX, FLT_MAX}, high = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (const adj_vertex *v = c->vertices; v < c->vertices + c->vertex_count; v++) {
        if (!is_finite_point(v->position)) continue;
        glm_vec3_minv(low, (float *)v->position, low);
        glm_vec3_maxv(high, (float *)v->position, high);
    }
    if (low[0] > high[0]) return p;
    double half[3];
    for (int k = 0; k < 3; k++) {
        p.middle[k] = p.bounds.centre[k] = low[k] / 2 + high[k] / 2;
        half[k] = fmax((double)high[k] - p.middle[k], (double)p.middle[k] - low[k]);
    }
    p.bounds.radius = (float)fmin(sqrt(dot_doubles(half, half)), FLT_MAX);
    return p;
}

piece exact_piece(const family *f, uint32_t member, uint32_t number, adj_cluster *scratch) {
    adj_mesh_read_cluster(f->members[member], number, scratch);
    piece p = describe_cluster(member, scratch);
    p.number = number;
    return p;
}

void add_coarse_piece(array *pieces, uint32_t member, const adj_cluster *cluster) {
    piece *p = extend_array(pieces, 1, sizeof *p);
    if (!p) return;
    *p = describe_cluster(member, cluster);
    p->packed = pack_cluster(cluster);
    pieces->out_of_memory |= !p->packed;
}

error_sphere enclose_pieces(const piece *pieces, size_t count) {
    error_sphere s = {.radius = 0};
    for (int k = 0; k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (const piece *p = pieces; p < pieces + count; p++) {
            low = fmin(low, (double)p->bounds.centre[k] - p->bounds.radius);
            high = fmax(high, (double)p->bounds.centre[k] + p->bounds.radius);
        }
        s.centre[k] = (float)fmax(fmin((low + high) / 2, FLT_MAX), -FLT_MAX);
    }
    double radius = FLT_MIN, error = FLT_MIN;
    for (const piece *p = pieces; p < pieces + count; p++) {
        double way[3];
        for (int k = 0; k < 3; k++) way[k] = (double)p->bounds.centre[k] - s.centre[k];
        radius = fmax(radius, sqrt(dot_doubles(way, way)) + p->bounds.radius);
        error = fmax(error, p->bounds.error);
    }
    s.radius = (float)fmin(radius * MARGIN, FLT_MAX);
    s.error = (float)fmin(error * MARGIN, FLT_MAX);
    return s;
}
