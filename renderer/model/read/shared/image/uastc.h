/* UASTC, by the Khronos Data Format Specification. */
#ifndef READ_IMAGE_UASTC_H
#define READ_IMAGE_UASTC_H

#include "blocks.h"

enum { UASTC_BLOCK_BYTES = 16 };

/* A block that is not valid is magenta. */
void decode_uastc_block(const char *block, block_texels out);

#endif
