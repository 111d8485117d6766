/* A whole list of numbers at once. */
#ifndef READ_TEXT_NUMBER_LIST_H
#define READ_TEXT_NUMBER_LIST_H

#include "model/read/shared/loader.h"

typedef struct number_list {
    const double *values;
    size_t count;
} number_list;

/* Blanks and commas divide them. What is not a number, such as Windows's 1.#QNAN, counts as 0. */
number_list read_number_list(loader *l, span text);

static inline double number_at(number_list list, size_t index) {
    return index < list.count ? list.values[index] : 0;
}

/* ADJ_NONE unless it is below `limit`. */
static inline uint32_t index_below(double number, size_t limit) {
    return number >= 0 && number < (double)limit && number < ADJ_NONE ? (uint32_t)number : ADJ_NONE;
}

/* For a number that is to be a float, which one out of range must not become. */
static inline float as_float(double number) { return fabs(number) < 1e38 ? (float)number : 0; }

#endif
