#include "statistics.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double percentile(double *values, size_t count, double share) {
    assert(count > 0);
    qsort(values, count, sizeof *values, ascending);
    return values[(size_t)fmax(ceil(share * (double)count) - 1, 0)];
}

double median_of(double *values, size_t count) {
    double lower = percentile(values, count, 0.5);
    return (lower + values[count / 2]) / 2;
}
