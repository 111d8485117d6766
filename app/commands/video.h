/* YUV4MPEG2 on standard output, from RGBA: 4:2:0, studio range. */
#ifndef COMMANDS_VIDEO_H
#define COMMANDS_VIDEO_H

#include "base/messages.h"

#include <adjugate.h>

void write_video_header(adj_target picture, double fps);
bool write_video_frame(adj_target picture, failure *f);

#endif
