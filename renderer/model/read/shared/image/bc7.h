/* BC7, by the Khronos Data Format Specification, which calls it BPTC. */
#ifndef READ_IMAGE_BC7_H
#define READ_IMAGE_BC7_H

#include "blocks.h"

/* A block has 16 bytes. One that is not valid is clear. */
void decode_bc7_block(const char *block, block_texels out);

#endif
