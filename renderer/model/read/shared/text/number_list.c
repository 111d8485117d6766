#include "number_list.h"

#include "scan.h"

static bool divides(char c) { return is_blank(c) || c == ','; }

number_list read_number_list(loader *l, span text) {
    const char *end = text.data + text.size;
    size_t count = 0;
    for (const char *c = text.data; c < end; c++)
        count += !divides(*c) && (c == text.data || divides(c[-1]));
    double *values = allocate_temporary(l, count, sizeof *values);
    const char *at = text.data;
    for (size_t i = 0; i < count; i++) {
        while (divides(*at)) at++;
        line word = {at, at, at, true};
        while (at < end && !divides(*at)) word.end = ++at;
        if (!scan_number(&word, &values[i]) || *word.at == '#' || !isfinite(values[i]))
            values[i] = 0;
    }
    return (number_list){values, count};
}
