/* Where a person can stand and go: floors bear them, walls stop them, and steps can be climbed.
 * Points are those of the feet, in the range finder's world. */
#ifndef VIEWER_FOOTING_H
#define VIEWER_FOOTING_H

#include "view/range_finder.h"

#define EYE_HEIGHT_M 1.6f

typedef struct ground {
    range_finder ranges;
    float metre; /* in the model's units */
} ground;

/* By the unit, which may be NULL, or else by the size. */
float guess_metre(const range_finder *r, const char *unit);

/* Lowers a point to the floor under it. False if there is none. */
bool drop_to_floor(const ground *g, vec3 point);

/* Moves them out from any wall that is too close. */
void keep_clear_of_walls(const ground *g, vec3 feet);

/* Goes as far along a level way as it can, sliding along walls, and never off the model. */
void walk_along(const ground *g, vec3 feet, const vec3 way);

/* It prefers a low floor indoors with room around it, and faces the longest view from there. */
bool find_place_to_stand(const ground *g, vec3 feet, vec3 ahead);

#endif
