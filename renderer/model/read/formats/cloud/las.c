/* LAS 1.0 to 1.4, by the ASPRS's specification: a header, and a record of one size for each point.
 */
#include "las_projection.h"
#include "laz.h"
#include "model/base/parallel.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/soup/intensity.h"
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
/* Places in a point's record. */
enum { INTENSITY_AT = 12, FLAGS_AT = 15 };
enum { FIRST_NEW_FORMAT = 6, OLD_WITHHELD = 0x80, NEW_WITHHELD = 4 };
enum { COMPRESSED = 0xc0, POINTS_A_JOB = 1 << 16, SAMPLES = 4096 };

/* For each format of point, its least size and where its colour is. */
static const uint8_t layouts[][2] = {{20, 0}, {28, 0},  {26, 20}, {34, 28}, {57, 0}, {63, 28},
                                     {30, 0}, {36, 30}, {38, 30}, {59, 0},  {67, 30}};

typedef struct records {
    char *first;
    size_t count, size, colour_at;
    double scale[3], offset[3];
    unsigned colour_shift; /* many writers use only the low byte */
    uint8_t withheld_flag;
    intensity_range intensities; /* if they are shown */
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

static uint16_t intensity_of(const records *r, size_t index) {
    uint16_t intensity;
    memcpy(&intensity, r->first + index * r->size + INTENSITY_AT, sizeof intensity);
    return intensity;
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
        if (r->intensities.low < r->intensities.high) {
            store_grey(r->intensities, intensity_of(r, i), colours[i]);
            continue;
        }
        memcpy(rgb, r->first + i * r->size + r->colour_at, sizeof rgb);
        for (int k = 0; k < 3; k++)
            colours[i][k] =
                (uint8_t)(rgb[k] >> r->colour_shift > 255 ? 255 : rgb[k] >> r->colour_shift);
        colours[i][3] = 255;
    }
}

/* The specification counts them as deleted. */
static void drop_withheld(loader *l, records *r) {
    size_t kept = 0;
    for (size_t i = 0; i < r->count; i++) {
        const char *record = r->first + i * r->size;
        if ((uint8_t)record[FLAGS_AT] & r->withheld_flag) continue;
        if (kept < i) memcpy(r->first + kept * r->size, record, r->size);
        kept++;
    }
    if (!kept && r->count) warn(l, "all of its points are marked as withheld, so all are shown");
    if (kept) r->count = kept;
}

static size_t sample_count(const records *r) { return r->count < SAMPLES ? r->count : SAMPLES; }
static size_t sampled_index(const records *r, size_t i) {
    return (size_t)((uint64_t)i * r->count / sample_count(r));
}

/* A file that does not say is in degrees if it would otherwise be a needle, in very fine steps. */
static void convert_degrees(loader *l, las_projection projection, records *r) {
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < sample_count(r); i++) {
        double point[3];
        read_position(r, sampled_index(r, i), point);
        for (int k = 0; k < 3; k++) {
            low[k] = fmin(low[k], point[k]);
            high[k] = fmax(high[k], point[k]);
        }
    }
    bool is_on_globe =
        r->count && low[0] >= -180 && high[0] <= 360 && low[1] >= -90 && high[1] <= 90;
    bool is_needle = r->scale[0] * 50 < r->scale[2] &&
                     high[2] - low[2] > 100 * fmax(high[0] - low[0], high[1] - low[1]);
    if (!is_on_globe ||
        !(projection.kind == IN_DEGREES || (projection.kind == UNSTATED && is_needle)))
        return;
    const double centre[3] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, 0};
    double metres[3] = {[2] = projection.heights_are_in_feet ? 0.3048 : 1};
    find_metres_in_a_degree(centre[1], metres);
    for (int k = 0; k < 3; k++) {
        r->scale[k] *= metres[k];
        r->offset[k] = (r->offset[k] - centre[k]) * metres[k];
    }
    warn(l, "its points are in degrees, and are shown in metres from longitude %.6f, latitude %.6f",
         centre[0], centre[1]);
}

/* A format with room for colours often has them all zero. */
static void take_points(loader *l, records *r) {
    size_t taken = sample_count(r);
    double *intensities = allocate_temporary(l, taken, sizeof *intensities);
    unsigned colour_bits = 0;
    for (size_t i = 0; i < taken; i++) {
        size_t index = sampled_index(r, i);
        uint16_t rgb[3] = {0};
        if (r->colour_at) memcpy(rgb, r->first + index * r->size + r->colour_at, sizeof rgb);
        colour_bits |= rgb[0] | rgb[1] | rgb[2];
        intensities[i] = intensity_of(r, index);
    }
    if (taken) read_position(r, sampled_index(r, taken / 2), r->soup.origin);
    r->colour_shift = colour_bits > 255 ? 8 : 0;
    if (!colour_bits) r->intensities = find_intensity_range(intensities, taken);
    allocate_values(l, &r->soup, POSITION, r->count);
    if (colour_bits || r->intensities.low < r->intensities.high)
        allocate_values(l, &r->soup, COLOUR, r->count);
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
    r->first = (char *)points;
    r->withheld_flag = OLD_WITHHELD;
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
    r.withheld_flag = format < FIRST_NEW_FORMAT ? OLD_WITHHELD : NEW_WITHHELD;
    las_projection projection = find_las_projection((span){file.data, file.size});
    if (flags & COMPRESSED) file = decompress(l, file, &r);
    drop_withheld(l, &r);
    convert_degrees(l, projection, &r);
    take_points(l, &r);
    arena_drop(&l->temporary, file.data);
    add_loose_part(l, &r.soup, ADJ_POINTS, NULL, r.count, 0);
    l->scene->facts.format = flags & COMPRESSED ? "LAZ" : "LAS";
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
