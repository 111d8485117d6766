#include "maths.h"

#include <math.h>

#define LN_2 0.6931471805599453

double adj_sine(double turns) {
    turns -= floor(turns + 0.5);
    if (fabs(turns) > 0.25) turns = copysign(0.5, turns) - turns;
    double x = turns * TURN, sum = 1;
    for (int n = 16; n > 0; n -= 2) sum = 1 - sum * (x * x / (n * (n + 1)));
    return x * sum;
}

/* x + x^3/3 + x^5/5 ... for a positive `square`, and with alternating signs for a negative one. */
static double odd_series(double x, double square) {
    double sum = 0;
    for (int n = 15; n > 0; n -= 2) sum = 1.0 / n + sum * square;
    return x * sum;
}

double adj_angle_of(double x, double y) {
    if (y == 0) return x < 0 ? 0.5 : 0;
    for (int i = 0; i < 4; i++) x += sqrt(x * x + y * y); /* each halves the angle */
    return 16 * odd_series(y / x, -(y / x) * (y / x)) / TURN;
}

double power_of_two(double exponent) {
    double whole = floor(fmin(fmax(exponent, -1000), 1000) + 0.5), sum = 1;
    double x = fmin(fmax(exponent - whole, -1), 1) * LN_2;
    for (int n = 10; n > 0; n--) sum = 1 + sum * (x / n);
    return ldexp(sum, (int)whole);
}

double adj_raise(double base, double exponent) {
    if (!(base > 0)) return 0;
    int whole;
    double mantissa = frexp(base, &whole), t = (mantissa - 1) / (mantissa + 1);
    return power_of_two(exponent * (whole + 2 * odd_series(t, t * t) / LN_2));
}

float srgb_to_linear(float x) {
    return (float)(x <= 0.04045f ? x / 12.92 : adj_raise((x + 0.055) / 1.055, 2.4));
}

void colour_from_hex(uint32_t rrggbb, float linear[3]) {
    for (int c = 0; c < 3; c++)
        linear[c] = srgb_to_linear((float)(rrggbb >> (16 - 8 * c) & 255) / 255);
}
