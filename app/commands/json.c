#include "json.h"

#include <math.h>

void print_json(json_t *json, bool one_line) {
    json_dumpf(json, stdout, (one_line ? 0 : JSON_INDENT(2)) | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(json);
}

json_t *json_number(double x) { return isfinite(x) ? json_real(x) : json_null(); }

json_t *json_row(const double *values, size_t count) {
    json_t *row = json_array();
    for (size_t k = 0; k < count; k++) json_array_append_new(row, json_number(values[k]));
    return row;
}
