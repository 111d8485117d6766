/* Elementary functions from + - * / and sqrt alone. The C library's differ in their last bit from
 * one CPU and version to the next, and tables built with them would too. Good to about 1e-9. */
#ifndef ADJ_BASE_ELEMENTARY_H
#define ADJ_BASE_ELEMENTARY_H

/* The point `turns` of the way round the unit circle. */
void adj_circle(double turns, double *cosine, double *sine);

/* The reverse: from -0.5 to 0.5. */
double adj_turns(double x, double y);

/* For base >= 0. */
double adj_power(double base, double exponent);

#endif
