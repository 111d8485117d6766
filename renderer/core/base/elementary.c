/* Each function shrinks its argument, sums a short Taylor series, and undoes the shrinking. */
#include "elementary.h"

#include <math.h>

#define TURN 6.283185307179586
#define LN2 0.6931471805599453

void adj_circle(double turns, double *cosine, double *sine) {
    double x = (turns - floor(turns + 0.5)) * (TURN / 16), xx = x * x;
    double s = x * (1 - xx / 6 * (1 - xx / 20 * (1 - xx / 42))), c = sqrt(1 - s * s);
    for (int i = 0; i < 4; i++) {
        double doubled = 2 * s * c;
        c = c * c - s * s;
        s = doubled;
    }
    *cosine = c;
    *sine = s;
}

/* t - t^3/3 + ... if `sign` is -1, which is atan; t + t^3/3 + ... if it is 1, which is atanh. */
static double odd_series(double t, double sign) {
    double u = sign * t * t;
    return t * (1 + u * (1. / 3 + u * (1. / 5 + u * (1. / 7 + u * (1. / 9 + u * (1. / 11))))));
}

double adj_turns(double x, double y) {
    if (y == 0) return x < 0 ? 0.5 : 0;
    double along = fabs(x);
    for (int i = 0; i < 3; i++) along += sqrt(along * along + y * y); /* halves the angle */
    double turns = odd_series(y / along, -1) * (8 / TURN);
    return x < 0 ? copysign(0.5, y) - turns : turns;
}

double adj_power(double base, double exponent) {
    if (base <= 0) return 0;
    int twos = 0;
    double root = sqrt(frexp(base, &twos));
    double log2 = exponent * (twos + 4 / LN2 * odd_series((root - 1) / (root + 1), 1));
    if (log2 < -1000) return 0;
    double whole = floor(log2), x = (log2 - whole) * LN2, sum = 1;
    for (int n = 12; n > 0; n--) sum = 1 + sum * x / n;
    return ldexp(sum, (int)whole);
}
