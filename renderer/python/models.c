/* Models: from files, bytes and arrays. */
#include "binding.h"

static void release_model(void *held) {
    adj_model_destroy(((held_model *)held)->model);
    free(held);
}

/* `materials` has those whose textures it uses. */
static PyObject *hold_model(adj_model *model, PyObject *materials) {
    held_model *m = malloc(sizeof *m);
    if (m)
        *m = (held_model){model, .generation = generation};
    else
        adj_model_destroy(model);
    return hold_thing(m, "adjugate.model", release_model, materials);
}

typedef struct loading {
    gil_release gil_release;
    PyObject *companions; /* a dict of bytes by name, which nothing else holds */
} loading;

static bool keep_loading(void *user, float share) {
    (void)share;
    return !is_interrupted(&((loading *)user)->gil_release);
}

static bool give_companion(void *user, const char *name, const void **data, size_t *size) {
    loading *l = user;
    reacquire_gil(&l->gil_release);
    PyObject *found = PyDict_GetItemString(l->companions, name);
    bool given = found && PyBytes_Check(found);
    if (given) *data = PyBytes_AsString(found);
    if (given) *size = (size_t)PyBytes_Size(found);
    l->gil_release.thread = PyEval_SaveThread();
    return given;
}

PyObject *load_model(PyObject *module, PyObject *arguments) {
    (void)module;
    loading l;
    adj_load_desc desc = {.on_progress = keep_loading, .user = &l};
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(arguments, "yz#O!IIdd", &desc.path, &desc.data, &size, &PyDict_Type,
                          &l.companions, &desc.threads, &desc.scene, &desc.assimp_limit_s,
                          &desc.limit_scale))
        return NULL;
    desc.size = (size_t)size;
    if (PyDict_Size(l.companions)) desc.read_companion = give_companion;
    adj_model *model;
    adj_error error;
    l.gil_release = release_gil();
    adj_status status = adj_model_load(&desc, &model, &error);
    reacquire_gil(&l.gil_release);
    return status == ADJ_OK ? hold_model(model, NULL) : raise_failure(&error);
}

static bool borrow_mesh(PyObject *arrays, held_buffers *l, adj_mesh_desc *g) {
    PyObject *positions, *indices, *normals, *colours, *uvs;
    l->failed = !PyArg_ParseTuple(arrays, "iIIOOOOO", &g->topology, &g->vertex_count,
                                  &g->index_count, &positions, &indices, &normals, &colours, &uvs);
    if (l->failed) return false;
    size_t count = g->vertex_count;
    g->positions = hold_array(l, positions, count * sizeof(float[3]), false);
    g->indices = hold_array(l, indices, g->index_count * sizeof(uint32_t), false);
    g->normals = hold_array(l, normals, count * sizeof(float[3]), false);
    g->srgb_colours = hold_array(l, colours, count * 4, false);
    g->uvs[0] = hold_array(l, uvs, count * sizeof(float[2]), false);
    return !l->failed;
}

static bool borrow_part(PyObject *source, PyObject *capsule, held_buffers *l, adj_part *out) {
    PyObject *arrays, *matrix;
    double transform[16];
    if (!PyArg_ParseTuple(source, "O!Os", &PyTuple_Type, &arrays, &matrix, &out->name))
        return false;
    if (!read_matrix(matrix, 4, transform))
        return PyErr_Format(PyExc_TypeError, "expected a 4x4 transform");
    for (int i = 0; i < 16; i++) out->transform[i] = (float)transform[i];
    out->material = thing_in(capsule, "adjugate.material");
    return !PyErr_Occurred() && borrow_mesh(arrays, l, &out->mesh);
}

PyObject *make_model(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *sources, *materials;
    int z_up;
    if (!PyArg_ParseTuple(arguments, "O!O!p", &PyTuple_Type, &sources, &PyTuple_Type, &materials,
                          &z_up))
        return NULL;
    size_t count = (size_t)PyTuple_Size(sources);
    adj_part *parts = calloc(count + 1, sizeof *parts);
    held_buffers *held = calloc(count + 1, sizeof *held);
    bool ready = parts && held && PyTuple_Size(materials) == PyTuple_Size(sources);
    for (size_t i = 0; ready && i < count; i++)
        ready = borrow_part(PyTuple_GetItem(sources, (Py_ssize_t)i),
                            PyTuple_GetItem(materials, (Py_ssize_t)i), &held[i], &parts[i]);
    adj_model *model = NULL;
    adj_error error = {ADJ_ERROR_MEMORY, "out of memory"};
    gil_release a = release_gil();
    if (ready)
        adj_model_create(&(adj_model_desc){parts, (uint32_t)count, .z_up = z_up}, &model, &error);
    reacquire_gil(&a);
    if (held)
        for (size_t i = 0; i < count; i++) release_buffers(&held[i]);
    free(held);
    free(parts);
    return model ? hold_model(model, materials) : raise_failure(&error);
}

