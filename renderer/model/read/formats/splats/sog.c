/* PlayCanvas's SOG, version 2: meta.json, and lossless pictures that have a pixel for each splat.
 */
#include "cloud.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/companions.h"
#include "model/read/shared/image/image.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { CODEBOOK_SIZE = 256, PALETTE_COLUMNS = 64, FIRST_ROTATION_MARK = 252 };

typedef struct pixels {
    uint8_t (*rgba)[4];
    uint32_t width, height;
} pixels;

/* One of meta.json's objects, such as "means". */
typedef struct section {
    loader *loader;
    const char *name;
    const json_t *json;
} section;

static section section_of(loader *l, const json_t *meta, const char *name) {
    return (section){l, name, json_object_get(meta, name)};
}

static pixels read_pixels(section s, size_t which, size_t least_count) {
    const char *name = json_string_value(json_array_get(json_object_get(s.json, "files"), which));
    if (!name) refuse(s.loader, "its meta.json names too few files for '%s'", s.name);
    bytes file;
    adj_error cause;
    if (!read_companion(s.loader, name, &file, &cause)) refuse(s.loader, "%s", cause.text);
    image encoded = {.encoded = {file.data, file.size}};
    pixels p = {0};
    p.rgba = (uint8_t(*)[4])decode_image(&encoded, false, &p.width, &p.height);
    if (encoded.problem) refuse(s.loader, "%.200s: %s", name, encoded.problem);
    if (!p.rgba) refuse_for(s.loader, ADJ_ERROR_MEMORY);
    release_later(s.loader, p.rgba, free);
    arena_drop(&s.loader->temporary, file.data);
    if ((size_t)p.width * p.height < least_count)
        refuse(s.loader, "%.200s has too few pixels for its %zu splats", name, least_count);
    return p;
}

static void drop_pixels(section s, pixels p) { arena_drop(&s.loader->temporary, p.rgba); }

/* Some writers leave null in the places of a codebook that nothing uses. */
static void read_numbers(section s, const char *key, size_t count, double *out) {
    const json_t *list = json_object_get(s.json, key);
    if (!json_array_size(list) || (count < CODEBOOK_SIZE && json_array_size(list) < count))
        refuse(s.loader, "its meta.json lacks the numbers of '%s.%s'", s.name, key);
    for (size_t i = 0; i < count; i++) out[i] = json_number_value(json_array_get(list, i));
}

/* The 16 bits are spread evenly over the logarithm of each coordinate. */
static void read_centres(section s, pixels low, const splat_cloud *c) {
    double least[3], most[3];
    read_numbers(s, "mins", 3, least);
    read_numbers(s, "maxs", 3, most);
    pixels high = read_pixels(s, 1, c->count);
    for (size_t i = 0; i < c->count; i++) {
        for (int k = 0; k < 3; k++) {
            double v =
                least[k] + (most[k] - least[k]) * (low.rgba[i][k] + 256 * high.rgba[i][k]) / 65535;
            c->centres[i][k] = (float)copysign(power_of_two(fmin(fabs(v), 80) * GLM_LOG2E) - 1, v);
        }
    }
    drop_pixels(s, low);
    drop_pixels(s, high);
}

static void read_rotations(section s, const splat_cloud *c) {
    pixels p = read_pixels(s, 0, c->count);
    for (size_t i = 0; i < c->count; i++) {
        float others[3], w_first[4] = {1, 0, 0, 0};
        for (int k = 0; k < 3; k++) others[k] = ((float)p.rgba[i][k] / 127.5f - 1) / GLM_SQRT2f;
        if (p.rgba[i][3] >= FIRST_ROTATION_MARK)
            complete_quaternion(others, (size_t)p.rgba[i][3] - FIRST_ROTATION_MARK, w_first);
        for (int k = 0; k < 4; k++) c->rotations[i][k] = w_first[(k + 1) % 4];
    }
    drop_pixels(s, p);
}

static void read_scales(section s, const splat_cloud *c) {
    double codebook[CODEBOOK_SIZE];
    read_numbers(s, "codebook", CODEBOOK_SIZE, codebook);
    for (size_t i = 0; i < CODEBOOK_SIZE; i++) codebook[i] = exponential(fmin(codebook[i], 80));
    pixels p = read_pixels(s, 0, c->count);
    for (size_t i = 0; i < c->count; i++)
        for (int k = 0; k < 3; k++) c->scales[i][k] = (float)codebook[p.rgba[i][k]];
    drop_pixels(s, p);
}

