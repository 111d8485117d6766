/* A whole picture: the scene, then its overlays, then their panels. */
#ifndef PICTURE_H
#define PICTURE_H

#include "overlay/stats.h"
#include "overlay/typeface.h"
#include "model/stage/stage.h"

typedef struct picture {
    viewer viewer;
    typeface *typeface;
    bool (*should_cancel)(void *user);
    void *cancel_user;

    /* Of the last one drawn. */
    adj_frame frame;
    study study;
    frame_history history;
    double frame_ms; /* from posing until the renderer finished */
} picture;

bool picture_start(picture *p, settings *s, failure *f);
void picture_stop(picture *p);

bool draw_scene(picture *p, shot when, adj_target target, failure *f);
void draw_overlays(picture *p, adj_target target);

/* A buffer of the settings' size, whose rows start on cache lines if they can. Free its pixels. */
bool allocate_target(const settings *s, adj_target *target, failure *f);

#endif
