/* ETC1S with BasisLZ, by the KTX 2.0 specification. */
#ifndef READ_IMAGE_BASIS_LZ_H
#define READ_IMAGE_BASIS_LZ_H

#include "blocks.h"

/* Of the first image of the largest level, given the file's global data. A second slice goes into
 * channel `second_channel`. False if it is damaged, or there is no memory. */
bool decode_basis_lz(span global, uint64_t image_count, span level, int second_channel,
                     adj_target out);

#endif
