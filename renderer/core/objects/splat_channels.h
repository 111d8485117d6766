/* How a cluster keeps its splats: 104 bytes each with full harmonics, besides their centres. */
#ifndef ADJ_OBJECTS_SPLAT_CHANNELS_H
#define ADJ_OBJECTS_SPLAT_CHANNELS_H

#include "mesh.h"

/* From mesh_layout.own on. */
enum {
    SPLAT_COVARIANCE = 0, /* xx, yy, zz, xy, xz, yz */
    SPLAT_COLOUR = 6,
    SPLAT_OPACITY = 9, /* in the low 16 bits. The high 16 are those of a float: the size of its
                          largest harmonic */
    SPLAT_HARMONICS /* each is r, g and b in signed fields of 11, 11 and 10 bits, as shares of that
                       size */
};

enum {
    MAX_HARMONICS = 15,
    WIDE_HARMONIC_ONE = 1023,
    NARROW_HARMONIC_ONE = 511,
    SPLAT_OPACITY_ONE = 0xffff
};

extern const primitive_storage adj_splat_storage;

/* Of each splat, after the constant one. */
static inline uint32_t harmonic_count(const adj_mesh *mesh) {
    return mesh->layout.own_count - SPLAT_HARMONICS;
}

#endif
