/* adjugate._native, which _native.pyi describes. */
#include "binding.h"

static PyObject *list_formats(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    PyObject *list = PyList_New(0);
    for (uint32_t i = 0; list && adj_model_format_at(i); i++) {
        PyObject *extensions = PyUnicode_FromString(adj_model_format_at(i)->extensions);
        if (!extensions || PyList_Append(list, extensions) != 0) Py_CLEAR(list);
        Py_XDECREF(extensions);
    }
    return list;
}

static PyMethodDef functions[] = {
    {"list_formats", list_formats, METH_NOARGS, NULL},
    {"load_model", load_model, METH_VARARGS, NULL},
    {"make_model", make_model, METH_VARARGS, NULL},
    {"update_model", update_model, METH_VARARGS, NULL},
    {"describe_model", describe_model, METH_O, NULL},
    {"load_environment", load_environment, METH_VARARGS, NULL},
    {"make_stage", make_stage, METH_VARARGS, NULL},
    {"render_picture", render_picture, METH_VARARGS, NULL},
    {"write_picture", write_picture, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "adjugate._native", .m_size = -1,
                                 functions};

PyMODINIT_FUNC PyInit__native(void) {
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain_locale) return PyErr_NoMemory();
    error_type = PyErr_NewExceptionWithDoc(
        "adjugate.Error", "A file cannot be read or written. The message names it, and the cause.",
        NULL, NULL);
    PyObject *module = error_type ? PyModule_Create(&definition) : NULL;
    if (module && (PyObject_SetAttrString(module, "Error", error_type) != 0 ||
                   PyModule_AddStringConstant(module, "version", adj_version()) != 0))
        Py_CLEAR(module);
    return module;
}
