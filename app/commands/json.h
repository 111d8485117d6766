/* JSON on standard output. */
#ifndef COMMANDS_JSON_H
#define COMMANDS_JSON_H

#include <jansson.h>
#include <stdbool.h>

/* It takes the caller's reference. */
void print_json(json_t *json, bool one_line);

/* null for what is not finite. */
json_t *json_number(double x);
json_t *json_row(const double *values, size_t count);

#endif
