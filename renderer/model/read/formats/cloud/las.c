/* LAS 1.0 to 1.4, by the ASPRS's specification: a header, and a record of one size for each point.
 */
#include "laz.h"
#include "model/base/parallel.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/soup/parts.h"

#include <string.h>

/* Places in the header. */
enum {
    MINOR_VERSION_AT = 25,
    POINTS_START_AT = 96,
    FORMAT_AT = 104,
    RECORD_SIZE_AT = 105,
    OLD_COUNT_AT = 107,
    SCALES_AT = 131,
    OFFSETS_AT = 155,
    OLD_HEADER_BYTES = 227,
    COUNT_AT = 247,
    HEADER_BYTES = 375
};
enum { COMPRESSED = 0xc0, POINTS_A_JOB = 1 << 16, SAMPLES = 4096 };

/* For each format of point, its least size and where its colour is. */
static const uint8_t layouts[][2] = {{20, 0}, {28, 0},  {26, 20}, {34, 28}, {57, 0}, {63, 28},
                                     {30, 0}, {36, 30}, {38, 30}, {59, 0},  {67, 30}};

typedef struct records {
    const char *first;
    size_t count, size, colour_at;
    double scale[3], offset[3];
    unsigned colour_shift; /* many writers use only the low byte */
    soup soup;
} records;

static uint64_t whole_at(bytes file, size_t at, size_t size) {
    uint64_t value = 0;
    memcpy(&value, file.data + at, size);
    return value;
}

static void read_position(const records *r, size_t index, double out[3]) {
    int32_t steps[3];
    memcpy(steps, r->first + index * r->size, sizeof steps);
    for (int k = 0; k < 3; k++) out[k] = steps[k] * r->scale[k] + r->offset[k];
}

static void read_some(void *context, size_t job, uint32_t worker) {
    (void)worker;
    const records *r = context;
    vec3 *positions = r->soup.values[POSITION];
    uint8_t(*colours)[4] = r->soup.values[COLOUR];
    for (size_t i = job * POINTS_A_JOB; i < r->count && i < (job + 1) * POINTS_A_JOB; i++) {
        double point[3];
        uint16_t rgb[3];
        read_position(r, i, point);
        for (int k = 0; k < 3; k++) positions[i][k] = (float)(point[k] - r->soup.origin[k]);
        if (!colours) continue;
        memcpy(rgb, r->first + i * r->size + r->colour_at, sizeof rgb);
        for (int k = 0; k < 3; k++)
            colours[i][k] =
                (uint8_t)(rgb[k] >> r->colour_shift > 255 ? 255 : rgb[k] >> r->colour_shift);
        colours[i][3] = 255;
    }
}

/* A format with room for colours often has them all zero. */
static void take_points(loader *l, records *r) {
    size_t taken = r->count < SAMPLES ? r->count : SAMPLES;
    double(*sample)[3] = allocate_temporary(l, taken, sizeof *sample);
    unsigned colour_bits = 0;
    for (size_t i = 0; i < taken; i++) {
        size_t index = (size_t)((uint64_t)i * r->count / taken);
        uint16_t rgb[3] = {0};
        read_position(r, index, sample[i]);
        if (r->colour_at) memcpy(rgb, r->first + index * r->size + r->colour_at, sizeof rgb);
        colour_bits |= rgb[0] | rgb[1] | rgb[2];
    }
    if (taken) memcpy(r->soup.origin, sample[taken / 2], sizeof r->soup.origin);
    r->colour_shift = colour_bits > 255 ? 8 : 0;
    allocate_values(l, &r->soup, POSITION, r->count);
    if (colour_bits) allocate_values(l, &r->soup, COLOUR, r->count);
    parallel_for(l->request.threads, (r->count + POINTS_A_JOB - 1) / POINTS_A_JOB, read_some, r);
}

static bytes decompress(loader *l, bytes file, records *r) {
#ifdef HAVE_LASZIP
    r->size = sizeof(laz_point);
    r->colour_at = r->colour_at ? offsetof(laz_point, rgb) : 0;
    laz_point *points = allocate_temporary(l, r->count, sizeof *points);
    char problem[256];
    if (!decode_laz(file.data, file.size, r->count, points, problem))
        refuse(l, "its LAZ data is cut off or damaged: %s", problem);
    arena_drop(&l->temporary, file.data);
    r->first = (const char *)points;
    return (bytes){(char *)points, r->count * r->size};
#else
    (void)file, (void)r;
    refuse(l, "it is LAZ, which this build cannot read, for it was made without LASzip; export LAS "
              "in its place");
#endif
}

void read_las(loader *l, bytes file) {
    if (strncmp(file.data, "LASF", 4) != 0)
        refuse(l, "it is not a LAS point cloud: it does not start with 'LASF'");
    bool has_long_count = file.size > MINOR_VERSION_AT && file.data[MINOR_VERSION_AT] >= 4;
    if (file.size < (has_long_count ? HEADER_BYTES : OLD_HEADER_BYTES))
        refuse(l, "the file is cut off inside its header");
    uint64_t start = whole_at(file, POINTS_START_AT, 4),
             count = has_long_count ? whole_at(file, COUNT_AT, 8) : 0;
    if (!count) count = whole_at(file, OLD_COUNT_AT, 4);
    unsigned flags = (uint8_t)file.data[FORMAT_AT], format = flags & ~(unsigned)COMPRESSED;
    records r = {.size = (size_t)whole_at(file, RECORD_SIZE_AT, 2)};
    if (format >= COUNT_OF(layouts) || r.size < layouts[format][0])
        refuse(l, "its points have an unknown format: number %u, of %zu bytes", format, r.size);
    if (start < OLD_HEADER_BYTES || start > file.size)
        refuse(l, "the file is cut off before its points");
    if (!(flags & COMPRESSED) && count > (file.size - start) / r.size)
        refuse(l, "the file is cut off: its header counts %llu points, but it holds %zu",
               (unsigned long long)count, (size_t)(file.size - start) / r.size);
    if (count > MAX_PART_CORNERS)
        refuse(l, "it has more than the limit of %d points", MAX_PART_CORNERS);
    memcpy(r.scale, file.data + SCALES_AT, sizeof r.scale);
    memcpy(r.offset, file.data + OFFSETS_AT, sizeof r.offset);
    r.first = file.data + start;
    r.count = (size_t)count;
    r.colour_at = layouts[format][1];
    if (flags & COMPRESSED) file = decompress(l, file, &r);
    take_points(l, &r);
    arena_drop(&l->temporary, file.data);
    add_loose_part(l, &r.soup, ADJ_POINTS, NULL, r.count, 0);
    l->scene->facts.format = flags & COMPRESSED ? "LAZ" : "LAS";
    l->scene->facts.z_up = true;
}
