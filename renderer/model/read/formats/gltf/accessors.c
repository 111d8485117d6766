/* Accessors of any type and layout, sparse ones included, as packed floats or indices. */
#include "document.h"

#include <string.h>

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

/* Elements in a buffer view, already known to lie inside it. */
typedef struct strided {
    const char *data;
    size_t stride, type, type_bytes;
} strided;

static size_t bytes_of_type(document *d, const json_t *owner, size_t type) {
    if (type == BYTE || type == UNSIGNED_BYTE) return 1;
    if (type == SHORT || type == UNSIGNED_SHORT) return 2;
    if (type == UNSIGNED_INT || type == FLOAT) return 4;
    refuse_at(d, owner, "componentType", "unknown value %zu", type);
}

static strided locate(document *d, const json_t *owner, const json_t *typed, size_t count,
                      size_t width) {
    entry view = need_entry(d, owner, "bufferView", "bufferViews");
    span range = read_view(d, view);
    size_t type = get_size(d, typed, "componentType", REQUIRED);
    size_t type_bytes = bytes_of_type(d, typed, type);
    size_t element = width * type_bytes, offset = get_size(d, owner, "byteOffset", 0);
    size_t stride = get_size(d, view.json, "byteStride", 0);
    if (stride == 0) stride = element;
    if (stride < element || stride > 4096)
        refuse_at(d, view.json, "byteStride", "%zu does not suit elements of %zu bytes", stride,
                  element);
    size_t end = offset + (count ? (count - 1) * stride + element : 0);
    if (end > range.size)
        refuse_at(
            d, owner, NULL,
            "%zu elements are out of range: they need %zu bytes, and bufferViews[%zu] has %zu",
            count, end, view.index, range.size);
    return (strided){range.data + offset, stride, type, type_bytes};
}

static inline uint32_t raw_at(const strided *s, size_t element, size_t component) {
    const char *at = s->data + element * s->stride + component * s->type_bytes;
    uint32_t word;
    uint16_t half;
    if (s->type_bytes == 1) return (uint8_t)*at;
    if (s->type_bytes == 2) return *(uint16_t *)memcpy(&half, at, sizeof half);
    return *(uint32_t *)memcpy(&word, at, sizeof word);
}

/* Elements are 4-byte words either way: floats, or the integers as they are. */
static void convert(const strided *s, size_t element, size_t width, bool to_floats, char *out) {
    for (size_t k = 0; k < width; k++, out += 4) {
        uint32_t raw = raw_at(s, element, k);
        float value = s->type == BYTE    ? (float)(int8_t)raw
                      : s->type == SHORT ? (float)(int16_t)raw
                                         : (float)raw;
        memcpy(out, to_floats && s->type != FLOAT ? (void *)&value : (void *)&raw, 4);
    }
}

static void apply_sparse(document *d, const json_t *accessor, size_t count, size_t width,
                         bool to_floats, char *out) {
    const json_t *sparse = get_object(d, accessor, "sparse");
    if (!sparse) return;
    const json_t *indices = get_object(d, sparse, "indices");
    const json_t *values = get_object(d, sparse, "values");
    if (!indices || !values) refuse_at(d, sparse, indices ? "values" : "indices", "is missing");
    size_t changes = get_size(d, sparse, "count", REQUIRED);
    strided where = locate(d, indices, indices, changes, 1);
    strided what = locate(d, values, accessor, changes, width);
    if (changes > count) refuse_at(d, sparse, "count", "is more than the accessor's %zu", count);
    for (size_t i = 0; i < changes; i++) {
        size_t element = raw_at(&where, i, 0);
        if (element >= count)
            refuse_at(d, indices, NULL, "index %zu is out of range: the accessor has %zu elements",
                      element, count);
        convert(&what, i, width, to_floats, out + 4 * width * element);
    }
}

static void *unpack(document *d, const json_t *accessor, size_t width, bool to_floats,
                    uint32_t *count) {
    *count = (uint32_t)get_size(d, accessor, "count", REQUIRED);
    bool stored = get_entry(d, accessor, "bufferView", "bufferViews").json != NULL;
    strided s = stored ? locate(d, accessor, accessor, *count, width) : (strided){0};
    if (*count > (stored ? MAX_PART_CORNERS : MAX_PART_CORNERS / 64))
        refuse_at(d, accessor, "count", "%u is over the limit", *count);
    char *out = allocate_temporary(d->loader, *count, 4 * width);
    if (s.type_bytes == 4 && s.stride == 4 * width && to_floats == (s.type == FLOAT))
        copy_of(out, s.data, *count * s.stride);
    else if (stored)
        for (size_t i = 0; i < *count; i++) convert(&s, i, width, to_floats, out + 4 * width * i);
    apply_sparse(d, accessor, *count, width, to_floats, out);
    return out;
}

uint32_t accessor_width(document *d, const json_t *accessor, uint32_t widths) {
    static const char *const types[] = {"",     "SCALAR", "VEC2", "VEC3", "VEC4",
                                        "MAT4", "MAT2",   "MAT3", NULL};
    static const uint32_t sizes[] = {0, 1, 2, 3, 4, 16, 0, 0};
    int type = get_choice(d, accessor, "type", types);
    if (!(widths >> sizes[type] & 1))
        refuse_at(d, accessor, "type", "\"%s\" does not suit its use", types[type]);
    return sizes[type];
}

void normalize_values(document *d, const json_t *accessor, float *values, size_t count) {
    static const float largest[] = {127, 255, 32767, 65535};
    size_t type = get_size(d, accessor, "componentType", REQUIRED);
    if (bytes_of_type(d, accessor, type) == 4 || !get_flag(d, accessor, "normalized")) return;
    for (size_t i = 0; i < count; i++) values[i] = glm_max(values[i] / largest[type - BYTE], -1);
}

numbers read_accessor(document *d, entry accessor, uint32_t widths) {
    numbers *n = &d->accessors[accessor.index];
    n->width = accessor_width(d, accessor.json, widths);
    if (n->values) return *n;
    float *values = unpack(d, accessor.json, n->width, true, &n->count);
    normalize_values(d, accessor.json, values, (size_t)n->count * n->width);
    n->values = values;
    return *n;
}

uint32_t *read_indices(document *d, entry accessor, uint32_t *count) {
    size_t type = get_size(d, accessor.json, "componentType", REQUIRED);
    if (type != UNSIGNED_BYTE && type != UNSIGNED_SHORT && type != UNSIGNED_INT)
        refuse_at(d, accessor.json, "componentType", "indices must be unsigned integers");
    return unpack(d, accessor.json, accessor_width(d, accessor.json, 1 << 1), false, count);
}
