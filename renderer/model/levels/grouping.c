#include "grouping.h"

#include <assert.h>
#include <float.h>

static int longest_axis(const placed_item *items, size_t count) {
    vec3 low = {FLT_MAX, FLT_MAX, FLT_MAX}, high = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (size_t i = 0; i < count; i++) {
        glm_vec3_minv(low, (float *)items[i].place, low);
        glm_vec3_maxv(high, (float *)items[i].place, high);
    }
    int axis = high[1] - low[1] > high[0] - low[0];
    return high[2] - low[2] > high[axis] - low[axis] ? 2 : axis;
}

/* Hoare's selection. Afterwards none of the first `wanted` lies beyond any of the rest. */
static void select_lowest(placed_item *items, ptrdiff_t count, int axis, ptrdiff_t wanted) {
    for (ptrdiff_t first = 0, last = count - 1; first < last;) {
        float pivot = items[wanted].place[axis];
        ptrdiff_t i = first, j = last;
        while (i <= j) {
            while (items[i].place[axis] < pivot) i++;
            while (pivot < items[j].place[axis]) j--;
            if (i > j) break;
            placed_item taken = items[i];
            items[i++] = items[j];
            items[j--] = taken;
        }
        if (j < wanted) first = i;
        if (wanted < i) last = j;
    }
}

static void split_range(placed_item *items, size_t first, size_t count, uint32_t aim, uint32_t most,
                        array *ends) {
    uint64_t weight = 0;
    for (size_t i = first; i < first + count; i++) weight += items[i].weight;
    if (weight <= most) {
        size_t *end = extend_array(ends, 1, sizeof *end);
        if (end) *end = first + count;
        return;
    }
    assert(count > 1 && aim <= most);
    uint64_t shares = (weight + aim - 1) / aim;
    size_t below = (size_t)(count * (shares / 2) / shares);
    below += below == 0;
    select_lowest(items + first, (ptrdiff_t)count, longest_axis(items + first, count),
                  (ptrdiff_t)below);
    split_range(items, first, below, aim, most, ends);
    split_range(items, first + below, count - below, aim, most, ends);
}

void split_into_groups(placed_item *items, size_t count, uint32_t aim, uint32_t most, array *ends) {
    if (count) split_range(items, 0, count, aim, most, ends);
}

/* The rows of each are at right angles and equally long, and short enough that nothing overflows.
 */
void turn_for_round(const vec3 point, uint32_t round, vec3 out) {
    static const vec3 axes[][3] = {{{9, 0, 0}, {0, 9, 0}, {0, 0, 9}},
                                   {{6, 6, 3}, {-6, 3, 6}, {3, -6, 6}},
                                   {{8, -4, 1}, {1, 4, 8}, {-4, -7, 4}}};
    vec3 small;
    glm_vec3_scale((float *)point, 1.0f / 64, small);
    for (int k = 0; k < 3; k++) out[k] = glm_vec3_dot((float *)axes[round % 3][k], small);
}
