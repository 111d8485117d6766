/* What a stage keeps from one picture to the next. */
#ifndef MODEL_STAGE_STAGE_H
#define MODEL_STAGE_STAGE_H

#include "distortion.h"
#include "drawing_aids.h"
#include "exposure.h"
#include "look.h"

struct adj_stage {
    adj_renderer *renderer;
    stage_assets assets;
    light_meter meter;
    subject subject;
    drawing_aids aids;
    distortion_map distortion;

    /* Of the last frame composed. */
    lens lens;
    adj_camera camera;
    double intrinsics[5];
};

#endif
