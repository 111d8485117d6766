/* What a composer keeps from one picture to the next. */
#ifndef MODEL_COMPOSE_COMPOSER_H
#define MODEL_COMPOSE_COMPOSER_H

#include "bounce.h"
#include "distortion.h"
#include "drawing_aids.h"
#include "exposure.h"
#include "look.h"

struct adj_stage {
    adj_renderer *renderer;
    composer_assets assets;
    light_meter meter;
    subject subject;
    bounced_light bounce;
    drawing_aids aids;
    distortion_map distortion;

    /* Of the last frame composed. */
    const char *wrong_field; /* if its view was refused */
    const char *warning;
    lens lens;
    adj_camera camera;
    double intrinsics[5];
    float clip_planes[ADJ_MAX_CLIP_PLANES][4];
    uint32_t clip_plane_count;
    array corners, circles; /* that adj_stage_find_features() last gave */
};

#endif
