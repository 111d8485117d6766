#include "json.h"

#include <math.h>

void print_json(json_t *json, bool one_line) {
    json_dumpf(json, stdout, (one_line ? 0 : JSON_INDENT(2)) | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(json);
}

static json_t *json_number(double x) { return isfinite(x) ? json_real(x) : json_null(); }

static json_t *json_row(const double *values, size_t count) {
    json_t *row = json_array();
    for (size_t k = 0; k < count; k++) json_array_append_new(row, json_number(values[k]));
    return row;
}

json_t *inspection_json(const adj_inspection *i, uint32_t argb) {
    json_t *story =
        json_pack("{s[ii]sos[iiii]}", "pixel", i->x, i->y, "sample", json_row(i->sample, 2),
                  "colour", argb >> 16 & 255, argb >> 8 & 255, argb & 255, argb >> 24);
    json_t *found = json_pack(
        "{sIsIsbs[ooo]s[ooo]sosbsososo}", "triangle", (json_int_t)i->id.triangle, "draw",
        (json_int_t)i->id.draw, "front_facing", i->front_facing, "vertices",
        json_row(i->clip[0], 4), json_row(i->clip[1], 4), json_row(i->clip[2], 4), "edges",
        json_row(i->edges[0], 3), json_row(i->edges[1], 3), json_row(i->edges[2], 3), "edge_values",
        json_row(i->edge_values, 3), "tie_rule_decided",
        i->on_edge[0] || i->on_edge[1] || i->on_edge[2], "barycentric", json_row(i->barycentric, 3),
        "depth", json_number(i->depth), "w", json_number(i->w));
    const char *key;
    json_t *value;
    json_object_foreach (found, key, value)
        json_object_set(story, key, i->id.draw == ADJ_NONE ? json_null() : value);
    json_decref(found);
    return story;
}
