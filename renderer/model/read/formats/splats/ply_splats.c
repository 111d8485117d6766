#include "ply_splats.h"

#include "cloud.h"
#include "model/read/shared/table/named_columns.h"

/* The numbers of a standard file's row. */
enum { CENTRE, CONSTANT_TERM = 3, LOGIT = 6, QUATERNION, LOG_SCALE = 11, FIRST_HARMONIC = 14 };
static const char standard_names[] = "x y z f_dc_0 f_dc_1 f_dc_2 opacity rot_0 rot_1 rot_2 rot_3 "
                                     "scale_0 scale_1 scale_2";

/* Those of a compressed one's. Each chunk of splats has ranges for three of them. */
enum { PACKED_CENTRE, PACKED_SCALE, PACKED_COLOUR, PACKED_ROTATION, PACKED_FIELDS };
static const char packed_names[] = "packed_position packed_scale packed_color packed_rotation";
static const char range_names[] = "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y "
                                  "min_scale_z max_scale_x max_scale_y max_scale_z "
                                  "min_r min_g min_b max_r max_g max_b";
enum { CHUNK_SPLATS = 256, NEEDED_RANGE_FIELDS = 12 };

typedef struct range {
    double low[3], high[3];
} range;

typedef struct reading {
    splat_cloud cloud;
    size_t stored_harmonics; /* of each colour, which may be more than are kept */
    bool is_flat;            /* 2D Gaussian splatting has no third scale */
    bool has_colour_ranges;
    range (*chunks)[3];
} reading;

/* Wants the `f_rest` columns too, which have all of red first. Returns their degree. */
static uint32_t want_harmonics(loader *l, named_columns *columns, reading *r) {
    size_t count = 0;
    for (char name[32];; count++) {
        snprintf(name, sizeof name, "f_rest_%zu", count);
        if (!want_columns(columns, name)) break;
    }
    uint32_t degree = 0;
    while (3 * harmonic_count(degree + 1) <= count) degree++;
    if (count != 3 * harmonic_count(degree)) {
        warn(l, "its %zu 'f_rest' properties are not whole harmonics, and are left out", count);
        return 0;
    }
    if (degree > MOST_DEGREE) warn(l, "harmonics above degree %d are left out", MOST_DEGREE);
    r->stored_harmonics = count / 3;
    return degree < MOST_DEGREE ? degree : MOST_DEGREE;
}

static void take_standard_row(void *context, size_t i, const double *values) {
    const reading *r = context;
    const splat_cloud *c = &r->cloud;
    for (size_t k = 0; k < 3; k++) {
        c->centres[i][k] = (float)values[CENTRE + k];
        c->colours[i][k] = colour_of_constant_term(values[CONSTANT_TERM + k]);
        c->scales[i][k] = k == 2 && r->is_flat ? 0 : exponential(fmin(values[LOG_SCALE + k], 80));
        for (size_t h = 0, count = harmonic_count(c->degree); h < count; h++)
            c->harmonics[i * count + h][k] =
                (float)values[FIRST_HARMONIC + k * r->stored_harmonics + h];
    }
    c->colours[i][3] = 1 / (1 + exponential(fmin(-values[LOGIT], 80)));
    for (size_t k = 0; k < 4; k++) c->rotations[i][k] = (float)values[QUATERNION + (k + 1) % 4];
}

static bool read_standard(loader *l, const table *vertices, reading *r) {
    named_columns columns = {.table = vertices};
    size_t found = want_columns(&columns, standard_names);
    if (found < FIRST_HARMONIC - 1) return false;
    r->is_flat = found < FIRST_HARMONIC;
    r->cloud = allocate_splats(l, vertices->row_count, want_harmonics(l, &columns, r));
    read_named_columns(l, &columns, take_standard_row, r);
    return true;
}

static void take_chunk(void *context, size_t i, const double *values) {
    const reading *r = context;
    memcpy(r->chunks[i], values, sizeof r->chunks[i]);
    if (!r->has_colour_ranges) r->chunks[i][PACKED_COLOUR] = (range){{0, 0, 0}, {1, 1, 1}};
}

