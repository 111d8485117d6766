/* Masks as vectors, for instruction sets without mask registers. */
typedef vi vmask;

INLINE vmask mask_and(vmask a, vmask b) { return a & b; }
INLINE vmask mask_or(vmask a, vmask b) { return a | b; }
INLINE vmask mask_without(vmask a, vmask b) { return a & ~b; }
INLINE vmask mask_from_bits(uint32_t bits) {
    static const int32_t lane_bits[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    return (vi_splat((int32_t)bits) & vi_load(lane_bits)) == vi_load(lane_bits);
}

INLINE vmask vf_less(vf a, vf b) { return a < b; }
INLINE vmask vf_at_most(vf a, vf b) { return a <= b; }
INLINE vmask vf_equal(vf a, vf b) { return a == b; }
INLINE vmask vi_less(vi a, vi b) { return a < b; }
INLINE vmask vi_equal(vi a, vi b) { return a == b; }
