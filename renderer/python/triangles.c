/* A model's triangles, read back from the renderer. */
#include "binding.h"

/* In the model's space. */
static void place_positions(const adj_draw *d, const double to_model[16], const float *from,
                            size_t count, double *to) {
    for (; count; count--, from += 3, to += 3) {
        double staged[3];
        for (int k = 0; k < 3; k++)
            staged[k] = (double)d->transform[k] * from[0] + (double)d->transform[4 + k] * from[1] +
                        (double)d->transform[8 + k] * from[2] + d->transform[12 + k];
        for (int k = 0; k < 3; k++)
            to[k] = to_model[k] * staged[0] + to_model[4 + k] * staged[1] +
                    to_model[8 + k] * staged[2] + to_model[12 + k];
    }
}

/* Its positions as doubles, its indices, and whether its transform swaps the faces. */
static PyObject *read_draw(const adj_draw *d, const double to_model[16]) {
    adj_mesh_facts facts = adj_mesh_describe(d->mesh);
    if (!facts.triangle_count) facts.vertex_count = 0;
    size_t position_bytes = facts.vertex_count * sizeof(double[3]),
           index_bytes = facts.triangle_count * sizeof(uint32_t[3]);
    double *placed = malloc(2 * position_bytes + index_bytes + 1);
    if (!placed) return PyErr_NoMemory();
    float *positions = (float *)(placed + 3 * facts.vertex_count);
    uint32_t *indices = (uint32_t *)(void *)(positions + 3 * facts.vertex_count);
    adj_status status = facts.triangle_count ? adj_mesh_read(d, positions, indices) : ADJ_OK;
    if (status == ADJ_OK) place_positions(d, to_model, positions, facts.vertex_count, placed);
    const float *m = d->transform;
    bool mirrors = m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) +
                       m[2] * (m[4] * m[9] - m[5] * m[8]) <
                   0;
    PyObject *result = status == ADJ_OK
                           ? Py_BuildValue("y#y#N", placed, (Py_ssize_t)position_bytes, indices,
                                           (Py_ssize_t)index_bytes, PyBool_FromLong(mirrors))
                           : PyErr_NoMemory();
    free(placed);
    return result;
}

/* Of each draw of a model at rest. */
PyObject *read_triangles(PyObject *module, PyObject *capsule) {
    (void)module;
    const held_model *m = model_in(capsule);
    adj_stage *composer = NULL;
    adj_error error = {0};
    adj_frame frame = {.target = {.width = 1, .height = 1}};
    if (!m) return NULL;
    adj_view view = {m->model, "none", .look = {.plain = true, .shading = ADJ_LOOK_UNLIT}};
    bool is_posed =
        adj_stage_create(&(adj_renderer_desc){.threads = 1}, &composer, &error) == ADJ_OK &&
        adj_stage_compose(composer, &view, &frame, NULL, &error) == ADJ_OK;
    PyObject *draws = is_posed ? PyTuple_New(frame.draw_count) : raise_failure(&error);
    double to_model[16] = {0};
    if (is_posed) adj_stage_to_model(composer, to_model);
    if (draws) {
        for (uint32_t i = 0; i < frame.draw_count; i++) {
            PyObject *one = read_draw(&frame.draws[i], to_model);
            if (!one || PyTuple_SetItem(draws, i, one) != 0) Py_CLEAR(draws);
        }
    }
    adj_stage_destroy(composer);
    return draws;
}
