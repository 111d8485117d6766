/* Tells a model's bulk from a few far points or specks, which should not decide how it is framed.
 */
#ifndef SCENE_STRAYS_H
#define SCENE_STRAYS_H

#include "pose.h"

/* False if there are no strays. `whole` is the pose's box, and it has that many corners. */
bool find_bulk(const pose *now, const extent *whole, uint64_t corners, extent *bulk);

/* Likewise for a capture of splats, whose subject is dense and whose surroundings are sparse. */
bool find_dense_core(const pose *now, uint64_t corners, extent *bulk);

#endif
