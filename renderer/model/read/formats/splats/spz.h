/* Niantic's SPZ, versions 2 to 4. */
#ifndef MODEL_READ_SPLATS_SPZ_H
#define MODEL_READ_SPLATS_SPZ_H

#include "cloud.h"

/* The gzip around versions 2 and 3 must be off already. */
splat_cloud decode_spz(loader *l, span file);

#endif
