#include "glb.h"

#include <math.h>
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

json_int_t append_entry(glb_writer *glb, const char *list, json_t *entry) {
    return append_to(glb->root, list, entry);
}

json_int_t append_view(glb_writer *glb, const void *data, size_t size) {
    json_int_t offset = ftell(glb->binary);
    if (size && fwrite(data, size, 1, glb->binary) != 1) abort();
    return append_entry(
        glb, "bufferViews",
        json_pack("{sisIsI}", "buffer", 0, "byteOffset", offset, "byteLength", (json_int_t)size));
}

json_int_t append_accessor(glb_writer *glb, const void *words, size_t count, size_t width,
                           bool integers) {
    static const char *const types[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    json_int_t view = append_view(glb, words, 4 * count * width);
    return append_entry(glb, "accessors",
                        json_pack("{sIsIsiss}", "bufferView", view, "count", (json_int_t)count,
                                  "componentType", integers ? 5125 : 5126, "type", types[width]));
}

void start_glb(glb_writer *glb) {
    glb->root = json_pack("{s{ss}}", "asset", "version", "2.0");
    glb->binary = open_memstream(&glb->binary_bytes.data, &glb->binary_bytes.size);
    if (!glb->binary) abort();
}

static char *write_chunk(char *out, const char type[4], bytes chunk) {
    memcpy(out, &(uint32_t){(uint32_t)chunk.size}, 4);
    memcpy(out + 4, type, 4);
    return (char *)memcpy(out + 8, chunk.data, chunk.size) + chunk.size;
}

bytes finish_glb(glb_writer *glb) {
    fclose(glb->binary);
    append_entry(glb, "buffers",
                 json_pack("{sI}", "byteLength", (json_int_t)glb->binary_bytes.size));
    char *text = json_dumps(glb->root, JSON_COMPACT);
    size_t size = text ? 28 + strlen(text) + glb->binary_bytes.size : SIZE_MAX;
    if (size > UINT32_MAX) abort();
    char *file = must_allocate(size, 1);
    memcpy(file, (uint32_t[]){0x46546c67 /* "glTF" */, 2, (uint32_t)size}, 12);
    write_chunk(write_chunk(file + 12, "JSON", (bytes){text, strlen(text)}), "BIN",
                glb->binary_bytes);
    free(text);
    return (bytes){file, size};
}
