/* FBX's animation curves. */
#ifndef READ_FBX_CURVES_H
#define READ_FBX_CURVES_H

#include "model/read/shared/rig/curve.h"
#include "objects.h"

/* The curve of a curve node's channel, such as "d|X". It may have no keys. */
curve curve_of(fbx_file *f, const fbx_object *curve_node, const char *channel);
double seconds_a_tick(const fbx_file *f);

#endif
