/* Checks everything in a frame that the stages rely on. */
#ifndef ADJ_FRAME_CHECK_H
#define ADJ_FRAME_CHECK_H

#include "adjugate.h"

adj_status adj_check_frame(const adj_frame *frame);

#endif
