#include "binding.h"

#include "platform/clock.h"

#include <time.h>

#define SIGNAL_CHECK_INTERVAL_S 0.05

PyObject *error_type;
locale_t plain_locale;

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

/* After a fork, the threads that were using it are gone. */
held_model *model_in(PyObject *capsule) {
    held_model *m = PyCapsule_GetPointer(capsule, "adjugate.model");
    if (m && m->process != getpid()) *m = (held_model){m->model, m->texture, .process = getpid()};
    return m;
}

void wait_for_zero(const int *count) {
    while (*(const volatile int *)count) {
        gil_release a = release_gil();
        nanosleep(&(struct timespec){0, 200000}, NULL);
        reacquire_gil(&a);
    }
}
