/* The GLB that an Assimp scene is written into. This runs in the helper, which may simply abort on
 * a failure, and which ends without freeing. */
#ifndef MODEL_READ_ASSIMP_HELPER_GLB_H
#define MODEL_READ_ASSIMP_HELPER_GLB_H

#include "model/base/maths.h"
#include "model/base/text.h"

#include <assimp/scene.h>
#include <jansson.h>

typedef struct converter {
    const struct aiScene *model;
    const char *extension;
    json_t *root;
    json_t *nodes_by_name, *textures_by_name;
    FILE *binary; /* collects the GLB's second chunk in memory */
    bytes binary_bytes;
} converter;

/* Ends the JSON and the binary chunk, and joins them. */
bytes finish_glb(converter *c);

/* Each appends to an array, all but the first to a top-level one, and returns the new entry's
 * index. */
json_int_t append_to(json_t *owner, const char *list, json_t *entry);
json_int_t append_entry(converter *c, const char *list, json_t *entry);
json_int_t append_view(converter *c, const void *data, size_t size);
json_int_t append_accessor(converter *c, const void *words, size_t count, size_t width,
                           bool integers);

void set_index(json_t *object, const char *key, json_int_t index);
json_t *json_floats(const float *values, size_t count);
void *must_allocate(size_t count, size_t size);

/* The index of the first node with that name, or -1. */
json_int_t node_named(const converter *c, const struct aiString *name);

#endif