static void read_colours(section s, const splat_cloud *c) {
    double codebook[CODEBOOK_SIZE];
    read_numbers(s, "codebook", CODEBOOK_SIZE, codebook);
    pixels p = read_pixels(s, 0, c->count);
    for (size_t i = 0; i < c->count; i++) {
        for (int k = 0; k < 3; k++)
            c->colours[i][k] = colour_of_constant_term(codebook[p.rgba[i][k]]);
        c->colours[i][3] = (float)p.rgba[i][3] / 255;
    }
    drop_pixels(s, p);
}

/* Each splat names an entry of a palette. One that is past its end has no harmonics. */
static void read_harmonics(section s, const splat_cloud *c) {
    double codebook[CODEBOOK_SIZE];
    read_numbers(s, "codebook", CODEBOOK_SIZE, codebook);
    pixels palette = read_pixels(s, 0, 0), entries = read_pixels(s, 1, c->count);
    size_t each = harmonic_count(c->degree);
    if (palette.width != PALETTE_COLUMNS * each)
        refuse(s.loader, "its palette of harmonics is %u pixels wide, and not %zu", palette.width,
               PALETTE_COLUMNS * each);
    const json_t *stated = json_object_get(s.json, "count");
    double entry_count = fmin(stated ? json_number_value(stated) : INFINITY,
                              (double)PALETTE_COLUMNS * palette.height);
    for (size_t i = 0; i < c->count; i++) {
        size_t entry = entries.rgba[i][0] + (size_t)256 * entries.rgba[i][1];
        if ((double)entry >= entry_count) continue;
        for (size_t k = 0; k < 3 * each; k++)
            c->harmonics[i * each + k / 3][k % 3] =
                (float)codebook[palette.rgba[entry * each + k / 3][k % 3]];
    }
    drop_pixels(s, palette);
    drop_pixels(s, entries);
}

static void release_json(void *json) { json_decref(json); }

static const json_t *parse_meta(loader *l, bytes file) {
    json_error_t error;
    file = as_unwrapped_text(l, file);
    json_t *meta = json_loadb(file.data, file.size, JSON_DECODE_INT_AS_REAL, &error);
    if (!meta) refuse(l, "its meta.json is damaged at line %d: %s", error.line, error.text);
    release_later(l, meta, release_json);
    double version = json_number_value(json_object_get(meta, "version"));
    if (version != 2)
        refuse(l, "it is SOG version %g, and only 2 is read; export PLY or SPZ in its place",
               version != 0 ? version : 1);
    return meta;
}

bool is_sog_meta(bytes file) {
    return strstr(file.data, "\"means\"") && strstr(file.data, "\"sh0\"");
}

void read_sog(loader *l, bytes file) {
    const json_t *meta = parse_meta(l, file);
    section means = section_of(l, meta, "means"), harmonics = section_of(l, meta, "shN");
    double count = json_number_value(json_object_get(meta, "count")),
           bands = json_number_value(json_object_get(harmonics.json, "bands"));
    if (!(count >= 0 && count <= MAX_PART_CORNERS))
        refuse(l, "its count of %g splats is impossible", count);
    if (!(bands >= 0 && bands <= MOST_DEGREE))
        refuse(l, "its harmonics have the unknown degree %g", bands);
    pixels low_bytes = read_pixels(means, 0, (size_t)count);
    splat_cloud cloud = allocate_splats(l, (size_t)count, (uint32_t)bands);
    read_centres(means, low_bytes, &cloud);
    read_rotations(section_of(l, meta, "quats"), &cloud);
    read_scales(section_of(l, meta, "scales"), &cloud);
    read_colours(section_of(l, meta, "sh0"), &cloud);
    if (cloud.degree) read_harmonics(harmonics, &cloud);
    const char *model = json_string_value(json_object_get(meta, "model"));
    cloud.antialiased = (model && !strcmp(model, "antialiased")) ||
                        json_is_true(json_object_get(meta, "antialias"));
    add_splats(l, &cloud);
    l->scene->facts.format = "SOG";
    l->scene->facts.up_axis = ADJ_AXIS_MINUS_Y;
}
