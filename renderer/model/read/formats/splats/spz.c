/* A header, and then one array of bytes for each attribute. */
#include "spz.h"

#include "model/base/parallel.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/packing.h"

#include <string.h>

/* Places in the header. The last two are in version 4 only. */
enum { VERSION_AT = 4, COUNT_AT = 8, DEGREE_AT = 12, FRACTION_BITS_AT, FLAGS_AT, FRAME_COUNT_AT };
enum { HEADER_BYTES = 16, TABLE_AT = 16, LONG_HEADER_BYTES = 32 };
enum { IS_ANTIALIASED = 1, HAS_EXTENSIONS = 2 };
#define AXES_EXTENSION 0xadbe0003

enum { CENTRES, OPACITIES, COLOURS, SCALES, ROTATIONS, HARMONICS, ARRAYS };
enum { MOST_STORED_DEGREE = 4, JOB_SPLATS = 1 << 14 };

typedef struct packed_cloud {
    const uint8_t *arrays[ARRAYS];
    size_t strides[ARRAYS];
    float unit; /* of the centres' fixed point */
    splat_cloud out;
} packed_cloud;

static void find_arrays(loader *l, span file, size_t count, packed_cloud *p) {
    size_t at = HEADER_BYTES;
    for (size_t i = 0; i < ARRAYS; at += count * p->strides[i++]) {
        if ((uint64_t)count * p->strides[i] > file.size - at)
            refuse(l, "the file is cut off: it holds less than its %zu splats", count);
        p->arrays[i] = (const uint8_t *)file.data + at;
    }
}

/* A table has the packed and the plain size of each array. Their frames follow it. */
static void unpack_arrays(loader *l, span file, size_t count, packed_cloud *p) {
    uint64_t table = field_at(file, TABLE_AT, 4), frames = field_at(file, FRAME_COUNT_AT, 1),
             at = table + 16 * frames;
    if (at > file.size || frames < (p->strides[HARMONICS] ? ARRAYS : HARMONICS))
        refuse(l, "the file is cut off inside its table of arrays, or that is damaged");
    for (size_t i = 0; i < ARRAYS && p->strides[i]; i++, table += 16) {
        uint64_t packed = field_at(file, (size_t)table, 8),
                 plain = field_at(file, (size_t)table + 8, 8);
        if (packed > file.size - at) refuse(l, "the file is cut off inside its arrays");
        if (plain != (uint64_t)count * p->strides[i] || plain > SIZE_MAX / 2)
            refuse(l, "an array is not of the size that its %zu splats need", count);
        p->arrays[i] =
            (uint8_t *)unpack_frame(l, (span){file.data + at, (size_t)packed}, (size_t)plain).data;
        at += packed;
    }
}

/* Version 2 has three bytes, and later ones the three smallest components in ten bits each. */
static void decode_rotation(const uint8_t *from, size_t size, float out[4]) {
    uint32_t bits = 0;
    float others[3];
    memcpy(&bits, from, size);
    for (int k = 0; k < 3; k++) {
        uint32_t field = bits >> (20 - 10 * k);
        float magnitude = (float)(field & 511) / (511 * GLM_SQRT2f);
        others[k] = size == 3 ? (float)from[k] / 127.5f - 1 : field & 512 ? -magnitude : magnitude;
    }
    complete_quaternion(others, size == 3 ? 3 : bits >> 30, out);
}

static void decode_splat(const packed_cloud *p, size_t i) {
    const splat_cloud *c = &p->out;
    for (size_t k = 0; k < 3; k++) {
        const uint8_t *fixed = p->arrays[CENTRES] + 9 * i + 3 * k;
        int32_t whole = (fixed[0] | fixed[1] << 8 | (fixed[2] ^ 128) << 16) - (1 << 23);
        c->centres[i][k] = (float)whole * p->unit;
        c->scales[i][k] = exponential(p->arrays[SCALES][3 * i + k] / 16.0 - 10);
        c->colours[i][k] =
            colour_of_constant_term((p->arrays[COLOURS][3 * i + k] / 255.0 - 0.5) / 0.15);
    }
    c->colours[i][3] = (float)p->arrays[OPACITIES][i] / 255;
    decode_rotation(p->arrays[ROTATIONS] + i * p->strides[ROTATIONS], p->strides[ROTATIONS],
                    c->rotations[i]);
    for (size_t k = 0, count = harmonic_count(c->degree); k < 3 * count; k++)
        c->harmonics[i * count + k / 3][k % 3] =
            (float)(p->arrays[HARMONICS][i * p->strides[HARMONICS] + k] - 128) / 128;
}

