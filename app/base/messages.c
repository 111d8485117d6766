#include "messages.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

bool fail(failure *f, const char *format, ...) {
    PRINT_ARGUMENTS(f->error.text, format);
    f->error.status = ADJ_ERROR_FILE;
    f->option = f->choice = NULL;
    return false;
}

void tell(const char *format, ...) {
    char line[4096];
    PRINT_ARGUMENTS(line, format);
    fprintf(stderr, "adjugate: %s\n", adj_make_printable(line));
    fflush(stderr);
}

int report_failure(const failure *f) {
    tell("%s", f->error.text);
    return f->error.status == ADJ_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_FAILURE;
}

bool flush_standard_output(failure *f) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return true;
    if (errno == EPIPE) return fail(f, "standard output: the reader has closed the pipe");
    return fail(f, "standard output: cannot write: %s", strerror(errno));
}

grouped group_digits(uint64_t number) {
    char digits[24];
    int count = snprintf(digits, sizeof digits, "%llu", (unsigned long long)number);
    grouped result = {{0}};
    for (int i = 0, out = 0; i < count; i++) {
        if (i && (count - i) % 3 == 0) result.text[out++] = ',';
        result.text[out++] = digits[i];
    }
    return result;
}

grouped fixed_point(double number, int decimals) {
    grouped out;
    char digits[32];
    if (!(fabs(number) < 1e15)) {
        snprintf(out.text, sizeof out.text, isfinite(number) ? "%.3e" : "none", number);
        return out;
    }
    snprintf(digits, sizeof digits, "%.*f", decimals, fabs(number));
    snprintf(out.text, sizeof out.text, "%s%.20s%.16s",
             number < 0 && strpbrk(digits, "123456789") ? "−" : "",
             group_digits(strtoull(digits, NULL, 10)).text, digits + strcspn(digits, "."));
    return out;
}

int decimals_for(double size, int digits) {
    int decimals = 2;
    double shown = 100 * fabs(size), wanted = 1;
    for (int i = 1; i < digits; i++) wanted *= 10;
    while (shown > 0 && shown < wanted && decimals < 12) {
        shown *= 10;
        decimals++;
    }
    return decimals;
}

const char *unit_symbol(const char *unit) {
    static const char *const names[][2] = {{"micron", "µm"},     {"millimeter", "mm"},
                                           {"centimeter", "cm"}, {"meter", "m"},
                                           {"inch", "in"},       {"foot", "ft"}};
    if (unit)
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (!strcmp(unit, names[i][0])) return names[i][1];
    return unit;
}

grouped with_unit(double amount, const char *unit, int power) {
    grouped out;
    if (amount >= 1e4)
        out = fixed_point(amount, 0);
    else
        snprintf(out.text, sizeof out.text, "%.5g", amount);
    size_t length = strlen(out.text);
    if (unit)
        snprintf(out.text + length, sizeof out.text - length, " %.12s%s", unit_symbol(unit),
                 power == 2   ? "²"
                 : power == 3 ? "³"
                              : "");
    return out;
}
