/* Words for the user: failures, and numbers that are easy to read. */
#ifndef BASE_MESSAGES_H
#define BASE_MESSAGES_H

#include "keywords/failure.h"

#include <adjugate_model.h>
#include <stdarg.h>
#include <stdio.h>

#ifdef __MINGW32__
#define PRINTF_LIKE(index) __attribute__((format(__MINGW_PRINTF_FORMAT, index, (index) + 1)))
#else
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#endif
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* In a variadic function, prints its arguments into an array. */
#define PRINT_ARGUMENTS(array, format)                 \
    do {                                               \
        va_list rest;                                  \
        va_start(rest, format);                        \
        vsnprintf(array, sizeof(array), format, rest); \
        va_end(rest);                                  \
    } while (0)

/* Both fill in the failure, blame no option, and return false. Wrong usage is ADJ_ERROR_ARGUMENT.
 */
PRINTF_LIKE(2) bool fail(failure *f, const char *format, ...);
#define fail_usage(f, ...) blame_option(f, NULL, __VA_ARGS__)

/* One line on standard error, made safe for a terminal. */
PRINTF_LIKE(1) void tell(const char *format, ...);

/* Tells the error and returns its exit status. */
int report_failure(const failure *f);

/* Fails if anything written to standard output has been lost. */
bool flush_standard_output(failure *f);

/* 1234567 as "1,234,567". */
typedef struct grouped {
    char text[48];
} grouped;
grouped group_digits(uint64_t number);

/* -1234.5 as "−1,234.50". Only a number too long for that gets an exponent. */
grouped fixed_point(double number, int decimals);

/* To five digits, with the unit's short name if there is one, to the power of 1, 2 or 3. */
grouped with_unit(double amount, const char *unit, int power);
/* Such as "mm" for "millimeter". */
const char *unit_symbol(const char *unit);

/* How many decimals give a number of that size `digits` digits; from 2 to 12. */
int decimals_for(double size, int digits);

#endif
