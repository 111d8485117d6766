/* Why something could not be done, in words for the user. */
#ifndef MODEL_BASE_FAILURE_H
#define MODEL_BASE_FAILURE_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_USAGE = 2 };

typedef struct failure {
    char text[2048];
    bool wrong_usage;
} failure;

/* Both fill in the failure and return false. */
PRINTF_LIKE(2) bool fail(failure *f, const char *format, ...);
PRINTF_LIKE(2) bool fail_usage(failure *f, const char *format, ...);

/* One line on standard error, made safe for a terminal. */
PRINTF_LIKE(1) void tell(const char *format, ...);

/* Tells the failure and returns its exit status. */
int report_failure(const failure *f);

#endif
