#include "inspection.h"

#include "overlay/model_marks.h"
#include "overlay/pixel_story.h"

static json_t *json_index(uint32_t index) {
    return index == ADJ_NONE ? json_null() : json_integer(index);
}

static json_t *json_matrix(const double rows[3][3]) {
    return json_pack("[ooo]", json_row(rows[0], 3), json_row(rows[1], 3), json_row(rows[2], 3));
}

static json_t *samples_json(const adj_pixel_details *d) {
    json_t *list = json_array();
    for (uint32_t k = 0; k < d->sample_count; k++)
        json_array_append_new(list, json_pack("{sfsfsoso}", "x", d->sample_positions[k][0], "y",
                                              d->sample_positions[k][1], "draw",
                                              json_index(d->owners[k].draw), "triangle",
                                              json_index(d->owners[k].triangle)));
    return list;
}

static json_t *history_json(const adj_pixel_details *d) {
    json_t *list = json_array();
    for (uint32_t k = 0; k < d->history_count && k < d->history_capacity; k++) {
        const adj_history_entry *e = &d->history[k];
        json_array_append_new(list, json_pack("{sosososs}", "draw", json_index(e->id.draw),
                                              "triangle", json_index(e->id.triangle), "depth",
                                              json_number(e->depth), "fate", fate_name(e->fate)));
    }
    return list;
}

static json_t *triangle_json(const debug_report *s) {
    const adj_inspection *i = &s->inspection;
    const adj_pixel_details *d = &s->details;
    double position[3];
    to_model_space(s, d->position, 1, position);
    json_t *test = json_pack(
        "{sososbs[ooo]sososbsososo}", "triangle", json_index(i->id.triangle), "draw",
        json_index(i->id.draw), "front_facing", i->front_facing, "vertices",
        json_row(i->clip[0], 4), json_row(i->clip[1], 4), json_row(i->clip[2], 4), "edges",
        json_matrix(i->edges), "edge_values", json_row(i->edge_values, 3), "tie_rule_decided",
        i->on_edge[0] || i->on_edge[1] || i->on_edge[2], "barycentric", json_row(i->barycentric, 3),
        "depth", json_number(i->depth), "w", json_number(i->w));
    json_object_update_new(
        test, json_pack("{sosososo?so?so?soss?}", "matrix", json_matrix(d->matrix), "adjugate",
                        json_matrix(d->adjugate), "determinant", json_number(d->determinant), "uv",
                        d->has_uv ? json_row(d->uv, 2) : NULL, "mip",
                        d->texture_size[0] ? json_number(d->mip_level) : NULL, "footprint",
                        d->texture_size[0] ? json_pack("[oo]", json_row(d->footprint[0], 2),
                                                       json_row(d->footprint[1], 2))
                                           : NULL,
                        "position", json_row(position, 3), "part",
                        s->node == ADJ_NONE ? NULL : name_of_part(s->facts, s->node).text));
    return test;
}

static json_t *splat_json(const debug_report *s) {
    const adj_screen_splat *g = &s->details.splat;
    const float *c = g->covariance;
    double position[3];
    to_model_space(s, s->details.position, 1, position);
    return json_pack("{sososososos[oo]sososo}", "draw", json_index(s->inspection.id.draw), "index",
                     json_index(s->inspection.id.triangle), "position", json_row(position, 3), "w",
                     json_number(s->inspection.w), "centre",
                     json_row((double[]){g->centre[0], g->centre[1]}, 2), "covariance",
                     json_row((double[]){c[0], c[1]}, 2), json_row((double[]){c[1], c[2]}, 2),
                     "colour", json_row((double[]){g->colour[0], g->colour[1], g->colour[2]}, 3),
                     "opacity", json_number(g->opacity), "alpha", json_number(g->alpha));
}

json_t *inspection_json(const debug_report *s) {
    const adj_inspection *i = &s->inspection;
    uint32_t argb = s->inspected_colour;
    json_t *story = json_pack("{s[ii]sos[iiii]sb}", "pixel", i->x, i->y, "sample",
                              json_row(i->sample, 2), "colour", argb >> 16 & 255, argb >> 8 & 255,
                              argb & 255, argb >> 24, "inside", is_inside_triangle(&s->details));
    json_t *found = triangle_json(s), *value;
    const char *key;
    json_object_foreach (found, key, value)
        json_object_set(story, key, has_triangle(s) ? value : json_null());
    json_decref(found);
    json_object_set_new(story, "splat", has_splat(s) ? splat_json(s) : json_null());
    json_object_set_new(story, "samples", samples_json(&s->details));
    json_object_set_new(story, "history", history_json(&s->details));
    const adj_shown_texel *t = &s->texel;
    const double values[4] = {t->values[0], t->values[1], t->values[2], t->values[3]};
    if (t->value_count)
        json_object_set_new(story, "texel",
                            json_pack("{sis[ii]so}", "map", t->map, "place", t->x, t->y, "values",
                                      json_row(values, t->value_count)));
    return story;
}
