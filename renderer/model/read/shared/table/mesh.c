/* Faces are read twice: to count what each piece makes, and then to put it in its place. */
#include "mesh.h"

#include "model/read/shared/soup/parts.h"
#include "vertices.h"

typedef struct tally {
    size_t primitives[3]; /* by topology */
    size_t uvs;
} tally;

typedef struct reading {
    loader *loader;
    const mesh_tables *tables;
    soup soup;
    tally *starts; /* of each piece */
    uint32_t *loose[3];
    const column *indices, *uvs;
    double colour_scale;
    bool filling;
} reading;

static void add_triangle(reading *c, const row *r, size_t face, const uint32_t corners[3][2],
                         bool joins, tally *n) {
    soup *s = &c->soup;
    size_t t = n->primitives[ADJ_TRIANGLES]++;
    if (!c->filling) return;
    for (size_t k = 0; k < 3; k++) {
        s->corners[POSITION][3 * t + k] = corners[k][0];
        if (s->corners[UV]) s->corners[UV][3 * t + k] = corners[k][1];
        if (s->corners[COLOUR]) s->corners[COLOUR][3 * t + k] = (uint32_t)face;
    }
    s->marks[t] = joins ? JOINS_FAN : 0;
    double texture = r->values[ROLE_TEXTURE];
    if (s->materials)
        s->materials[t] =
            texture >= 0 && texture < s->material_count ? (uint32_t)texture : s->material_count;
}

static uint32_t take_uv(reading *c, row *r, size_t corner, tally *n) {
    if (!c->uvs || 2 * (double)corner + 2 > r->values[ROLE_CORNER_UVS]) return ADJ_NONE;
    if (c->filling) {
        for (size_t k = 0; k < 2; k++) {
            double value = 0;
            take_number(c->tables->faces, c->uvs->type, &r->lists[1], &value);
            ((float *)c->soup.values[UV])[2 * n->uvs + k] = (float)(k ? 1 - value : value);
        }
    }
    return (uint32_t)n->uvs++;
}

static bool read_face(reading *c, row *r, size_t face, tally *n) {
    size_t count = c->indices ? (size_t)r->values[ROLE_INDICES] : 2, run = 0;
    bool strips = c->tables->strips;
    if (!c->filling && !strips && !c->uvs && count > 2) {
        n->primitives[ADJ_TRIANGLES] += count - 2;
        return true;
    }
    uint32_t corners[3][2] = {{0}};
    for (size_t i = 0; i < count; i++) {
        double index = c->indices ? 0 : r->values[ROLE_ENDS + i];
        if (c->indices) take_number(c->tables->faces, c->indices->type, &r->lists[0], &index);
        if (strips && index == -1) {
            run = 0;
            continue;
        }
        if (!(index >= 0 && index < (double)c->soup.value_counts[POSITION])) return false;
        /* A fan keeps its first corner, and a strip keeps each in turn. */
        if (run > 2) memcpy(corners[strips ? !(run % 2) : 1], corners[2], sizeof *corners);
        uint32_t *corner = corners[run < 2 ? run : 2];
        corner[0] = (uint32_t)index;
        corner[1] = take_uv(c, r, i, n);
        if (++run > 2)
            add_triangle(c, r, face, (const uint32_t(*)[2])corners, !strips && run > 3, n);
    }
    if (strips || count == 0 || count > 2) return true;
    size_t topology = 3 - count, at = count * n->primitives[topology]++;
    if (c->filling)
        for (size_t i = 0; i < count; i++) c->loose[topology][at + i] = corners[i][0];
    return true;
}

static void read_piece(void *context, piece *p) {
    reading *c = context;
    tally n = c->starts[p->index];
    row r = {0};
    span rest = p->data;
    for (size_t face = p->index * PIECE_ROWS; take_row(c->tables->faces, p, &rest, &r); face++) {
        if (!read_face(c, &r, face, &n))
            complain(p, r.at, "a face has a vertex index that is out of range");
        if (c->soup.corners[COLOUR])
            store_colour(&r, c->colour_scale, (uint8_t *)c->soup.values[COLOUR] + 4 * face);
    }
    c->starts[p->index] = n;
}

static tally count_faces(reading *c) {
    pieces all = c->tables->faces->pieces;
    c->starts = allocate_temporary(c->loader, all.count, sizeof *c->starts);
    read_pieces(c->loader, all, read_piece, c, 0.35f);
    tally total = {0};
    for (size_t i = 0; i < all.count; i++) {
        tally own = c->starts[i];
        c->starts[i] = total;
        for (int k = 0; k < 3; k++) total.primitives[k] += own.primitives[k];
        total.uvs += own.uvs;
    }
    return total;
}

static tally read_faces(reading *c) {
    loader *l = c->loader;
    const table *faces = c->tables->faces;
    soup *s = &c->soup;
    c->indices = column_for(faces, ROLE_INDICES);
    c->uvs = s->material_count ? column_for(faces, ROLE_CORNER_UVS) : NULL;
    c->colour_scale = find_colour_scale(faces);
    if (!c->indices && !column_for(faces, ROLE_ENDS))
        refuse(l, "its faces have no list of vertex indices");
    tally total = count_faces(c);
    allocate_triangles(l, s, total.primitives[ADJ_TRIANGLES]);
    s->marks = allocate_temporary(l, s->triangle_count, 1);
    for (size_t k = ADJ_LINES; k <= ADJ_POINTS; k++)
        c->loose[k] = allocate_temporary(l, total.primitives[k], (3 - k) * sizeof(uint32_t));
    if (s->material_count > 1)
        s->materials = allocate_temporary(l, s->triangle_count, sizeof *s->materials);
    if (total.uvs) {
        allocate_values(l, s, UV, total.uvs);
        s->corners[UV] = allocate_corners(l, s);
    }
    if (c->colour_scale > 0 && !s->values[COLOUR]) {
        allocate_values(l, s, COLOUR, faces->row_count);
        s->corners[COLOUR] = allocate_corners(l, s);
    }
    c->filling = true;
    read_pieces(l, faces->pieces, read_piece, c, 0.5f);
    return total;
}

static adj_material *make_material(void *context, uint32_t index) {
    const reading *c = context;
    image *texture =
        index < c->tables->texture_count && c->soup.values[UV] ? c->tables->textures[index] : NULL;
    adj_material *m = add_default_material(c->loader, texture || c->soup.values[COLOUR]);
    if (texture) use_image(c->loader, texture, &m->base_colour_map, (adj_texture_desc){0});
    return m;
}

void add_tables(loader *l, const mesh_tables *tables, bytes file) {
    reading c = {l, tables,
                 .soup = {.material_count = tables->texture_count,
                          .make_material = make_material,
                          .context = &c}};
    soup *s = &c.soup;
    bool cloud = !tables->faces || !tables->faces->row_count;
    read_vertices(l, tables->vertices, cloud, s);
    tally total =
        cloud ? (tally){.primitives[ADJ_POINTS] = s->value_counts[POSITION]} : read_faces(&c);
    arena_drop(&l->temporary, file.data);
    /* MeshLab keeps the colours that a texture was baked from, and shows only the texture. */
    if (s->values[UV] && tables->texture_count && tables->textures[0])
        s->values[COLOUR] = s->corners[COLOUR] = NULL;
    add_soup(l, s, add_node(l, NULL));
    for (size_t k = ADJ_LINES; k <= ADJ_POINTS; k++)
        add_loose_part(l, s, (adj_topology)k, c.loose[k], (3 - k) * total.primitives[k], 0);
}