PyObject *make_shape(PyObject *module, PyObject *arguments) {
    (void)module;
    adj_shape_desc desc = {0};
    PyObject *material;
    int z_up;
    if (!PyArg_ParseTuple(arguments, "i(fff)Op", &desc.shape, desc.size, desc.size + 1,
                          desc.size + 2, &material, &z_up))
        return NULL;
    desc.z_up = z_up;
    desc.material = thing_in(material, "adjugate.material");
    adj_model *model = NULL;
    adj_error error = {0};
    if (!PyErr_Occurred()) adj_model_create_shape(&desc, &model, &error);
    return model ? hold_model(model, material) : raise_failure(&error);
}

/* It waits for the pictures that are being drawn, and keeps the GIL so that none begins. */
PyObject *update_model(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule, *arrays;
    held_model *m = PyArg_ParseTuple(arguments, "OO!", &capsule, &PyTuple_Type, &arrays)
                        ? model_in(capsule)
                        : NULL;
    if (!m) return NULL;
    m->writers++;
    wait_for_zero(&m->readers);
    m->writers--;
    held_buffers l = {.count = 0};
    adj_part part = {0};
    adj_error error = {0};
    bool updated =
        borrow_mesh(arrays, &l, &part.mesh) &&
        adj_model_update(m->model, &(adj_model_desc){&part, .part_count = 1}, &error) == ADJ_OK;
    release_buffers(&l);
    m->updates += updated;
    return updated ? Py_BuildValue("") : raise_failure(&error);
}

/* Of pointers that are `stride` bytes apart. */
static PyObject *tuple_of_names(const void *first, size_t stride, uint32_t count) {
    PyObject *tuple = PyTuple_New(count);
    if (tuple) {
        for (uint32_t i = 0; i < count; i++) {
            PyObject *name = PyUnicode_FromString(
                *(const char *const *)(const void *)((const char *)first + i * stride));
            if (!name) Py_CLEAR(tuple);
            if (name) PyTuple_SetItem(tuple, i, name);
        }
    }
    return tuple;
}

static PyObject *tuple_of_durations(const adj_model_facts *f) {
    PyObject *tuple = PyTuple_New(f->animation_count);
    for (uint32_t i = 0; tuple && i < f->animation_count; i++) {
        PyObject *seconds = PyFloat_FromDouble(f->animations[i].duration_s);
        if (!seconds || PyTuple_SetItem(tuple, i, seconds) != 0) Py_CLEAR(tuple);
    }
    return tuple;
}

PyObject *describe_model(PyObject *module, PyObject *capsule) {
    (void)module;
    const held_model *m = model_in(capsule);
    if (!m) return NULL;
    const adj_model_facts *f = adj_model_describe(m->model);
    typedef unsigned long long count;
    return Py_BuildValue("{sssKsKsKsKsIs((ddd)(ddd))sNsNsNsNsNsN}", "name", f->name, "triangles",
                         (count)f->triangles, "lines", (count)f->lines, "points", (count)f->points,
                         "splats", (count)f->splats, "draws", f->draw_count, "bounds", f->low[0],
                         f->low[1], f->low[2], f->high[0], f->high[1], f->high[2], "animations",
                         tuple_of_names(f->animations, sizeof *f->animations, f->animation_count),
                         "durations", tuple_of_durations(f), "cameras",
                         tuple_of_names(f->cameras, sizeof *f->cameras, f->camera_count), "nodes",
                         tuple_of_names(f->nodes, sizeof *f->nodes, f->node_count), "variants",
                         tuple_of_names(f->variants, sizeof(char *), f->variant_count), "warnings",
                         tuple_of_names(f->warnings, sizeof(char *), f->warning_count));
}
