/* Zstandard, in a build that has it. */
#ifndef MODEL_READ_ZSTANDARD_H
#define MODEL_READ_ZSTANDARD_H

#include "model/base/files.h"

/* Unpacks only as much as fills `out`. False if there is less, or it is damaged. */
bool unpack_zstandard(span packed, bytes out);

#endif
