/* Samples a format's own curves into glTF's kind of tracks. */
#ifndef READ_RIG_BAKING_H
#define READ_RIG_BAKING_H

#include "affine.h"
#include "curve.h"
#include "model/read/shared/containers.h"

/* One animation that is being made. */
typedef struct take {
    loader *loader;
    double start_s, end_s;
    list tracks;

    /* For the next thing to be baked. */
    list times_s;
    bool bends; /* it must be sampled between its keys too */
} take;

/* The next thing depends on this curve. `is_angle` says that it does not move straight, even if the
 * curve does. */
void note_keys(take *t, curve c, bool is_angle);

typedef affine transform_sampler(const void *context, double time_s);
typedef void weight_sampler(const void *context, double time_s, float *weights);

void bake_transform(take *t, node *n, transform_sampler *sample, const void *context);
void bake_weights(take *t, node *n, weight_sampler *sample, const void *context);
void bake_visibility(take *t, node *n, curve c);

/* Adds it to a list of animations, unless nothing was baked. */
void finish_take(take *t, const char *name, list *animations);

/* Makes those lists the scene's. The second is of viewpoints. */
void keep_animations_and_cameras(loader *l, const list *animations, const list *cameras);

#endif
