#include "scenes.h"

static bool take_override(PyObject *source, adj_node_override *out, double transform[16]) {
    PyObject *material, *matrix;
    if (!PyArg_ParseTuple(source, "IiOO", &out->node, &out->visible, &material, &matrix))
        return false;
    out->material = thing_in(material, "adjugate.material");
    out->transform = read_matrix(matrix, 4, transform) ? transform : NULL;
    return !PyErr_Occurred();
}

/* It points into its arguments, and so keeps them. */
PyObject *make_instance(PyObject *module, PyObject *arguments) {
    (void)module;
    adj_instance own = {0};
    PyObject *material, *overrides;
    int hidden, has_time;
    if (!PyArg_ParseTuple(arguments, "pO(ffff)zzpdO!", &hidden, &material, own.tint, own.tint + 1,
                          own.tint + 2, own.tint + 3, &own.animation, &own.variant, &has_time,
                          &own.time_s, &PyTuple_Type, &overrides))
        return NULL;
    size_t count = (size_t)PyTuple_Size(overrides);
    adj_instance *kept =
        calloc(1, sizeof own + count * (sizeof(adj_node_override) + sizeof(double[16])));
    PyObject *capsule = hold_thing(kept, "adjugate.instance", free, arguments);
    if (!kept || !capsule) return NULL;
    adj_node_override *taken = (adj_node_override *)(void *)(kept + 1);
    double(*transforms)[16] = (void *)(taken + count);
    own.hidden = hidden;
    own.has_time = has_time;
    own.material = thing_in(material, "adjugate.material");
    own.overrides = taken;
    while (own.override_count < count && !PyErr_Occurred()) {
        uint32_t i = own.override_count++;
        take_override(PyTuple_GetItem(overrides, i), &taken[i], transforms[i]);
    }
    *kept = own;
    if (PyErr_Occurred()) Py_CLEAR(capsule);
    return capsule;
}

static bool is_affine(const double m[16]) {
    return fabs(m[3]) + fabs(m[7]) + fabs(m[11]) + fabs(m[15] - 1) <= 1e-6;
}

static bool take_models(PyObject *models, held_scene *s) {
    static PyObject *name;
    if (!name && !(name = PyUnicode_InternFromString("_handle"))) return false;
    PyObject *last = NULL;
    for (uint32_t i = 0; i < s->count; i++) {
        PyObject *model = PyTuple_GetItem(models, i),
                 *capsule = model == last ? NULL : PyObject_GetAttr(model, name);
        s->models[i] = capsule ? model_in(capsule) : i && model == last ? s->models[i - 1] : NULL;
        Py_XDECREF(capsule);
        if (!s->models[i]) return PyErr_Format(PyExc_TypeError, "models[%u]: expected a Model", i);
        s->placed[i].model = s->models[i]->model;
        s->updates += s->models[i]->updates;
        last = model;
    }
    return true;
}

static bool take_instances(PyObject *instances, held_scene *s) {
    PyObject *key, *capsule;
    for (Py_ssize_t at = 0; PyDict_Next(instances, &at, &key, &capsule);) {
        size_t index = PyLong_AsSize_t(key);
        if (index < s->count) s->placed[index].instance = thing_in(capsule, "adjugate.instance");
    }
    return !PyErr_Occurred();
}

/* False unless each is an affine 4x4 array of doubles. */
static bool take_transforms(PyObject *list, held_scene *s) {
    if (!PyList_Check(list) || PyList_Size(list) != s->count) return false;
    for (uint32_t i = 0; i < s->count; i++) {
        double *m = s->placed[i].transform;
        if (!read_matrix(PyList_GetItem(list, i), 4, m) || !is_affine(m)) return false;
    }
    return true;
}

static held_scene *hold_scene(size_t count, PyObject *keeps, PyObject **capsule) {
    held_scene *s =
        calloc(1, sizeof *s + (count + 1) * (sizeof(adj_placed_model) + sizeof(held_model *)));
    *capsule = hold_thing(s, "adjugate.scene", free, keeps);
    if (!s || !*capsule) return NULL;
    adj_placed_model *placed = (adj_placed_model *)(void *)(s + 1);
    *s = (held_scene){(uint32_t)count, .placed = placed,
                      (held_model **)(void *)(placed + count + 1)};
    return s;
}

/* With no transforms there is one model. It returns None if they need to be checked and converted.
 */
PyObject *take_scene(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *models, *transforms, *instances;
    if (!PyArg_ParseTuple(arguments, "O!OO!", &PyTuple_Type, &models, &transforms, &PyDict_Type,
                          &instances))
        return NULL;
    PyObject *keeps = PyTuple_Pack(2, models, instances), *capsule;
    held_scene *s = hold_scene((size_t)PyTuple_Size(models), keeps, &capsule);
    Py_XDECREF(keeps);
    if (!s) return NULL;
    s->is_one_model = transforms == Py_None;
    bool taken = keeps && take_models(models, s) && take_instances(instances, s);
    if (taken && (s->is_one_model || take_transforms(transforms, s))) return capsule;
    Py_DECREF(capsule);
    return taken ? Py_BuildValue("") : NULL;
}

/* The same placings and instances, of other models. */
PyObject *retake_scene(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *before, *models;
    if (!PyArg_ParseTuple(arguments, "OO!", &before, &PyTuple_Type, &models)) return NULL;
    const held_scene *old = thing_in(before, "adjugate.scene");
    if (!old || PyTuple_Size(models) != old->count)
        return PyErr_Format(PyExc_TypeError, "expected a scene, and as many models");
    PyObject *capsule;
    held_scene *s = hold_scene(old->count, arguments, &capsule);
    if (!s) return NULL;
    s->is_one_model = old->is_one_model;
    memcpy(s->placed, old->placed, old->count * sizeof *s->placed);
    if (!take_models(models, s)) Py_CLEAR(capsule);
    return capsule;
}

bool begin_reading(const held_scene *s) {
    uint64_t updates = 0;
    for (uint32_t i = 0; i < s->count; i++) {
        held_model *m = s->models[i];
        if (m->generation != generation)
            *m = (held_model){m->model, m->updates, .generation = generation};
        if (m->writers) wait_for_zero(&m->writers);
    }
    for (uint32_t i = 0; i < s->count; i++) {
        s->models[i]->readers++;
        updates += s->models[i]->updates;
    }
    return updates == s->updates;
}

void end_reading(const held_scene *s) {
    for (uint32_t i = 0; i < s->count; i++) s->models[i]->readers--;
}

double farthest_from(const held_scene *s, const double point[3]) {
    static const double identity[16] = {1, [5] = 1, [10] = 1, [15] = 1};
    double farthest = 0;
    for (const adj_placed_model *p = s->placed; p < s->placed + s->count; p++) {
        const adj_model_facts *f = adj_model_describe(p->model);
        const double *m = s->is_one_model ? identity : p->transform;
        for (int k = 0; k < 3; k++) {
            double middle = 2 * (m[12 + k] - point[k]), width = 0;
            for (int i = 0; i < 3; i++) {
                middle += m[4 * i + k] * (f->low[i] + f->high[i]);
                width += fabs(m[4 * i + k]) * (f->high[i] - f->low[i]);
            }
            if (fabs(middle) + width > 2 * farthest) farthest = (fabs(middle) + width) / 2;
        }
    }
    return farthest > 0 ? farthest : 1;
}
