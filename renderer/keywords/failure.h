/* An error, and the option that is to blame for it. */
#ifndef KEYWORDS_FAILURE_H
#define KEYWORDS_FAILURE_H

#include <adjugate.h>

typedef struct failure {
    adj_error error;
    const char *option; /* its name without the dashes; NULL if none is to blame */
    const char *choice; /* if the option is a list, the only one of its choices that is */
} failure;

/* Describes a wrong use of that option, which may be NULL, and returns false. */
__attribute__((format(printf, 3, 4))) bool blame_option(failure *f, const char *option,
                                                        const char *format, ...);

#endif