/* A field of bits, from 0 to 1. */
static double share_at(uint32_t word, int shift, int bits) {
    uint32_t most = (1U << bits) - 1;
    return (double)(word >> shift & most) / most;
}

static double within(const range *r, int k, double share) {
    return r->low[k] + (r->high[k] - r->low[k]) * share;
}

static void take_packed_row(void *context, size_t i, const double *values) {
    static const int shifts[3] = {21, 11, 0}, bits[3] = {11, 10, 11};
    const reading *r = context;
    const splat_cloud *c = &r->cloud;
    const range *ranges = r->chunks[i / CHUNK_SPLATS];
    uint32_t words[PACKED_FIELDS];
    for (int k = 0; k < PACKED_FIELDS; k++)
        words[k] = fabs(values[k]) <= UINT32_MAX ? (uint32_t)(int64_t)values[k] : 0;
    float others[3], w_first[4];
    for (int k = 0; k < 3; k++) {
        double centre = share_at(words[PACKED_CENTRE], shifts[k], bits[k]),
               scale = share_at(words[PACKED_SCALE], shifts[k], bits[k]),
               colour = share_at(words[PACKED_COLOUR], 24 - 8 * k, 8);
        c->centres[i][k] = (float)within(&ranges[PACKED_CENTRE], k, centre);
        c->scales[i][k] = exponential(fmin(within(&ranges[PACKED_SCALE], k, scale), 80));
        c->colours[i][k] = (float)within(&ranges[PACKED_COLOUR], k, colour);
        others[k] = (float)((share_at(words[PACKED_ROTATION], 20 - 10 * k, 10) - 0.5) * GLM_SQRT2);
    }
    c->colours[i][3] = (float)share_at(words[PACKED_COLOUR], 0, 8);
    complete_quaternion(others, words[PACKED_ROTATION] >> 30, w_first);
    for (int k = 0; k < 4; k++) c->rotations[i][k] = w_first[(k + 1) % 4];
}

static void take_packed_harmonics(void *context, size_t i, const double *values) {
    const reading *r = context;
    size_t count = harmonic_count(r->cloud.degree);
    for (size_t k = 0; k < 3 * count; k++) {
        double byte = values[k % 3 * r->stored_harmonics + k / 3];
        r->cloud.harmonics[i * count + k / 3][k % 3] = byte <= 0 ? -4
                                                       : byte >= 255
                                                           ? 4
                                                           : (float)((byte + 0.5) / 32 - 4);
    }
}

static bool read_compressed(loader *l, splat_tables t, reading *r) {
    named_columns packed = {.table = t.vertices}, ranges = {.table = t.chunks},
                  harmonics = {.table = t.harmonics};
    if (want_columns(&packed, packed_names) < PACKED_FIELDS) return false;
    size_t count = t.vertices->row_count, found = t.chunks ? want_columns(&ranges, range_names) : 0;
    if (found < NEEDED_RANGE_FIELDS || t.chunks->row_count * CHUNK_SPLATS < count)
        refuse(l, "its compressed splats lack a 'chunk' of ranges for each %d", CHUNK_SPLATS);
    if (t.harmonics && t.harmonics->row_count != count)
        refuse(l, "it has %zu splats, but harmonics for %zu", count, t.harmonics->row_count);
    r->has_colour_ranges = found == ranges.count;
    r->chunks = allocate_temporary(l, t.chunks->row_count, sizeof *r->chunks);
    r->cloud = allocate_splats(l, count, t.harmonics ? want_harmonics(l, &harmonics, r) : 0);
    read_named_columns(l, &ranges, take_chunk, r);
    read_named_columns(l, &packed, take_packed_row, r);
    if (r->cloud.degree) read_named_columns(l, &harmonics, take_packed_harmonics, r);
    return true;
}

bool add_splat_tables(loader *l, splat_tables tables, bytes file) {
    reading r = {0};
    if (!read_standard(l, tables.vertices, &r) && !read_compressed(l, tables, &r)) return false;
    arena_drop(&l->temporary, file.data);
    r.cloud.antialiased = tables.antialiased;
    add_splats(l, &r.cloud);
    l->scene->facts.up_axis = ADJ_AXIS_MINUS_Y;
    return true;
}
