/* The GLB that a helper writes a model into. A helper may simply abort on a failure, and ends
 * without freeing. */
#ifndef MODEL_READ_HELPER_GLB_H
#define MODEL_READ_HELPER_GLB_H

#include "model/base/text.h"

#include <jansson.h>

typedef struct glb_writer {
    json_t *root;
    FILE *binary; /* collects the GLB's second chunk in memory */
    bytes binary_bytes;
} glb_writer;

void start_glb(glb_writer *glb);

/* Ends the JSON and the binary chunk, and joins them. */
bytes finish_glb(glb_writer *glb);

/* Each appends to an array, all but the first to a top-level one, and returns the new entry's
 * index. */
json_int_t append_to(json_t *owner, const char *list, json_t *entry);
json_int_t append_entry(glb_writer *glb, const char *list, json_t *entry);
json_int_t append_view(glb_writer *glb, const void *data, size_t size);
json_int_t append_accessor(glb_writer *glb, const void *words, size_t count, size_t width,
                           bool integers);

void set_index(json_t *object, const char *key, json_int_t index);
json_t *json_floats(const float *values, size_t count);
void *must_allocate(size_t count, size_t size);

#endif
