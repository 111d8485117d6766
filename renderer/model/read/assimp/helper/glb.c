#include "glb.h"

#include <stdlib.h>
#include <string.h>

void *must_allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) abort();
    return memory;
}

void set_index(json_t *object, const char *key, json_int_t index) {
    json_object_set_new(object, key, json_integer(index));
}

json_t *json_floats(const float *values, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_real(isfinite(values[i]) ? values[i] : 0));
    return array;
}

json_int_t append_to(json_t *owner, const char *list, json_t *entry) {
    if (!json_object_get(owner, list)) json_object_set_new(owner, list, json_array());
    if (json_array_append_new(json_object_get(owner, list), entry) != 0) abort();
    return (json_int_t)json_array_size(json_object_get(owner, list)) - 1;
}

json_int_t append_entry(converter *c, const char *list, json_t *entry) {
    return append_to(c->root, list, entry);
}

json_int_t append_view(converter *c, const void *data, size_t size) {
    json_int_t offset = ftell(c->binary);
    if (size && fwrite(data, size, 1, c->binary) != 1) abort();
    return append_entry(
        c, "bufferViews",
        json_pack("{sisIsI}", "buffer", 0, "byteOffset", offset, "byteLength", (json_int_t)size));
}

json_int_t append_accessor(converter *c, const void *words, size_t count, size_t width,
                           bool integers) {
    static const char *const types[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    json_int_t view = append_view(c, words, 4 * count * width);
    return append_entry(c, "accessors",
                        json_pack("{sIsIsiss}", "bufferView", view, "count", (json_int_t)count,
                                  "componentType", integers ? 5125 : 5126, "type", types[width]));
}

json_int_t node_named(const converter *c, const struct aiString *name) {
    const json_t *index = json_object_get(c->nodes_by_name, name->data);
    return index ? json_integer_value(index) : -1;
}

static char *write_chunk(char *out, const char type[4], bytes chunk) {
    memcpy(out, &(uint32_t){(uint32_t)chunk.size}, 4);
    memcpy(out + 4, type, 4);
    return (char *)memcpy(out + 8, chunk.data, chunk.size) + chunk.size;
}

bytes finish_glb(converter *c) {
    fclose(c->binary);
    append_entry(c, "buffers", json_pack("{sI}", "byteLength", (json_int_t)c->binary_bytes.size));
    char *text = json_dumps(c->root, JSON_COMPACT);
    size_t size = text ? 28 + strlen(text) + c->binary_bytes.size : SIZE_MAX;
    if (size > UINT32_MAX) abort();
    char *glb = must_allocate(size, 1);
    memcpy(glb, (uint32_t[]){0x46546c67 /* "glTF" */, 2, (uint32_t)size}, 12);
    write_chunk(write_chunk(glb + 12, "JSON", (bytes){text, strlen(text)}), "BIN", c->binary_bytes);
    free(text);
    return (bytes){glb, size};
}
