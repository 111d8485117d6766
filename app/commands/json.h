/* JSON on standard output. */
#ifndef COMMANDS_JSON_H
#define COMMANDS_JSON_H

#include <adjugate_debug.h>
#include <jansson.h>

/* Prints it and frees it. */
void print_json(json_t *json, bool one_line);

/* The story of a pixel whose colour is `argb`. */
json_t *inspection_json(const adj_inspection *i, uint32_t argb);

#endif
