/* The ways that the user moves a camera. Each takes a shot that is settled. */
#ifndef VIEWER_STEERING_H
#define VIEWER_STEERING_H

#include "base/maths.h"

/* Unit vectors to the right, up and backwards. */
void shot_axes(const adj_shot *s, mat3 axes);
float shot_distance(const adj_shot *s);

/* The height of the view at a distance in front of the eye. */
float view_height(const adj_shot *s, float distance);

/* Swings the eye around the target, or the target around the eye, stopping short of the poles. */
void swing_shot(adj_shot *s, bool about_eye, float across_turns, float up_turns);

/* Moves eye and target together, along the shot's own axes. */
void slide_shot(adj_shot *s, vec3 by);

/* Scales the view about a point, which keeps its place in the picture. An orthographic view needs
 * one that is level with its target. */
void zoom_shot(adj_shot *s, const double about[3], double factor);

/* A view from straight above or below has its own idea of up. This tips it a little, and gives it
 * the world's, so that it can be orbited. */
void level_shot(adj_shot *s, const double world_up[3]);

/* Things at the target keep their size. An orthographic eye stands at least `clearance` away. */
void change_projection(adj_shot *s, bool orthographic, double clearance);

/* To within a hundred-thousandth of its size, so that its numbers are short to write. */
void round_shot(adj_shot *s);

/* To the nearest multiple of the power of ten that is at most `step`. */
double round_to(double x, double step);

/* Lifts the eye to a little above the plane, if that is not all zero. A mirror has nothing to show
 * from below. */
void keep_shot_above(adj_shot *s, const float plane[4]);

#endif
