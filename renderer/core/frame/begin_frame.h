/* What comes before the passes of any frame, whether it draws a picture or fills probes. */
#ifndef FRAME_BEGIN_FRAME_H
#define FRAME_BEGIN_FRAME_H

#include "core/pipeline/renderer.h"

/* The camera points to the other two, so it must not be moved. */
typedef struct begun_frame {
    adj_frame frame; /* with its light bounded and its environment turned */
    light_index lights;
    pass camera;
} begun_frame;

/* Lists the draws and indexes the lights of a frame that has been checked. False if there is no
 * memory. */
bool adj_begin_frame(adj_renderer *r, const adj_frame *frame, uint64_t start_ns, begun_frame *out);

/* Returns the milliseconds that the threads shared. */
double adj_pose_frame(adj_renderer *r);

#endif
