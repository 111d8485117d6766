/* Draws one mesh of splats with llvmpipe as web viewers do: an instanced quad for each, from back
 * to front, blended in eight bits. */
#ifndef BENCH_SPLAT_PEER_H
#define BENCH_SPLAT_PEER_H

#include <adjugate.h>

bool is_of_splats(const adj_frame *frame);
void splat_peer_upload(const adj_frame *frame);

/* Viewers sort on another thread, so this is not timed. */
void splat_peer_sort(const adj_frame *frame);
void splat_peer_draw(const adj_frame *frame);

#endif
