/* KHR_gaussian_splatting, with the names that its drafts used, and its compression as SPZ. */
#include "document.h"
#include "model/read/formats/splats/spz.h"
#include "model/read/shared/packing.h"

#include <string.h>

#define PREFIX "KHR_gaussian_splatting:"

typedef struct splat_attributes {
    document *document;
    const json_t *json;
    uint32_t count;
} splat_attributes;

static numbers read_splat_attribute(const splat_attributes *a, const char *name, uint32_t widths) {
    char key[64];
    snprintf(key, sizeof key, PREFIX "%s", name);
    if (!json_object_get(a->json, key)) snprintf(key, sizeof key, "_%s", name);
    if (!json_object_get(a->json, key)) snprintf(key, sizeof key, "%s", name);
    entry accessor = get_entry(a->document, a->json, key, "accessors");
    if (!accessor.json) return (numbers){0};
    numbers n = read_accessor(a->document, accessor, widths);
    if (n.count < a->count)
        refuse_at(a->document, a->json, key, "has %u elements, but POSITION has %u", n.count,
                  a->count);
    return n;
}

/* Returns the highest degree that is whole. */
static uint32_t find_harmonics(const splat_attributes *a, const float *out[MOST_HARMONICS]) {
    for (uint32_t degree = 1; degree <= MOST_DEGREE; degree++) {
        for (uint32_t n = 0; n <= 2 * degree; n++) {
            char name[40];
            snprintf(name, sizeof name, "SH_DEGREE_%u_COEF_%u", degree, n);
            *out = read_splat_attribute(a, name, VEC3).values;
            if (!*out++) return degree - 1;
        }
    }
    return MOST_DEGREE;
}

/* The extension's release candidate had the scales as logarithms. No plain scale is negative. */
static void undo_logarithms(splat_cloud *c) {
    float *scales = (float *)c->scales;
    bool has_negative = false;
    for (size_t i = 0; i < 3 * c->count; i++) has_negative |= scales[i] < 0;
    if (!has_negative) return;
    for (size_t i = 0; i < 3 * c->count; i++) scales[i] = exponential(fminf(scales[i], 80));
}

static splat_cloud gather_splats(document *d, const json_t *primitive) {
    splat_attributes a = {d, get_object(d, primitive, "attributes"), 0};
    numbers centres = read_accessor(d, need_entry(d, a.json, "POSITION", "accessors"), VEC3);
    a.count = centres.count;
    const float *scales = read_splat_attribute(&a, "SCALE", VEC3).values,
                *rotations = read_splat_attribute(&a, "ROTATION", VEC4).values,
                *opacities = read_splat_attribute(&a, "OPACITY", SCALAR).values,
                *constants = read_splat_attribute(&a, "SH_DEGREE_0_COEF_0", VEC3).values,
                *harmonics[MOST_HARMONICS];
    numbers colours = read_splat_attribute(&a, "COLOR_0", VEC3 | VEC4);
    if (!scales || !rotations || !(constants || colours.values))
        refuse_at(d, a.json, NULL, "splats need a SCALE, a ROTATION and a colour");
    entry accessor = get_entry(d, primitive, "indices", "accessors");
    uint32_t count = a.count, *indices = accessor.json ? read_indices(d, accessor, &count) : NULL;
    splat_cloud c = allocate_splats(d->loader, count, find_harmonics(&a, harmonics));
    for (size_t i = 0, each = harmonic_count(c.degree); i < count; i++) {
        size_t from = indices ? indices[i] : i;
        if (from >= a.count) refuse_at(d, primitive, "indices", "index %zu is out of range", from);
        memcpy(c.centres[i], centres.values + 3 * from, sizeof(vec3));
        memcpy(c.scales[i], scales + 3 * from, sizeof(vec3));
        memcpy(c.rotations[i], rotations + 4 * from, sizeof c.rotations[i]);
        for (size_t k = 0; k < 3; k++)
            c.colours[i][k] = constants ? colour_of_constant_term(constants[3 * from + k])
                                        : colours.values[colours.width * from + k];
        c.colours[i][3] = opacities            ? opacities[from]
                          : colours.width == 4 ? colours.values[4 * from + 3]
                                               : 1;
        for (size_t h = 0; h < each; h++)
            memcpy(c.harmonics[i * each + h], harmonics[h] + 3 * from, sizeof(vec3));
    }
    undo_logarithms(&c);
    return c;
}

/* Splats are blended as a screen shows them. The harmonics follow the curve's slope. */
static void encode_linear_colours(splat_cloud *c) {
    for (size_t i = 0, each = harmonic_count(c->degree); i < c->count; i++) {
        for (size_t k = 0; k < 3; k++) {
            double linear = c->colours[i][k], power = adj_raise(linear, 1 / 2.4);
            bool is_dark = !(linear > 0.0031308);
            double slope = is_dark ? 12.92 : 1.055 / 2.4 * power / linear;
            c->colours[i][k] = (float)(is_dark ? 12.92 * linear : 1.055 * power - 0.055);
            for (size_t h = 0; h < each; h++) c->harmonics[i * each + h][k] *= (float)slope;
        }
    }
}

static splat_cloud unpack_splats(document *d, const json_t *compression) {
    span packed = read_view(d, need_entry(d, compression, "bufferView", "bufferViews"));
    if (packed.size < 2 || memcmp(packed.data, "\x1f\x8b", 2) != 0)
        return decode_spz(d->loader, packed);
    bytes plain = unpack_gzip(d->loader, (bytes){(char *)packed.data, packed.size});
    return decode_spz(d->loader, (span){plain.data, plain.size});
}

bool read_splats(document *d, const json_t *primitive, adj_mesh_desc *out) {
    const json_t *extension = get_extension(d, primitive, "KHR_gaussian_splatting");
    if (!extension) return false;
    if (get_size(d, primitive, "mode", 0) != 0)
        refuse_at(d, primitive, "mode", "splats must be points");
    const char *kernel = get_string(d, extension, "kernel", "ellipse");
    if (strcmp(kernel, "ellipse") != 0)
        warn(d->loader, "splats with the kernel '%.40s' are drawn as ellipses", kernel);
    const json_t *packed = get_extension(d, extension, "KHR_gaussian_splatting_compression_spz_2");
    splat_cloud cloud = packed ? unpack_splats(d, packed) : gather_splats(d, primitive);
    if (!strcmp(get_string(d, extension, "colorSpace", ""), "lin_rec709_display"))
        encode_linear_colours(&cloud);
    give_splats(d->loader, &cloud, out);
    return true;
}
