/* A C face for libdraco. */
#ifndef MODEL_READ_GLTF_DRACO_H
#define MODEL_READ_GLTF_DRACO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NULL if the data is damaged. */
void *draco_decode(const char *data, size_t size, uint32_t *vertex_count, uint32_t *triangle_count);
void draco_release(void *mesh);
void draco_read_indices(const void *mesh, uint32_t *out);

/* Integers are not normalized. False if there is no such attribute of that width. */
bool draco_read_attribute(const void *mesh, uint32_t id, uint32_t width, float *out);

#ifdef __cplusplus
}
#endif
#endif
