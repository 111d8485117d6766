/* How much room a scene takes up. It needs the parts' arrays, so it is done while loading. */
#ifndef MODEL_SCENE_MEASURE_H
#define MODEL_SCENE_MEASURE_H

#include "pose.h"

/* Sets the part's `low` and `high`, which stay crossed if it has no finite vertex. */
void measure_part(part *p);

/* Sets the boxes of the scene and its nodes, its extents and its animations', and its origin. False
 * if nothing is finite. The pose is only scratch. */
bool measure_scene(scene *s, pose *scratch);

/* By the boxes of its draws' parts, in its own space. False, with `out` unchanged, if it has none,
 * or if one is deformed. */
bool measure_pose(pose *now, extent *out);

/* The point that a camera follows: the middle of the subject's parts and joints, in the pose's own
 * space. */
void find_anchor(const pose *now, double anchor[3]);

/* Widens a box to hold another, as it is placed. */
void include_box(extent *e, const extent *other, const placement *world);

/* For an extent of which only the box is known. */
void reach_corners(extent *e);

void choose_origin(const extent *e, double origin[3]);

#endif
