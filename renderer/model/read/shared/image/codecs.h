/* PNG and JPEG straight into RGBA. Colour profiles and gamma are ignored, as glTF requires. */
#ifndef MODEL_READ_IMAGE_CODECS_H
#define MODEL_READ_IMAGE_CODECS_H

#include "model/base/text.h"

/* From their headers. */
bool measure_png(bytes file, int *width, int *height);
bool measure_jpeg(bytes file, int *width, int *height);

/* Both fail unless the picture is whole, and of the target's size. */
bool decode_png(bytes file, adj_target out);
bool decode_jpeg(bytes file, adj_target out);

#endif