static void decode_job(void *context, size_t job, uint32_t worker) {
    const packed_cloud *p = context;
    (void)worker;
    for (size_t i = job * JOB_SPLATS; i < (job + 1) * JOB_SPLATS && i < p->out.count; i++)
        decode_splat(p, i);
}

splat_cloud decode_spz(loader *l, span file) {
    if (file.size < 4 || memcmp(file.data, "NGSP", 4) != 0)
        refuse(l, "it is not SPZ: it does not start with 'NGSP'");
    if (file.size < HEADER_BYTES) refuse(l, "the file is cut off inside its header");
    uint32_t version = (uint32_t)field_at(file, VERSION_AT, 4),
             degree = (uint32_t)field_at(file, DEGREE_AT, 1);
    size_t count = (size_t)field_at(file, COUNT_AT, 4);
    if (version < 2 || version > 4)
        refuse(l, "it is SPZ version %u, and only 2 to 4 are read", version);
    if (degree > MOST_STORED_DEGREE) refuse(l, "its harmonics have the unknown degree %u", degree);
    if (degree > MOST_DEGREE) warn(l, "harmonics of degree %u are left out", degree);
    packed_cloud p = {.strides = {9, 1, 3, 3, version == 2 ? 3 : 4, 3 * harmonic_count(degree)},
                      .unit = ldexpf(1, -(int)field_at(file, FRACTION_BITS_AT, 1))};
    (version == 4 ? unpack_arrays : find_arrays)(l, file, count, &p);
    p.out = allocate_splats(l, count, degree < MOST_DEGREE ? degree : MOST_DEGREE);
    p.out.antialiased = field_at(file, FLAGS_AT, 1) & IS_ANTIALIASED;
    parallel_for(l->request.threads, (count + JOB_SPLATS - 1) / JOB_SPLATS, decode_job, &p);
    return p.out;
}

/* They follow the header in version 4, and the arrays before that. The file has been decoded. */
static span find_extensions(span file) {
    if (!(field_at(file, FLAGS_AT, 1) & HAS_EXTENSIONS)) return (span){0};
    uint32_t version = (uint32_t)field_at(file, VERSION_AT, 4);
    size_t each =
        (version == 2 ? 19 : 20) + 3 * harmonic_count((uint32_t)field_at(file, DEGREE_AT, 1));
    size_t start = version == 4 ? LONG_HEADER_BYTES
                                : HEADER_BYTES + each * (size_t)field_at(file, COUNT_AT, 4);
    size_t end = version == 4 ? (size_t)field_at(file, TABLE_AT, 4) : file.size;
    return start < end ? (span){file.data + start, end - start} : (span){0};
}

/* Where its x, y and z point: left, right, down, up, front or back. Each extension is a type, a
 * length and that many bytes. */
static const char *find_axes(loader *l, span extensions) {
    static const char *const systems[] = {"RUB", "LDB", "RDB", "LUB", "RUB", "LDF",
                                          "RDF", "LUF", "RUF", "LFD", "RFD", "LFU",
                                          "RFU", "LBD", "RBD", "LBU", "RBU"};
    for (uint64_t at = 0; at + 8 < extensions.size;
         at += 8 + field_at(extensions, (size_t)at + 4, 4)) {
        if (field_at(extensions, (size_t)at, 4) != AXES_EXTENSION) continue;
        uint64_t number = field_at(extensions, (size_t)at + 8, 1);
        if (number < COUNT_OF(systems)) return systems[number];
        warn(l, "its coordinate system, number %u, is unknown, so it may be turned or mirrored",
             (unsigned)number);
    }
    return systems[0];
}

static void turn_to_right_up_back(loader *l, node *n, const char axes[3]) {
    static const char directions[] = "LRDUFB";
    double matrix[16] = {[15] = 1};
    for (ptrdiff_t column = 0; column < 3; column++) {
        ptrdiff_t direction = strchr(directions, axes[column]) - directions;
        matrix[4 * column + direction / 2] = direction % 2 ? 1 : -1;
    }
    set_matrix(l, n, matrix);
}

void read_spz(loader *l, bytes file) {
    span whole = {file.data, file.size};
    splat_cloud cloud = decode_spz(l, whole);
    const char *axes = find_axes(l, find_extensions(whole));
    arena_drop(&l->temporary, file.data);
    add_splats(l, &cloud);
    turn_to_right_up_back(l, l->scene->nodes, axes);
    l->scene->facts.format = "SPZ";
}
