#include "failure.h"

#include <stdarg.h>
#include <stdio.h>

bool blame_option(failure *f, const char *option, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(f->error.text, sizeof f->error.text, format, arguments);
    va_end(arguments);
    f->error.status = ADJ_ERROR_ARGUMENT;
    f->option = option;
    f->choice = NULL;
    return false;
}
