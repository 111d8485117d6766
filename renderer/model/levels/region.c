#include "region.h"

#include <assert.h>

enum { SLOTS = 2 * REGION_WEDGES, EMPTY_SLOT = UINT16_MAX };

static uint32_t find_point(region *r, uint16_t slots[SLOTS], const float position[3]) {
    uint32_t slot = hash_position(position) % SLOTS;
    for (; slots[slot] != EMPTY_SLOT; slot = (slot + 1) % SLOTS)
        if (glm_vec3_eqv(r->points[slots[slot]], (float *)position)) return slots[slot];
    uint32_t point = r->point_count++;
    slots[slot] = (uint16_t)point;
    for (int k = 0; k < 3; k++) r->points[point][k] = position[k] + 0.0f;
    r->first_wedge[point] = ADJ_NONE;
    r->openness[point] = 0;
    return point;
}

static uint32_t find_wedge(region *r, uint16_t slots[SLOTS], wedge *w) {
    if (!is_finite_point(w->vertex.position)) return ADJ_NONE;
    uint32_t point = find_point(r, slots, w->vertex.position), *link = &r->first_wedge[point];
    glm_vec3_copy(r->points[point], w->vertex.position);
    for (; *link != ADJ_NONE; link = &r->next_wedge[*link])
        if (!memcmp((const char *)&r->wedges[*link], (const char *)w, sizeof *w)) return *link;
    assert(r->wedge_count < REGION_WEDGES);
    uint32_t index = *link = r->wedge_count++;
    r->wedges[index] = *w;
    const adj_vertex *first = &r->wedges[0].vertex;
    r->has_colours |= memcmp((const char *)first->colour, (const char *)w->vertex.colour,
                             sizeof first->colour) != 0;
    r->has_uvs |=
        memcmp((const char *)first->uvs, (const char *)w->vertex.uvs, sizeof first->uvs) != 0;
    r->point_of[index] = point;
    r->next_wedge[index] = ADJ_NONE;
    return index;
}

static uint32_t scramble(uint32_t point) {
    uint32_t x = (point + 1) * 0x9e3779b1U;
    return (x ^ x >> 15) * 0x85ebca6bU;
}

/* Around a point inside the region, each neighbour follows it in one triangle and leads it in
 * another. */
static void add_openness(region *r, const uint32_t points[3]) {
    for (int k = 0; k < 3; k++)
        r->openness[points[k]] += scramble(points[(k + 1) % 3]) - scramble(points[(k + 2) % 3]);
}

static void add_triangle(region *r, const adj_cluster *c, uint32_t index, const uint32_t *wedges) {
    uint32_t t = r->triangle_count, *corners = r->corners[t], points[3];
    vec3 sides[2], face, shading = {0};
    for (int k = 0; k < 3; k++) {
        corners[k] = wedges[c->corners[index][k]];
        if (corners[k] == ADJ_NONE) return;
        points[k] = r->point_of[corners[k]];
        glm_vec3_add(shading, (float *)c->vertices[c->corners[index][k]].normal, shading);
    }
    if (points[0] == points[1] || points[1] == points[2] || points[2] == points[0]) return;
    for (int k = 0; k < 2; k++)
        way_between(r, r->points[points[0]], r->points[points[k + 1]], sides[k]);
    glm_vec3_cross(sides[0], sides[1], face);
    r->areas[t] = make_unit_length(face);
    glm_vec3_copy(is_finite_point(shading) && make_unit_length(shading) > 0 ? shading : face,
                  r->normals[t]);
    r->ids[t] = c->ids[index];
    r->triangle_count++;
    add_openness(r, points);
}

void gather_region(const family *f, const piece *pieces, size_t count, float unit, region *out) {
    uint16_t slots[SLOTS];
    adj_cluster c;
    memset(slots, 0xff, sizeof slots);
    out->point_count = out->wedge_count = out->triangle_count = 0;
    out->unit = unit;
    out->per_unit = 1 / unit;
    out->has_colours = out->has_uvs = false;
    for (const piece *p = pieces; p < pieces + count; p++) {
        uint32_t wedges[ADJ_CLUSTER_VERTICES];
        bool is_flat = !adj_mesh_describe(f->members[p->member]).has_normals;
        read_piece(f, p, &c);
        assert(out->triangle_count + c.triangle_count <= REGION_TRIANGLES);
        for (uint32_t i = 0; i < c.vertex_count; i++) {
            wedge w = {c.vertices[i], p->member};
            if (is_flat) glm_vec3_zero(w.vertex.normal);
            wedges[i] = find_wedge(out, slots, &w);
        }
        for (uint32_t t = 0; t < c.triangle_count; t++) add_triangle(out, &c, t, wedges);
    }
}
