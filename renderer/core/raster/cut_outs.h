/* Cut-outs. In: covered samples of a masked draw. Out: those that its alpha keeps, depth-tested.
 *
 * They wait until there is a batch of them, so that the texture is read with every lane full. */
#ifndef ADJ_RASTER_CUT_OUTS_H
#define ADJ_RASTER_CUT_OUTS_H

#include "depth_test.h"
#include "quad_queues.h"

/* The alpha test. A dithered draw is a screen door, with a 4x4 Bayer matrix for its thresholds. So
 * is a cut-out whose holes are too small to see, as far as its texture is grainy there. */
INLINE vmask is_solid(const prepared_draw *d, size_t pixel, int sample, int samples, vf alpha,
                      vf graininess) {
    enum { BAYER_ONE = 32, GLASS_OPACITY = 10 /* chosen by eye, for a shadow that has no tint */ };
    static const float bayer[QUAD_PIXELS] = {1, 17, 5, 21, 25, 9,  29, 13,
                                             7, 23, 3, 19, 31, 15, 27, 11};
    vf threshold = vf_load(bayer + pixel % QUAD_PIXELS);
    if (d->dithered) {
        float opacity = BAYER_ONE - (BAYER_ONE - GLASS_OPACITY) * d->material->transmission;
        return vf_less(threshold, alpha * opacity);
    }
    vf dithered_cutoff = (threshold / BAYER_ONE + (float)sample) / (float)samples;
    return vf_at_most(vf_mix(vf_splat(d->alpha_cutoff), dithered_cutoff, graininess), alpha);
}

INLINE void write_solid_samples(const open_cluster *o, quad_queues *q, tile_samples *out,
                                int samples, output to) {
    const pending_samples *p = &q->pending;
    vmask won = mask_from_bits(0);
    for (size_t i = 0, at = 0; i < p->count; i++) {
        uint32_t any = p->vectors[i].any;
        vf alpha = vf_expand(any, vf_load(q->alpha.alpha + at)),
           graininess = vf_expand(any, vf_load(q->alpha.graininess + at)), depths[MAX_SAMPLES];
        vmask lanes[MAX_SAMPLES];
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            depths[sample] = vf_load(p->depths[i][sample]);
            lanes[sample] = mask_and(
                mask_from_bits(p->vectors[i].lanes[sample]),
                is_solid(o->draw, p->vectors[i].pixel, sample, samples, alpha, graininess));
        }
        won = mask_or(won, write_samples(o, out, p->vectors[i].pixel, lanes, depths,
                                         p->vectors[i].record, samples, to));
        at += count_bits(any);
    }
    q->wrote_samples |= mask_any(won);
}

static void settle_pending(const open_cluster *o, quad_queues *q, tile_samples *out) {
    if (!q->pending.count) return;
    close_fragment_list(q->alpha.fragments, q->pending.fragments);
    q->alpha.find(q->alpha.context, o->draw);
    if (o->tile.pass->samples == 1)
        write_solid_samples(o, q, out, 1, output_of(o));
    else
        write_solid_samples(o, q, out, MAX_SAMPLES, output_of(o));
    q->pending.count = q->pending.fragments = 0;
}

INLINE void hold_samples(const open_cluster *o, quad_queues *q, tile_samples *out, size_t pixel,
                         const vmask *lanes, const vf *depths, int32_t record, int samples) {
    pending_samples *p = &q->pending;
    fragment_list *list = q->alpha.fragments;
    uint32_t any = 0, i = p->count, at = p->fragments;
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        uint32_t bits =
            mask_bits(not_behind(out->opaque, pixel, sample, lanes[sample], depths[sample]));
        p->vectors[i].lanes[sample] = (uint16_t)bits;
        vf_store(p->depths[i][sample], depths[sample]);
        any |= bits;
    }
    p->vectors[i].record = record;
    p->vectors[i].pixel = (uint16_t)pixel;
    p->vectors[i].any = (uint16_t)any;
    vi_store(list->records + at, vi_splat(record));
    vf_store(list->x + at, vf_compress(any, pixel_x(pixel)));
    vf_store(list->y + at, vf_compress(any, pixel_y(pixel)));
    p->count = i + (any != 0);
    p->fragments = at + count_bits(any);
    if (p->count == MOST_PENDING || p->fragments > BATCH - LANES) settle_pending(o, q, out);
}

#endif
