/* Shows a scanner's intensities as greys. Scanners use any range, so most of a sample's own is
 * stretched from dark grey to white. */
#ifndef MODEL_READ_SOUP_INTENSITY_H
#define MODEL_READ_SOUP_INTENSITY_H

#include "soup.h"

#include <stdlib.h>

typedef struct intensity_range {
    double low, high; /* equal if the intensities tell nothing */
} intensity_range;

static inline int compare_intensities(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Sorts the sample, which must be finite. A fiftieth at each end is left out, such as glints. */
static inline intensity_range find_intensity_range(double *sample, size_t count) {
    if (!count) return (intensity_range){0};
    qsort(sample, count, sizeof *sample, compare_intensities);
    intensity_range most = {sample[count / 50], sample[count - 1 - count / 50]};
    return most.low < most.high ? most : (intensity_range){sample[0], sample[count - 1]};
}

static inline void store_grey(intensity_range range, double intensity, uint8_t out[4]) {
    enum { DARKEST = 48 };
    double share = fmax((intensity - range.low) / (range.high - range.low), 0);
    out[0] = out[1] = out[2] = colour_byte(DARKEST + (255 - DARKEST) * share);
    out[3] = 255;
}

#endif
