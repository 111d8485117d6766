/* Draws a frame with llvmpipe, as well as a careful OpenGL programmer would. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <adjugate.h>

/* Later frames must have the same meshes and materials in the same order. */
void peer_upload(const adj_frame *s);

/* Returns when the frame is finished. It is not read back. */
void peer_draw(const adj_frame *frame);

#endif
