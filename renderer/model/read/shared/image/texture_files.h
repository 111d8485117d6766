/* KTX2, DDS, OpenEXR and TIFF. Of a texture's levels, faces and layers, only the first is read. */
#ifndef READ_IMAGE_TEXTURE_FILES_H
#define READ_IMAGE_TEXTURE_FILES_H

#include "model/base/text.h"

/* These give the size, and return NULL; or else they say why it cannot be read. */
const char *measure_ktx2(span file, adj_target *out);
const char *measure_dds(span file, adj_target *out);
const char *measure_exr(span file, adj_target *out);
const char *measure_tiff(span file, adj_target *out);

/* These fail unless the picture is whole. `is_colour` is as for decode_image(). */
bool decode_ktx2(span file, bool is_colour, adj_target out);
bool decode_dds(span file, bool is_colour, adj_target out);
bool decode_exr(span file, bool is_colour, adj_target out);
bool decode_tiff(span file, adj_target out);

#endif
