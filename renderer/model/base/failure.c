#include "failure.h"

#include "text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool fail(failure *f, const char *format, ...) {
    FORMAT_ARGUMENTS(f->text, format);
    f->wrong_usage = false;
    return false;
}

bool fail_usage(failure *f, const char *format, ...) {
    FORMAT_ARGUMENTS(f->text, format);
    f->wrong_usage = true;
    return false;
}

void tell(const char *format, ...) {
    char line[4096];
    FORMAT_ARGUMENTS(line, format);
    fprintf(stderr, "adjugate: %s\n", make_printable(line));
}

int report_failure(const failure *f) {
    tell("%s", f->text);
    return f->wrong_usage ? EXIT_USAGE : EXIT_FAILURE;
}
