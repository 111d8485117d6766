/* What a caller may ask of a view: whose triangle that is, where a node stands, and what there is
 * to measure. */
#include "check.h"
#include "composer.h"
#include "model/shape/measures.h"
#include "model/shape/outline_features.h"

#include <stdlib.h>

/* Of 40 degrees: a chamfer's rim is a crease, and the facets of a round hole's wall are not. */
#define CREASE_COSINE 0.766f

/* NULL if that draw is none. */
static const cap *cap_of(const adj_stage *composer, uint32_t draw) {
    uint32_t first = composer->subject.draw_count;
    return draw >= first && draw < composer->aids.surface_count
               ? &composer->aids.caps.each[draw - first]
               : NULL;
}

adj_source adj_stage_source_of(const adj_stage *composer, adj_id id) {
    adj_source out = {ADJ_NONE, ADJ_NONE, .material = ADJ_NONE};
    if (!composer) return out;
    const cap *c = cap_of(composer, id.draw);
    out.is_cap = c && id.triangle < c->owners.count;
    uint32_t draw = out.is_cap ? ((const uint32_t *)c->owners.items)[id.triangle] : id.draw;
    const draw_source *source = source_of_draw(&composer->subject, draw, &out.instance);
    if (!source) return out;
    out.node = source->node->index;
    out.material = material_number(source->part);
    out.corners = adj_mesh_describe(composer->subject.pose.draws[draw].mesh).corners;
    return out;
}

uint32_t adj_stage_node_of(const adj_stage *composer, uint32_t draw) {
    return composer && composer->subject.model
               ? adj_stage_source_of(composer, (adj_id){draw, ADJ_NONE}).node
               : ADJ_NONE;
}

bool adj_stage_instance_node_transform(const adj_stage *composer, uint32_t instance, uint32_t node,
                                       double matrix[16]) {
    const subject *s = composer ? &composer->subject : NULL;
    if (!s || instance >= instance_count(s) || (!s->model && s->members[instance].is_hidden) ||
        node >= (s->model ? s->model : s->members[instance].model)->node_count)
        return false;
    const placement *world = &instance_pose(s, instance)->worlds[node];
    double to_model[16];
    adj_stage_to_model(composer, to_model);
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            double *out = &matrix[4 * column + row];
            *out = column == 3 ? to_model[12 + row] : 0;
            for (int k = 0; k < 3; k++)
                *out += to_model[4 * k + row] *
                        (column == 3 ? world->offset[k] : world->linear[column][k]);
        }
    }
    return true;
}

bool adj_stage_node_transform(const adj_stage *composer, uint32_t node, double matrix[16]) {
    return composer && composer->subject.model &&
           adj_stage_instance_node_transform(composer, 0, node, matrix);
}

static bool list_creases(shape_table *shapes, const adj_draw *draw, array *segments) {
    shape *s = shape_of(shapes, draw->mesh);
    const vec3 *positions = s ? positions_in(draw, s) : NULL;
    creases found = {.sharp.count = 0};
    bool has_room = positions && find_creases(&s->surface, CREASE_COSINE, true, NULL, &found);
    vec3 *ends = has_room && found.sharp.count
                     ? extend_array(segments, found.sharp.count, sizeof(segment))
                     : NULL;
    for (size_t i = 0; ends && i < 2 * found.sharp.count; i++) {
        double placed[3];
        transform_point(draw->transform, positions[((const uint32_t *)found.sharp.items)[i]],
                        placed);
        for (int k = 0; k < 3; k++) ends[i][k] = (float)placed[k];
    }
    free_creases(&found);
    return has_room;
}

static bool find_features_in_world(adj_stage *composer, uint32_t draw, array *segments) {
    const subject *s = &composer->subject;
    shape_table *shapes = &composer->aids.shapes;
    bool is_cap = cap_of(composer, draw);
    if (!is_cap && draw >= s->draw_count) return true;
    if (!prepare_shapes_of(&composer->aids, s)) return false;
    for (uint32_t plane = 0; plane < composer->clip_plane_count; plane++) {
        for (uint32_t i = is_cap ? 0 : draw; i < (is_cap ? s->draw_count : draw + 1); i++) {
            segments->count = 0;
            if (!cut_exactly(shapes, s, &s->pose.draws[i], composer->clip_planes[plane],
                             segments) ||
                !find_outline_features(segments, &composer->corners, &composer->circles))
                return false;
        }
    }
    segments->count = 0;
    return is_cap || (list_creases(shapes, &s->pose.draws[draw], segments) &&
                      find_outline_features(segments, NULL, &composer->circles));
}

/* A direction has a `w` of 0, and a point of 1. */
static void move_to_model(const double matrix[16], double w, double v[3]) {
    const double given[3] = {v[0], v[1], v[2]};
    for (int k = 0; k < 3; k++)
        v[k] = matrix[k] * given[0] + matrix[4 + k] * given[1] + matrix[8 + k] * given[2] +
               matrix[12 + k] * w;
}

adj_status adj_stage_find_features(adj_stage *composer, uint32_t draw, adj_features *features,
                                   adj_error *error) {
    if (!composer || !features) return pass_on(error, ADJ_ERROR_ARGUMENT);
    array segments = {0}, *corners = &composer->corners, *circles = &composer->circles;
    corners->count = circles->count = 0;
    corners->out_of_memory = circles->out_of_memory = false;
    bool has_room = find_features_in_world(composer, draw, &segments);
    free(segments.items);
    if (!has_room) return pass_on(error, ADJ_ERROR_MEMORY);
    double matrix[16];
    adj_stage_to_model(composer, matrix);
    for (size_t i = 0; i < corners->count; i++)
        move_to_model(matrix, 1, (double *)corners->items + 3 * i);
    for (size_t i = 0; i < circles->count; i++) {
        move_to_model(matrix, 1, ((adj_circle *)circles->items)[i].centre);
        move_to_model(matrix, 0, ((adj_circle *)circles->items)[i].normal);
    }
    *features = (adj_features){corners->items, circles->items, (uint32_t)corners->count,
                               .circle_count = (uint32_t)circles->count};
    return ADJ_OK;
}

adj_status adj_view_measure(const adj_view *view, const adj_work_desc *desc, adj_measures *measures,
                            adj_error *error) {
    if (!view) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_status status = check_overrides_of_view(view, &(refusal){.error = error});
    posture how = {.overrides = view->overrides,
                   view->override_count,
                   .material_overrides = view->material_overrides,
                   view->material_override_count};
    return status == ADJ_OK ? measure_model(view->model, how, desc, measures, error) : status;
}
