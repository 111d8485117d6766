/* Skinned koi that swim through the air. */
#ifndef SCENES_KOI_H
#define SCENES_KOI_H

#include "shapes.h"

enum { KOI_JOINTS = 9 };

typedef struct koi {
    node *joints[KOI_JOINTS];
    mat3 frames[KOI_JOINTS];
} koi;

/* A circle about the y axis, along which it rises and falls twice. The phase is in turns. */
typedef struct koi_orbit {
    float radius, height, rise, phase, length, period_s;
} koi_orbit;

void add_koi(set *s, koi *fish, size_t count);
void swim(koi *fish, const koi_orbit *o, double time_s);

#endif
