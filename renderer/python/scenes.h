/* A scene as it stood at one moment, so that a picture can draw more of it later. */
#ifndef PYTHON_SCENES_H
#define PYTHON_SCENES_H

#include "binding.h"

typedef struct held_scene {
    uint32_t count;
    bool is_one_model;
    uint64_t updates; /* of all its models, by then */
    adj_placed_model *placed;
    held_model **models;
} held_scene;

/* Waits until none of its models is being updated, and holds them until end_reading(). Returns
 * whether they are still as they were when the scene was taken. */
bool begin_reading(const held_scene *s);
void end_reading(const held_scene *s);

/* Of the corners of the scene's box, at rest, along any one axis; or 1 if that is 0. */
double farthest_from(const held_scene *s, const double point[3]);

#endif
