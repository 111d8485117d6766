/* Flatten. In: a vector of pixels whose samples were blended apart. Out: each sample over the
 * backdrop, tone mapped. Mapping before the samples are averaged keeps bright edges smooth. */
#ifndef ADJ_OUTPUT_FLATTEN_H
#define ADJ_OUTPUT_FLATTEN_H

#include "backdrop.h"

typedef struct flat_sample {
    v3 colour; /* unclamped, and times its alpha */
    v3 open;   /* how much of the backdrop shows */
} flat_sample;

/* backdrop_colour() must have been asked for this vector. */
INLINE flat_sample lay_over_backdrop(const backdrop *b, size_t pixel, v3 display, v3 scene,
                                     v3 open) {
    const pass *p = b->tile->pass;
    v3 behind = v3_mul(open, backdrop_light(b, pixel));
    if (b->environment && p->tone_maps)
        scene = v3_add(scene, behind);
    else
        display = v3_add(display, behind);
    return (flat_sample){
        p->tone_maps ? add_tone_mapped(p->frame->tone_curve, display, scene) : display, open};
}

INLINE flat_sample flatten_sample(const backdrop *b, const tile_samples *s, const tile_light *light,
                                  size_t pixel, int sample) {
    const sample_light *from = &light->samples[sample];
    vmask open = vi_negative(vi_load(layer_records(s->opaque, sample) + pixel));
    return lay_over_backdrop(b, pixel, load_planes(from->display, pixel, true),
                             b->tile->pass->tone_maps ? load_planes(from->scene, pixel, true)
                                                      : v3_grey(vf_splat(0)),
                             v3_if(open, load_planes(from->transmittance, pixel, s->tinted)));
}

/* In pairs, so that the mean of four equal values is that value. */
INLINE v3 mean_of_four(const v3 v[MAX_SAMPLES]) {
    return v3_scale(v3_add(v3_add(v[0], v[1]), v3_add(v[2], v[3])), vf_splat(0.25f));
}

#endif
