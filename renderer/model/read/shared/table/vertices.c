#include "vertices.h"

#include "model/read/formats/splats/cloud.h"
#include "model/read/shared/soup/intensity.h"
#include "model/read/shared/soup/parts.h"

#include <float.h>

enum { SAMPLE_ROWS = 4096 };

typedef struct reading {
    const table *table;
    soup *soup;
    double colour_scale;
    bool has_packed_colours;
    intensity_range intensities;
} reading;

/* Walks over a few rows from the start of each piece. */
typedef struct sampler {
    size_t piece, taken;
    span rest;
} sampler;

static bool sample_row(const table *t, sampler *s, row *out) {
    for (; s->piece < t->pieces.count; s->piece++, s->taken = 0) {
        if (!s->taken) s->rest = t->pieces.items[s->piece].data;
        if (s->taken++ <= SAMPLE_ROWS / t->pieces.count && take_row(t, &(piece){0}, &s->rest, out))
            return true;
    }
    return false;
}

double find_colour_scale(const table *t) {
    const column *red = column_for(t, ROLE_RED);
    if (!red || !column_for(t, ROLE_RED + 2)) return 0;
    if (red->type == UINT8) return 1;
    double largest = -1;
    row r = {0};
    for (sampler s = {0}; sample_row(t, &s, &r);)
        if (!isnan(r.values[ROLE_RED + 2]))
            for (int k = 0; k < 3; k++) largest = fmax(largest, r.values[ROLE_RED + k]);
    return largest < 0 ? 0 : colour_scale(largest);
}

static void unpack_colour(row *r) {
    double packed = r->values[ROLE_PACKED_COLOUR];
    uint32_t bits = 0;
    if (packed >= 0 && packed <= UINT32_MAX && packed == floor(packed))
        bits = (uint32_t)packed;
    else if (fabs(packed) <= FLT_MAX)
        memcpy(&bits, &(float){(float)packed}, sizeof bits);
    for (int k = 0; k < 3; k++) r->values[ROLE_RED + k] = bits >> (16 - 8 * k) & 255;
}

/* Empty if there are any colours. A format with room for them often has them all zero. */
static intensity_range survey_intensities(loader *l, const table *t) {
    if (!column_for(t, ROLE_INTENSITY) || column_for(t, ROLE_SPLAT)) return (intensity_range){0};
    double *sample = allocate_temporary(l, SAMPLE_ROWS + t->pieces.count, sizeof *sample);
    size_t count = 0;
    row r = {0};
    for (sampler from = {0}; sample_row(t, &from, &r);) {
        if (column_for(t, ROLE_PACKED_COLOUR)) unpack_colour(&r);
        if (r.values[ROLE_RED] + r.values[ROLE_RED + 1] + r.values[ROLE_RED + 2] > 0)
            return (intensity_range){0};
        if (isfinite(r.values[ROLE_INTENSITY])) sample[count++] = r.values[ROLE_INTENSITY];
    }
    return find_intensity_range(sample, count);
}

static void store_vertex_colour(const reading *c, row *r, uint8_t out[4]) {
    if (c->intensities.low < c->intensities.high) {
        store_grey(c->intensities, r->values[ROLE_INTENSITY], out);
        return;
    }
    if (c->colour_scale == 0)
        for (int k = 0; k < 3; k++)
            r->values[ROLE_RED + k] = colour_of_constant_term(r->values[ROLE_SPLAT + k]);
    if (c->has_packed_colours) unpack_colour(r);
    store_colour(r, c->colour_scale == 0 ? 255 : c->colour_scale, out);
}

static void read_piece(void *context, piece *p) {
    const reading *c = context;
    const soup *s = c->soup;
    vec3 *positions = s->values[POSITION], *normals = s->values[NORMAL];
    vec2 *uvs = s->values[UV];
    uint8_t *colours = s->values[COLOUR];
    row r = {0};
    span rest = p->data;
    for (size_t i = p->index * PIECE_ROWS; take_row(c->table, p, &rest, &r); i++) {
        for (int k = 0; k < 3; k++) positions[i][k] = (float)(r.values[ROLE_X + k] - s->origin[k]);
        if (normals)
            for (int k = 0; k < 3; k++) normals[i][k] = (float)r.values[ROLE_NX + k];
        if (uvs)
            glm_vec2_copy((vec2){(float)r.values[ROLE_U], (float)(1 - r.values[ROLE_U + 1])},
                          uvs[i]);
        if (colours) store_vertex_colour(c, &r, colours + 4 * i);
    }
}

void read_vertices(loader *l, const table *t, bool is_cloud, soup *s) {
    if (!column_for(t, ROLE_X) || !column_for(t, ROLE_X + 1))
        refuse(l, "its vertices have no 'x' and 'y'");
    double(*sample)[3] = allocate_temporary(l, SAMPLE_ROWS + t->pieces.count, sizeof *sample);
    size_t count = 0, with_normals = 0; /* many writers fill normals in with zeros */
    row r = {0};
    for (sampler from = {0}; sample_row(t, &from, &r); count++) {
        memcpy(sample[count], r.values + ROLE_X, sizeof *sample);
        with_normals +=
            fabs(r.values[ROLE_NX]) + fabs(r.values[ROLE_NX + 1]) + fabs(r.values[ROLE_NX + 2]) > 0;
    }
    choose_soup_origin(l, s, (const double(*)[3])sample, count);
    bool packed = column_for(t, ROLE_PACKED_COLOUR) != NULL;
    reading c = {t, s, packed ? 1 : find_colour_scale(t), .has_packed_colours = packed};
    if (is_cloud) c.intensities = survey_intensities(l, t);
    allocate_values(l, s, POSITION, t->row_count);
    if (with_normals > count / 2) allocate_values(l, s, NORMAL, t->row_count);
    if (column_for(t, ROLE_U)) allocate_values(l, s, UV, t->row_count);
    if (c.colour_scale > 0 || column_for(t, ROLE_SPLAT) || c.intensities.low < c.intensities.high)
        allocate_values(l, s, COLOUR, t->row_count);
    read_pieces(l, t->pieces, read_piece, &c, 0.3f);
}
