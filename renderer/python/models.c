/* Models and environments: from files, bytes and arrays. */
#include "binding.h"

static void release_model(PyObject *capsule) {
    held_model *m = model_in(capsule);
    adj_model_destroy(m->model);
    adj_texture_destroy(m->texture);
    free(m);
}

static PyObject *hold_model(adj_model *model, adj_texture *texture) {
    held_model *m = malloc(sizeof *m);
    if (m) *m = (held_model){model, texture, .process = getpid()};
    PyObject *capsule = m ? PyCapsule_New(m, "adjugate.model", release_model) : PyErr_NoMemory();
    if (capsule) return capsule;
    adj_model_destroy(model);
    adj_texture_destroy(texture);
    free(m);
    return NULL;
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
    if (given) *data = PyBytes_AS_STRING(found);
    if (given) *size = (size_t)PyBytes_GET_SIZE(found);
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

PyObject *make_model(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *arrays, *pixels;
    adj_texture_desc image = {0};
    adj_material material = {.roughness = 0.5f, .double_sided = true};
    adj_part part = {.transform = {1, [5] = 1, [10] = 1, [15] = 1}};
    float *origin = part.transform + 12;
    int z_up;
    if (!PyArg_ParseTuple(arguments, "O!(fff)(OII)ip", &PyTuple_Type, &arrays, origin, origin + 1,
                          origin + 2, &pixels, &image.width, &image.height, &material.alpha_mode,
                          &z_up))
        return NULL;
    held_buffers l = {.count = 0};
    borrow_mesh(arrays, &l, &part.mesh);
    image.pixels = hold_array(&l, pixels, 4 * (size_t)image.width * image.height, false);
    adj_model *model = NULL;
    adj_texture *texture = NULL;
    adj_error error = {ADJ_ERROR_MEMORY, "texture: out of memory"};
    gil_release a = release_gil();
    if (!l.failed && (!image.pixels || adj_texture_create(&image, &texture) == ADJ_OK)) {
        material.base_colour_map.texture = texture;
        if (texture || material.alpha_mode) part.material = &material;
        adj_model_create(&(adj_model_desc){&part, 1, .z_up = z_up}, &model, &error);
    }
    reacquire_gil(&a);
    release_buffers(&l);
    if (!model) adj_texture_destroy(texture);
    return model ? hold_model(model, texture) : raise_failure(&error);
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
    return updated ? Py_BuildValue("") : raise_failure(&error);
}

/* Of pointers that are `stride` bytes apart. */
static PyObject *tuple_of_names(const void *first, size_t stride, uint32_t count) {
    PyObject *tuple = PyTuple_New(count);
    for (uint32_t i = 0; tuple && i < count; i++) {
        PyObject *name = PyUnicode_FromString(
            *(const char *const *)(const void *)((const char *)first + i * stride));
        if (!name) Py_CLEAR(tuple);
        if (name) PyTuple_SET_ITEM(tuple, i, name);
    }
    return tuple;
}

PyObject *describe_model(PyObject *module, PyObject *capsule) {
    (void)module;
    const held_model *m = model_in(capsule);
    if (!m) return NULL;
    const adj_model_facts *f = adj_model_describe(m->model);
    typedef unsigned long long count;
    return Py_BuildValue("{sssKsKsKsKsIs((ddd)(ddd))sNsNsNsN}", "name", f->name, "triangles",
                         (count)f->triangles, "lines", (count)f->lines, "points", (count)f->points,
                         "splats", (count)f->splats, "draws", f->draw_count, "bounds", f->low[0],
                         f->low[1], f->low[2], f->high[0], f->high[1], f->high[2], "animations",
                         tuple_of_names(f->animations, sizeof *f->animations, f->animation_count),
                         "cameras", tuple_of_names(f->cameras, sizeof *f->cameras, f->camera_count),
                         "variants", tuple_of_names(f->variants, sizeof(char *), f->variant_count),
                         "warnings", tuple_of_names(f->warnings, sizeof(char *), f->warning_count));
}

static void release_environment(PyObject *capsule) {
    adj_environment_destroy(PyCapsule_GetPointer(capsule, "adjugate.environment"));
}

PyObject *load_environment(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *path;
    adj_environment *environment;
    adj_error error;
    if (!PyArg_ParseTuple(arguments, "y", &path)) return NULL;
    gil_release a = release_gil();
    adj_status status = adj_environment_load(path, 0, &environment, &error);
    reacquire_gil(&a);
    if (status != ADJ_OK) return raise_failure(&error);
    PyObject *capsule = PyCapsule_New(environment, "adjugate.environment", release_environment);
    if (!capsule) adj_environment_destroy(environment);
    return capsule;
}
