/* A model's triangles, lines and points, read back from the renderer, and the labels that go with
 * them. */
#include "triangles.h"

/* In the model's space. A skinned draw has no transform, since its joints alone place it. */
static void place_positions(const adj_draw *d, const double to_model[16], const float *from,
                            size_t count, double *to) {
    static const float identity[16] = {1, [5] = 1, [10] = 1, [15] = 1};
    const float *m = d->transform[15] != 0 ? d->transform : identity;
    for (; count; count--, from += 3, to += 3) {
        double staged[3];
        for (int k = 0; k < 3; k++)
            staged[k] = (double)m[k] * from[0] + (double)m[4 + k] * from[1] +
                        (double)m[8 + k] * from[2] + m[12 + k];
        for (int k = 0; k < 3; k++)
            to[k] = to_model[k] * staged[0] + to_model[4 + k] * staged[1] +
                    to_model[8 + k] * staged[2] + to_model[12 + k];
    }
}

static bool mirrors(const double m[16]) {
    return m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) +
               m[2] * (m[4] * m[9] - m[5] * m[8]) <
           0;
}

/* Whether the node's faces are turned inside out within its own model. */
static bool is_mirrored(const adj_stage *composer, const adj_view *view, adj_source source) {
    double matrix[16];
    return adj_stage_instance_node_transform(composer, source.instance, source.node, matrix) &&
           mirrors(matrix) != (!view->model && mirrors(view->models[source.instance].transform));
}

typedef PyObject *draw_reader(const adj_draw *d, const double to_model[16], bool is_reversed);

/* How many primitives it has, and how many corners each has. */
static PyObject *count_draw(const adj_draw *d, const double to_model[16], bool is_reversed) {
    (void)to_model, (void)is_reversed;
    adj_mesh_facts facts = adj_mesh_describe(d->mesh);
    return Py_BuildValue("II", facts.primitives, facts.corners);
}

/* Its positions as doubles, its indices, how many corners each primitive has, and whether those are
 * to be reversed. */
static PyObject *read_draw(const adj_draw *d, const double to_model[16], bool is_reversed) {
    adj_mesh_facts facts = adj_mesh_describe(d->mesh);
    size_t position_bytes = facts.given_vertices * sizeof(double[3]),
           index_bytes = sizeof(uint32_t) * facts.primitives * facts.corners;
    double *placed = calloc(2 * position_bytes + index_bytes + 1, 1);
    if (!placed) return PyErr_NoMemory();
    float *positions = (float *)(placed + 3 * (size_t)facts.given_vertices);
    uint32_t *indices = (uint32_t *)(void *)(positions + 3 * (size_t)facts.given_vertices);
    adj_status status = adj_mesh_read_as_given(d, positions, indices);
    if (status == ADJ_OK) place_positions(d, to_model, positions, facts.given_vertices, placed);
    PyObject *result = status == ADJ_OK
                           ? Py_BuildValue("y#y#IN", placed, (Py_ssize_t)position_bytes, indices,
                                           (Py_ssize_t)index_bytes, facts.corners,
                                           PyBool_FromLong(is_reversed && facts.corners == 3))
                           : PyErr_NoMemory();
    free(placed);
    return result;
}

/* Of each draw of a model, at that time of that animation. */
static PyObject *read_each_draw(PyObject *arguments, draw_reader *read) {
    PyObject *capsule;
    adj_view view = {.look = {.plain = true, .shading = ADJ_LOOK_UNLIT}};
    const held_model *m =
        PyArg_ParseTuple(arguments, "Ozd", &capsule, &view.animation, &view.time_s)
            ? model_in(capsule)
            : NULL;
    if (!m) return NULL;
    view.model = m->model;
    adj_stage *composer = NULL;
    adj_error error = {0};
    adj_frame frame = {.target = {.width = 1, .height = 1}};
    bool is_posed =
        adj_stage_create(&(adj_renderer_desc){.threads = 1}, &composer, &error) == ADJ_OK &&
        adj_stage_compose(composer, &view, &frame, NULL, &error) == ADJ_OK;
    PyObject *draws = is_posed ? PyTuple_New(frame.draw_count) : raise_failure(&error);
    double to_model[16] = {0};
    if (is_posed) adj_stage_to_model(composer, to_model);
    for (uint32_t i = 0; draws && i < frame.draw_count; i++) {
        PyObject *one =
            read(&frame.draws[i], to_model,
                 is_mirrored(composer, &view, adj_stage_source_of(composer, (adj_id){i, 0})));
        if (!one || PyTuple_SetItem(draws, i, one) != 0) Py_CLEAR(draws);
    }
    adj_stage_destroy(composer);
    return draws;
}

PyObject *read_triangles(PyObject *module, PyObject *arguments) {
    (void)module;
    return read_each_draw(arguments, read_draw);
}

PyObject *count_primitives(PyObject *module, PyObject *arguments) {
    (void)module;
    return read_each_draw(arguments, count_draw);
}

adj_status find_labels(const adj_stage *composer, const adj_view *view, const adj_picture *picture,
                       labels out, adj_error *error) {
    if (!out.parts && !out.barycentrics) return ADJ_OK;
    adj_status status = out.barycentrics ? adj_stage_find_barycentrics(composer, view, picture,
                                                                       *out.barycentrics, error)
                                         : ADJ_OK;
    if (status != ADJ_OK || !picture->ids) return status;
    adj_source source = {0};
    bool is_reversed = false;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
        if (i == 0 || picture->ids[i].draw != picture->ids[i - 1].draw || source.is_cap) {
            source = adj_stage_source_of(composer, picture->ids[i]);
            is_reversed = source.corners == 3 && is_mirrored(composer, view, source);
        }
        if (out.parts) out.parts[i] = source.node;
        if (!out.barycentrics || !is_reversed) continue;
        float first = out.barycentrics[i][0];
        out.barycentrics[i][0] = out.barycentrics[i][2];
        out.barycentrics[i][2] = first;
    }
    return ADJ_OK;
}
