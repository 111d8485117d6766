/* What the parts of the extension share. The package's Python has already checked shapes and
 * types; this checks only what memory's safety needs. */
#ifndef PYTHON_BINDING_H
#define PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <adjugate_model.h>
#include <locale.h>

extern PyObject *error_type;
extern locale_t plain_locale;

/* Raises what suits the status, and returns NULL. If it was cancelled, that is already raised. */
PyObject *raise_failure(const adj_error *error);

/* Work that goes on without the GIL, and takes it back now and then to look for Ctrl-C. */
typedef struct gil_release {
    PyThreadState *thread;
    double next_check_s;
    bool interrupted;
} gil_release;

gil_release release_gil(void);
void reacquire_gil(const gil_release *a);
bool is_interrupted(void *released);

/* Buffers that are held until the end of a call. */
typedef struct held_buffers {
    Py_buffer views[8];
    int count;
    bool failed;
} held_buffers;

/* None gives NULL. Anything else must be contiguous, and hold exactly `size` bytes. */
void *hold_array(held_buffers *l, PyObject *array, size_t size, bool to_write);
void release_buffers(held_buffers *l);

/* A model, in a capsule. The GIL guards the counts. */
typedef struct held_model {
    adj_model *model;
    adj_texture *texture;
    int readers, writers;
    pid_t process; /* that the counts are of */
} held_model;

held_model *model_in(PyObject *capsule);

/* Lets other threads run until the count is zero. */
void wait_for_zero(const int *count);

PyObject *load_model(PyObject *module, PyObject *arguments);
PyObject *make_model(PyObject *module, PyObject *arguments);
PyObject *update_model(PyObject *module, PyObject *arguments);
PyObject *describe_model(PyObject *module, PyObject *capsule);
PyObject *load_environment(PyObject *module, PyObject *arguments);
PyObject *make_stage(PyObject *module, PyObject *arguments);
PyObject *render_picture(PyObject *module, PyObject *arguments);
PyObject *write_picture(PyObject *module, PyObject *arguments);

#endif
