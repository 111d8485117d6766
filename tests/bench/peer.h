/* Draws the viewer's scene with llvmpipe, as well as a careful OpenGL programmer would. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include "view/picture.h"

/* The scene must have been loaded with keep_sources. */
void peer_upload(const scene *s);

/* Returns when the frame is finished. It is not read back. */
void peer_draw(const viewer *v, const adj_frame *frame);

#endif
