#include "binding.h"

#include "platform/clock.h"

#include <time.h>

#define SIGNAL_CHECK_INTERVAL_S 0.05

PyObject *error_type;
locale_t plain_locale;
uint64_t generation;

PyObject *raise_failure(const adj_error *error) {
    if (PyErr_Occurred()) return NULL;
    PyObject *type = error->status == ADJ_ERROR_FILE     ? error_type
                     : error->status == ADJ_ERROR_MEMORY ? PyExc_MemoryError
                                                         : PyExc_ValueError;
    return PyErr_Format(type, "%s", error->text);
}

static double now_s(void) { return (double)adj_clock_ns() * 1e-9; }

gil_release release_gil(void) {
    return (gil_release){PyEval_SaveThread(), now_s() + SIGNAL_CHECK_INTERVAL_S, false};
}
void reacquire_gil(const gil_release *a) { PyEval_RestoreThread(a->thread); }

bool is_interrupted(void *released) {
    gil_release *a = released;
    if (a->interrupted || now_s() < a->next_check_s) return a->interrupted;
    reacquire_gil(a);
    bool interrupted = PyErr_CheckSignals() != 0;
    *a = release_gil();
    return a->interrupted = interrupted;
}

void *hold_array(held_buffers *l, PyObject *array, size_t size, bool to_write) {
    Py_buffer *view = &l->views[l->count];
    if (l->failed || array == Py_None) return NULL;
    l->failed = PyObject_GetBuffer(array, view, to_write ? PyBUF_WRITABLE : PyBUF_SIMPLE) != 0;
    if (l->failed) return NULL;
    l->count++;
    l->failed = (size_t)view->len != size;
    if (l->failed)
        PyErr_Format(PyExc_ValueError, "expected an array of %zu bytes, not %zd", size, view->len);
    return l->failed ? NULL : view->buf;
}

void release_buffers(held_buffers *l) {
    while (l->count) PyBuffer_Release(&l->views[--l->count]);
}

typedef struct holding {
    void (*release)(void *);
    PyObject *keeps;
} holding;

static void release_thing(PyObject *capsule) {
    holding *h = PyCapsule_GetContext(capsule);
    h->release(PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule)));
    Py_XDECREF(h->keeps);
    free(h);
}

PyObject *hold_thing(void *thing, const char *name, void (*release)(void *), PyObject *keeps) {
    holding *h = thing ? malloc(sizeof *h) : NULL;
    PyObject *capsule = h ? PyCapsule_New(thing, name, release_thing) : PyErr_NoMemory();
    if (!h || !capsule) {
        if (thing) release(thing);
        free(h);
        return NULL;
    }
    Py_XINCREF(keeps);
    *h = (holding){release, keeps};
    PyCapsule_SetContext(capsule, h);
    return capsule;
}

void *thing_in(PyObject *capsule, const char *name) {
    return capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, name);
}

/* The first members of a NumPy array, which are part of its stable ABI. Asking 300 transforms for
 * their buffers would take as long as a small frame does to draw. */
typedef struct array_start {
    PyObject base;
    const char *data;
    int dimension_count;
    const Py_ssize_t *shape, *strides;
    PyObject *owner, *type;
} array_start;

static bool is_array_of_doubles(PyObject *array) {
    static PyObject *example;
    if (!example) {
        PyObject *numpy = PyImport_ImportModule("numpy");
        example = numpy ? PyObject_CallMethod(numpy, "zeros", "i", 1) : NULL;
        Py_XDECREF(numpy);
        PyErr_Clear();
    }
    return example && Py_TYPE(array) == Py_TYPE(example) &&
           ((array_start *)array)->type == ((array_start *)example)->type;
}

static inline bool copy_matrix(const array_start *a, int side, double *restrict out) {
    if (a->dimension_count != 2 || a->shape[0] != side || a->shape[1] != side) return false;
    for (int column = 0; column < side; column++)
        for (int row = 0; row < side; row++)
            memcpy(out++, a->data + row * a->strides[0] + column * a->strides[1], sizeof *out);
    return true;
}

/* An array that has been pickled has a copy of its type, and takes the slow way. */
bool read_matrix(PyObject *array, int side, double *out) {
    if (is_array_of_doubles(array)) {
        const array_start *a = (array_start *)array;
        return side == 4 ? copy_matrix(a, 4, out) : copy_matrix(a, side, out); /* to be unrolled */
    }
    Py_buffer view;
    if (!PyObject_CheckBuffer(array) || PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO) != 0) {
        PyErr_Clear();
        return false;
    }
    bool copied = strspn(view.format, "<=@") + 1 == strlen(view.format) &&
                  strchr(view.format, 'd') &&
                  copy_matrix(&(array_start){.data = view.buf, view.ndim, view.shape, view.strides},
                              side, out);
    PyBuffer_Release(&view);
    return copied;
}

held_model *model_in(PyObject *capsule) {
    held_model *m = PyCapsule_GetPointer(capsule, "adjugate.model");
    if (m && m->generation != generation)
        *m = (held_model){m->model, m->updates, .generation = generation};
    return m;
}

void wait_for_zero(const int *count) {
    while (*(const volatile int *)count) {
        gil_release a = release_gil();
        nanosleep(&(struct timespec){0, 200000}, NULL);
        reacquire_gil(&a);
    }
}
