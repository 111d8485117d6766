/* Tone mapping. In: light from 0 up. Out: linear colours that a screen can show. */
#ifndef ADJ_OUTPUT_TONE_MAP_H
#define ADJ_OUTPUT_TONE_MAP_H

#include "core/simd/maths.h"

#include "adjugate.h"

/* Khronos PBR Neutral. It stays within 0 and 1, but for rounding. */
INLINE v3 map_neutral(v3 colour) {
    const float knee = 0.76f, desaturation = 0.15f;
    vf least = vf_min(vf_min(vf_min(colour.x, colour.y), colour.z), vf_splat(0.08f));
    colour = v3_sub(colour, v3_grey(least - 6.25f * least * least));
    vf peak = v3_largest(colour);
    vmask bright = vf_less(vf_splat(knee), peak);
    if (!mask_any(bright)) return colour;
    vf new_peak = 1 - (1 - knee) * (1 - knee) / (peak + (1 - 2 * knee));
    vf keep = 1 / (desaturation * (peak - new_peak) + 1);
    vf scale = vf_select(bright, keep * new_peak / peak, vf_splat(1));
    return v3_add(v3_scale(colour, scale), v3_grey(vf_if(bright, new_peak - new_peak * keep)));
}

INLINE vf aces_curve(vf x) {
    return (x * (x + 0.0245786f) - 0.000090537f) / (x * (0.983729f * x + 0.432951f) + 0.238081f);
}

/* Stephen Hill's fit to the ACES reference and output transforms, exposed as web viewers have it.
 */
INLINE v3 map_aces(v3 colour) {
    static const float into[3][3] = {{0.59719f, 0.35458f, 0.04823f},
                                     {0.076f, 0.90834f, 0.01566f},
                                     {0.0284f, 0.13383f, 0.83777f}};
    static const float back[3][3] = {{1.60475f, -0.53108f, -0.07367f},
                                     {-0.10208f, 1.10813f, -0.00605f},
                                     {-0.00327f, -0.07276f, 1.07602f}};
    v3 x = transform_vector(into, v3_scale(colour, vf_splat(1 / 0.6f)));
    return transform_vector(back, (v3){aces_curve(x.x), aces_curve(x.y), aces_curve(x.z)});
}

/* An S-curve over 16.5 stops, from ten below middle grey. */
INLINE vf agx_curve(vf light) {
    vf x = vf_saturate((vf_log2(vf_max(light, vf_splat(1e-10f))) + 12.47393f) * (1 / 16.5f));
    return -0.00232f +
           x * (0.1191f + x * (0.4298f + x * (-6.868f + x * (31.96f + x * (-40.14f + x * 15.5f)))));
}

INLINE vf undo_gamma(vf x) { return vf_exp2(2.2f * vf_log2(vf_max(x, vf_splat(1e-10f)))); }

/* Troy Sobotka's AgX, by Benjamin Wrensch's polynomial. */
INLINE v3 map_agx(v3 colour) {
    static const float into[3][3] = {{0.842479f, 0.078434f, 0.079224f},
                                     {0.042328f, 0.878469f, 0.079166f},
                                     {0.042376f, 0.078434f, 0.879143f}};
    static const float back[3][3] = {{1.196879f, -0.098021f, -0.09903f},
                                     {-0.052897f, 1.151903f, -0.098961f},
                                     {-0.052972f, -0.098043f, 1.151074f}};
    v3 x = transform_vector(into, colour);
    x = transform_vector(back, (v3){agx_curve(x.x), agx_curve(x.y), agx_curve(x.z)});
    return (v3){undo_gamma(x.x), undo_gamma(x.y), undo_gamma(x.z)};
}

INLINE v3 v3_finite_light(v3 c) {
    return (v3){finite_light(c.x), finite_light(c.y), finite_light(c.z)};
}

INLINE v3 tone_map(adj_tone_curve curve, v3 light) {
    if (curve == ADJ_TONE_NEUTRAL) return map_neutral(light);
    return v3_saturate(curve == ADJ_TONE_ACES ? map_aces(light) : map_agx(light));
}

/* Black stays exactly black. */
static v3 tone_map_unless_black(adj_tone_curve curve, v3 light) {
    vmask any = vf_less(vf_splat(0), v3_largest(light));
    return mask_any(any) ? v3_if(any, tone_map(curve, light)) : v3_grey(vf_splat(0));
}

/* Unlit colours and the backdrop are never tone mapped, yet light that is blended with them must
 * not fall into the curve's toe. So it adds as much as it would raise the curve from there. */
INLINE v3 add_tone_mapped(adj_tone_curve curve, v3 display, v3 scene) {
    vmask any = vf_less(vf_splat(0), v3_largest(scene));
    if (!mask_any(any)) return display;
    v3 rise = v3_sub(tone_map_unless_black(curve, v3_add(display, scene)),
                     tone_map_unless_black(curve, display));
    return v3_add(display, v3_if(any, rise));
}

#endif
