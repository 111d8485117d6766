#include "splat_channels.h"

#include "core/base/error.h"
#include "core/base/scalar.h"

#include <string.h>

static adj_status check_splats(const adj_mesh_desc *desc) {
    const adj_splats *s = desc->splats;
    if (!s) return WRONG(desc->error, "splats: expected them, since the topology is ADJ_SPLATS");
    if (s->degree > 3)
        return WRONG(desc->error, "splats.degree: expected 0 to 3, not %u", s->degree);
    if (desc->homogeneous || desc->influences || desc->morph_target_count)
        return WRONG(desc->error, "splats: they cannot be homogeneous, skinned or morphed");
    const char *missing = !s->scales                   ? "scales"
                          : !s->rotations              ? "rotations"
                          : !s->colours                ? "colours"
                          : s->degree && !s->harmonics ? "harmonics"
                                                       : NULL;
    return missing && desc->vertex_count
               ? WRONG(desc->error, "splats.%s: expected an array, not NULL", missing)
               : ADJ_OK;
}

/* The sum, over its three scaled axes, of each one's outer product with itself. */
static void find_covariance(const float scale[3], const float quaternion[4], float out[6]) {
    double x = quaternion[0], y = quaternion[1], z = quaternion[2], w = quaternion[3];
    double length_squared = x * x + y * y + z * z + w * w,
           k = length_squared > 0 ? 2 / length_squared : 0;
    const double axes[3][3] = {{1 - k * (y * y + z * z), k * (x * y + z * w), k * (x * z - y * w)},
                               {k * (x * y - z * w), 1 - k * (x * x + z * z), k * (y * z + x * w)},
                               {k * (x * z + y * w), k * (y * z - x * w), 1 - k * (x * x + y * y)}};
    static const int pairs[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    for (int i = 0; i < 6; i++) {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++)
            sum += (double)scale[axis] * scale[axis] * axes[axis][pairs[i][0]] *
                   axes[axis][pairs[i][1]];
        out[i] = fabs(sum) < 1e30 ? (float)sum : NAN;
    }
}

static uint32_t signed_field(float share, int32_t one) {
    return (uint32_t)((int32_t)(clamp_f(share, -1, 1) * (float)one + ((float)one + 0.5f)) - one) &
           (uint32_t)(2 * one + 1);
}

/* Returns their size: a float that has been rounded up to its high 16 bits. */
static uint32_t pack_harmonics(const float *values, uint32_t count, uint32_t *words) {
    float size = 1e-6f;
    uint32_t bits;
    for (uint32_t i = 0; i < 3 * count; i++) size = max_f(fabsf(bounded_light(values[i])), size);
    memcpy(&bits, &size, sizeof bits);
    bits = (bits + 0xffff) & 0xffff0000;
    memcpy(&size, &bits, sizeof bits);
    float scale = 1 / size;
    for (uint32_t i = 0; i < count; i++, values += 3)
        words[i] = signed_field(bounded_light(values[0]) * scale, WIDE_HARMONIC_ONE) << 21 |
                   signed_field(bounded_light(values[1]) * scale, WIDE_HARMONIC_ONE) << 10 |
                   signed_field(bounded_light(values[2]) * scale, NARROW_HARMONIC_ONE);
    return bits;
}

static uint32_t count_splat_channels(const adj_mesh_desc *desc) {
    return SPLAT_HARMONICS + desc->splats->degree * (desc->splats->degree + 2);
}

static void store_splats(adj_mesh *mesh, uint32_t index, const adj_mesh_desc *desc) {
    const adj_splats *splats = desc->splats;
    channel *to = cluster_channels(mesh, index) + mesh->layout.own;
    uint32_t count = harmonic_count(mesh);
    for (int i = 0; i < CLUSTER_VERTICES; i++) {
        size_t source = cluster_sources(mesh, index)[i];
        const float *colour = splats->colours + 4 * source;
        float covariance[6];
        uint32_t words[1 + MAX_HARMONICS];
        find_covariance(splats->scales + 3 * source, splats->rotations + 4 * source, covariance);
        for (int k = 0; k < 6; k++) to[SPLAT_COVARIANCE + k][i] = covariance[k];
        for (int k = 0; k < 3; k++) to[SPLAT_COLOUR + k][i] = bounded_light(colour[k]);
        words[0] = (uint32_t)(clamp_f(colour[3], 0, 1) * SPLAT_OPACITY_ONE + 0.5f);
        if (count)
            words[0] |= pack_harmonics(splats->harmonics + source * 3 * count, count, words + 1);
        for (uint32_t k = 0; k <= count; k++)
            memcpy(&to[SPLAT_OPACITY + k][i], &words[k], sizeof *words);
    }
}

/* A splat ends at 3.33 standard deviations. Its projection is that of an eye which looks at it up
 * to 1.3 times as obliquely as the frustum's side does, so it may reach in from that much farther
 * out. */
static float splat_reach(const adj_mesh *mesh, uint32_t index, int axis) {
    const float *variances =
        cluster_channels(mesh, index)[mesh->layout.own + SPLAT_COVARIANCE + (uint32_t)axis];
    float largest = 0;
    for (int i = 0; i < CLUSTER_VERTICES; i++) largest = max_f(variances[i], largest);
    return 3.33f * 1.3f * sqrtf(largest);
}

const primitive_storage adj_splat_storage = {check_splats, count_splat_channels, store_splats,
                                             splat_reach};
