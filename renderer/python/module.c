/* adjugate._native, which _native.pyi describes. */
#include "binding.h"

#include <pthread.h>

static PyObject *list_formats(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    PyObject *list = PyList_New(0);
    if (list) {
        for (uint32_t i = 0; adj_model_format_at(i); i++) {
            PyObject *extensions = PyUnicode_FromString(adj_model_format_at(i)->extensions);
            if (!extensions || PyList_Append(list, extensions) != 0) Py_CLEAR(list);
            Py_XDECREF(extensions);
        }
    }
    return list;
}

#define FUNCTION(name) \
    { #name, name, METH_VARARGS, NULL }

static PyMethodDef functions[] = {
    {"list_formats", list_formats, METH_NOARGS, NULL},
    FUNCTION(read_triangles),
    FUNCTION(count_primitives),
    {"describe_model", describe_model, METH_O, NULL},
    FUNCTION(load_model),
    FUNCTION(make_model),
    FUNCTION(make_shape),
    FUNCTION(update_model),
    FUNCTION(make_material),
    FUNCTION(load_environment),
    FUNCTION(make_environment),
    FUNCTION(make_instance),
    FUNCTION(take_scene),
    FUNCTION(retake_scene),
    FUNCTION(make_composer),
    FUNCTION(render_picture),
    FUNCTION(write_picture),
    FUNCTION(make_simulation_view),
    FUNCTION(give_mesh),
    FUNCTION(forget_simulation_mesh),
    FUNCTION(give_texture),
    FUNCTION(draw_simulation),
    {0},
};

static void note_fork(void) { generation++; }

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "adjugate._native", .m_size = -1,
                                 functions};

PyMODINIT_FUNC PyInit__native(void) {
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain_locale || pthread_atfork(NULL, NULL, note_fork) != 0) return PyErr_NoMemory();
    error_type = PyErr_NewExceptionWithDoc(
        "adjugate.Error", "A file cannot be read or written. The message names it, and the cause.",
        NULL, NULL);
    PyObject *module = error_type ? PyModule_Create(&definition) : NULL;
    if (module && (PyObject_SetAttrString(module, "Error", error_type) != 0 ||
                   PyModule_AddStringConstant(module, "version", adj_version()) != 0))
        Py_CLEAR(module);
    return module;
}
