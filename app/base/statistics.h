/* Order statistics. Both sort the values, of which there must be at least one. */
#ifndef BASE_STATISTICS_H
#define BASE_STATISTICS_H

#include <stddef.h>

/* The value that `share` of them do not exceed. */
double percentile(double *values, size_t count, double share);

double median_of(double *values, size_t count);

#endif
