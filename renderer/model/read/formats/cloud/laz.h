/* LAZ through LASzip, whose way to read from memory is in C++. */
#ifndef MODEL_READ_CLOUD_LAZ_H
#define MODEL_READ_CLOUD_LAZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* It starts as a record of LAS's format 0 does. */
typedef struct laz_point {
    int32_t steps[3];
    uint16_t intensity;
    uint8_t unused, flags; /* the top bit says that it is withheld */
    uint16_t rgb[3];
} laz_point;

bool decode_laz(const char *file, size_t size, size_t count, laz_point *out, char problem[256]);

#ifdef __cplusplus
}
#endif
#endif
