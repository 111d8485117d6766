/* What KHR_meshopt_compression adds to EXT_meshopt_compression, and older meshoptimizers lack. */
#ifndef READ_GLTF_MESHOPT_H
#define READ_GLTF_MESHOPT_H

#include "model/base/text.h"

enum { VERTEX_STREAM_1 = 0xa1 }; /* its first byte */

/* The stride is a multiple of 4, up to 256. False if the stream is damaged. */
bool decode_vertex_stream_1(span stream, size_t count, size_t stride, uint8_t *out);

/* From YCoCg, in place. The stride is 4 or 8. */
void undo_colour_filter(uint8_t *values, size_t count, size_t stride);

#endif
