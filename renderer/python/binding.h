/* What the parts of the extension share. The package's Python has already checked shapes and
 * types; this checks only what memory's safety needs. */
#ifndef PYTHON_BINDING_H
#define PYTHON_BINDING_H

#include <patchlevel.h>
#if PY_VERSION_HEX >= 0x030b0000 && defined(FOR_ANY_PYTHON)
#define Py_LIMITED_API 0x030b0000
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <adjugate_model.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

extern PyObject *error_type;
extern locale_t plain_locale;

/* It grows in the child of each fork, where the parent's other threads are gone. */
extern uint64_t generation;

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
    Py_buffer views[12];
    int count;
    bool failed;
} held_buffers;

/* None gives NULL. Anything else must be contiguous, and hold exactly `size` bytes. */
void *hold_array(held_buffers *l, PyObject *array, size_t size, bool to_write);
void release_buffers(held_buffers *l);

/* Makes a capsule, or releases the thing and raises. `keeps` may be NULL, and lasts as long. */
PyObject *hold_thing(void *thing, const char *name, void (*release)(void *), PyObject *keeps);

/* None gives NULL. So does a capsule of another name, which raises. */
void *thing_in(PyObject *capsule, const char *name);

/* Row-major doubles, as column-major ones. False, and not raising, for anything but that. */
bool read_matrix(PyObject *array, int side, double *out);

/* A model, in a capsule. The GIL guards the counts. */
typedef struct held_model {
    adj_model *model;
    uint64_t updates;
    int readers, writers, builders; /* the last are of its levels of detail */
    uint64_t generation;            /* that the counts are of */
} held_model;

held_model *model_in(PyObject *capsule);

/* Lets other threads run until the count is zero. */
void wait_for_zero(const int *count);

typedef PyObject *function(PyObject *module, PyObject *arguments);
function load_model, make_model, make_shape, update_model, describe_model, read_triangles,
    count_primitives;
function make_material, load_environment, make_environment;
function make_instance, take_scene, retake_scene;
function make_composer, render_picture, write_picture;
function make_simulation_view, give_mesh, forget_simulation_mesh, give_texture, draw_simulation;

#endif
