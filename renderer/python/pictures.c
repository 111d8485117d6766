/* Stages, and drawing and writing pictures. */
#include "requests.h"
#include "triangles.h"

typedef struct held_composer {
    adj_stage *composer;
    uint64_t generation;
} held_composer;

/* A composer's threads do not survive a fork, so the child cannot end it. */
static void release_composer(void *held) {
    held_composer *s = held;
    if (s->generation == generation) adj_stage_destroy(s->composer);
    free(s);
}

PyObject *make_composer(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *pairs;
    request r = {0};
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &pairs) || !take_keywords(pairs, &r))
        return NULL;
    held_composer *s = calloc(1, sizeof *s);
    PyObject *capsule = hold_thing(s, "adjugate.composer", release_composer, NULL);
    if (!s || !capsule) return NULL;
    adj_error error;
    s->generation = generation;
    if (adj_stage_create(&r.machine, &s->composer, &error) == ADJ_OK) return capsule;
    Py_DECREF(capsule);
    return raise_failure(&error);
}

static bool hold_picture(PyObject *buffers, size_t instance_count, bool to_write, held_buffers *l,
                         adj_picture *p, labels *more) {
    PyObject *pixels, *light, *depth, *normals, *ids, *instances, *masks, *parts, *weights, *flow,
        *background;
    if (!PyArg_ParseTuple(buffers, "IIOOOOOOOOOOO", &p->width, &p->height, &pixels, &light, &depth,
                          &normals, &ids, &instances, &masks, &parts, &weights, &flow, &background))
        return false;
    size_t count = (size_t)p->width * p->height;
    p->pixels = hold_array(l, pixels, 4 * count, to_write);
    p->light = hold_array(l, light, count * sizeof(float[4]), to_write);
    p->depth = hold_array(l, depth, count * sizeof(float), to_write);
    p->normals = hold_array(l, normals, count * sizeof(float[3]), to_write);
    p->ids = hold_array(l, ids, count * sizeof(adj_id), to_write);
    p->instances = hold_array(l, instances, count * sizeof(uint32_t), to_write);
    p->amodal_masks = hold_array(l, masks, count * instance_count, to_write);
    more->parts = hold_array(l, parts, count * sizeof *more->parts, to_write);
    more->barycentrics = hold_array(l, weights, count * sizeof *more->barycentrics, to_write);
    p->flow = hold_array(l, flow, count * sizeof(float[2]), to_write);
    p->background = hold_array(l, background, 4 * count, false);
    return !l->failed;
}

static bool is_wanted(void *released, float share) {
    (void)share;
    return !is_interrupted(released);
}

/* The scene is held for reading. */
static adj_status build_levels(const request *r, adj_error *error) {
    adj_status status = ADJ_OK;
    for (uint32_t i = 0; i < r->scene->count && status == ADJ_OK; i++) {
        held_model *m = r->scene->models[i];
        if (m->builders) wait_for_zero(&m->builders);
        m->builders++;
        gil_release a = release_gil();
        status = adj_model_build_levels(
            m->model, &(adj_work_desc){r->machine.threads, is_wanted, .user = &a}, error);
        reacquire_gil(&a);
        m->builders--;
    }
    return status;
}

/* Returns whether the background is transparent, and the camera: its pose, its intrinsics and
 * whether it is orthographic. Or None, if a model has been updated and `may_differ` is false. */
static PyObject *draw(adj_stage *composer, request *r, const held_scene *next, bool may_differ,
                      const adj_picture *picture, labels more) {
    adj_error error;
    adj_status status = ADJ_OK;
    bool is_the_same = begin_reading(r->scene) && (!next || next->updates == r->scene->updates);
    if (r->view.look.lod_pixels > 0) status = build_levels(r, &error);
    if (status == ADJ_OK && (is_the_same || may_differ)) {
        gil_release a = release_gil();
        r->view.should_cancel = is_interrupted;
        r->view.cancel_user = &a;
        status = adj_stage_render(composer, &r->view, picture, &error);
        if (status == ADJ_OK) status = find_labels(composer, &r->view, picture, more, &error);
        reacquire_gil(&a);
    }
    end_reading(r->scene);
    if (status != ADJ_OK) return raise_failure(&error);
    if (!is_the_same && !may_differ) return Py_BuildValue("");
    adj_calibration used = adj_stage_calibration(composer);
    return Py_BuildValue("Ny#y#N",
                         PyBool_FromLong(r->view.look.background == ADJ_BACKGROUND_TRANSPARENT),
                         used.pose, (Py_ssize_t)sizeof used.pose, used.intrinsics,
                         (Py_ssize_t)sizeof used.intrinsics, PyBool_FromLong(used.orthographic));
}

/* False if the caller has made warnings into errors. */
static bool warn_of_unshadowed_lamps(void) {
    return PyErr_WarnFormat(PyExc_RuntimeWarning, 1,
                            "only %d lamps can cast shadows, so others in view shine through walls",
                            ADJ_MAX_SHADOWED_LAMPS) == 0;
}

PyObject *render_picture(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *composer, *source, *next_source, *buffers;
    int may_differ;
    if (!PyArg_ParseTuple(arguments, "OO!OO!p", &composer, &PyTuple_Type, &source, &next_source,
                          &PyTuple_Type, &buffers, &may_differ))
        return NULL;
    const held_composer *s = PyCapsule_GetPointer(composer, "adjugate.composer");
    request r = {0}, next = {0};
    held_buffers l = {.count = 0};
    uint32_t unshadowed_lamps = 0;
    adj_picture picture = {.unshadowed_lamps = &unshadowed_lamps};
    labels more = {0};
    bool ready = s && take_request(source, &r) &&
                 (next_source == Py_None || take_request(next_source, &next)) &&
                 hold_picture(buffers, r.scene->count, true, &l, &picture, &more);
    r.view.next = next.scene ? &next.view : NULL;
    PyObject *result = ready ? draw(s->composer, &r, next.scene, may_differ, &picture, more) : NULL;
    release_buffers(&l);
    release_request(&r);
    release_request(&next);
    if (result && unshadowed_lamps && !warn_of_unshadowed_lamps()) Py_CLEAR(result);
    return result;
}

PyObject *write_picture(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *buffers;
    adj_write_desc desc = {.should_cancel = is_interrupted};
    int alpha;
    if (!PyArg_ParseTuple(arguments, "yipO!", &desc.path, &desc.layer, &alpha, &PyTuple_Type,
                          &buffers))
        return NULL;
    held_buffers l = {.count = 0};
    adj_picture picture = {0};
    adj_error error = {0};
    bool written = hold_picture(buffers, 0, false, &l, &picture, &(labels){0});
    gil_release a = release_gil();
    desc.alpha = alpha;
    desc.cancel_user = &a;
    written = written && adj_picture_write(&picture, &desc, &error) == ADJ_OK;
    reacquire_gil(&a);
    release_buffers(&l);
    return written ? Py_BuildValue("") : raise_failure(&error);
}
