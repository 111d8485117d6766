/* In: some splats of a cluster. Out: their colours from where the eye is. */
#ifndef SPLATS_HARMONICS_H
#define SPLATS_HARMONICS_H

#include "core/objects/splat_channels.h"
#include "core/state/vectors.h"

/* The real spherical harmonics after the first, with the signs of Kerbl and others. */
INLINE void find_harmonics(v3 direction, vf out[MAX_HARMONICS]) {
    vf x = direction.x, y = direction.y, z = direction.z, xx = x * x, yy = y * y, zz = z * z;
    out[0] = -0.488603f * y;
    out[1] = 0.488603f * z;
    out[2] = -0.488603f * x;
    out[3] = 1.092548f * x * y;
    out[4] = -1.092548f * y * z;
    out[5] = 0.315392f * (3 * zz - 1);
    out[6] = -1.092548f * x * z;
    out[7] = 0.546274f * (xx - yy);
    out[8] = 0.590044f * y * (yy - 3 * xx);
    out[9] = 2.890611f * x * y * z;
    out[10] = 0.457046f * y * (1 - 5 * zz);
    out[11] = 0.373176f * z * (5 * zz - 3);
    out[12] = 0.457046f * x * (1 - 5 * zz);
    out[13] = 1.445306f * z * (xx - yy);
    out[14] = 0.590044f * x * (3 * yy - xx);
}

/* `splats` are the cluster's channels for them. */
INLINE v3 colour_of_splats(const prepared_draw *d, channel *splats, size_t i, v3 centre) {
    v3 colour = v3_load_vertices(splats + SPLAT_COLOUR, i), sum = v3_grey(vf_splat(0));
    if (!harmonic_count(d->mesh)) return colour;
    vf basis[MAX_HARMONICS];
    find_harmonics(
        v3_normalize(v3_rescale(v3_sub(v3_scale(centre, vf_splat(d->eye[3])), v3_splat(d->eye)))),
        basis);
    for (uint32_t k = 0; k < harmonic_count(d->mesh); k++) {
        vi word = (vi)vf_load(splats[SPLAT_HARMONICS + k] + i);
        v3 fields = {vf_from_int(word >> 21), vf_from_int(vi_shift_up(word, 11) >> 21),
                     vf_from_int(vi_shift_up(word, 22) >> 22)};
        sum = v3_add(sum, v3_scale(fields, basis[k]));
    }
    vf size = (vf)((vi)vf_load(splats[SPLAT_OPACITY] + i) & ~SPLAT_OPACITY_ONE);
    vf wide = size * (1.0f / WIDE_HARMONIC_ONE), narrow = size * (1.0f / NARROW_HARMONIC_ONE);
    return v3_add(colour, v3_mul(sum, (v3){wide, wide, narrow}));
}

#endif
