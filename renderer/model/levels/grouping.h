/* Sorts things into groups of neighbours, by a k-d split. */
#ifndef LEVELS_GROUPING_H
#define LEVELS_GROUPING_H

#include "model/base/array.h"
#include "model/base/maths.h"

typedef struct placed_item {
    vec3 place;
    uint32_t weight, index;
} placed_item;

/* Reorders the items, and adds the end of each group to `ends` as a size_t. A group weighs about
 * `aim`, and at most `most`, which no single item may exceed. */
void split_into_groups(placed_item *items, size_t count, uint32_t aim, uint32_t most, array *ends);

/* A point in axes that are turned differently for each round, so that one round's borders do not
 * lie along the last one's. */
void turn_for_round(const vec3 point, uint32_t round, vec3 out);

#endif
