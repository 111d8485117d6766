/* Stages, and drawing and writing pictures. Options come as the command line's own words. */
#include "binding.h"
#include "keywords/parts.h"
#include "keywords/suggestion.h"

typedef struct request {
    adj_view view;
    part_choices parts;
    adj_renderer_desc machine;
} request;

#define AT(field) offsetof(request, field)

static const option keywords[] = {
    {.kind = TABLE, AT(view), .table = view_options},
    {.kind = TABLE, AT(parts), .table = part_options},
    {"--environment", "", "", ONE_OF(view.look.surroundings, surroundings_names)},
    {"--animation", "a name", "", .kind = TEXT, AT(view.animation)},
    {"--variant", "a name", "", .kind = TEXT, AT(view.variant)},
    {"--time", "S", "", ANY_NUMBERS(view.time_s, 1)},
    {"--orbit", "DEG", "", ANY_NUMBERS(view.shot.orbit_deg, 1)},
    {"--threads", "N", "", .kind = WHOLES, AT(machine.threads), 1, 1, ADJ_MAX_THREADS},
    {"--isa", "NAME", "", ONE_OF(machine.isa, isa_names)},
    {0},
};

/* "--tone-map" is tone_map here. */
static const char *as_keyword(char *text) {
    text += strspn(text, "-");
    for (char *c = text; *c && !strchr(": ", *c); c++)
        if (*c == '-') *c = '_';
    return text;
}

static bool take_keyword(const char *name, const char *value, request *r) {
    suggestion nearest = {.word = name};
    adj_error error;
    option_walk walk = {.row = keywords};
    for (const option *o; (o = next_option(&walk));) {
        if (o->name) consider(&nearest, o->name + 2);
        if (!o->name || strcmp(o->name + 2, name) != 0) continue;
        if (o->kind == FLAG && strcmp(value, "on") != 0)
            return !strcmp(value, "off") ||
                   PyErr_Format(PyExc_ValueError, "%s: expected True or False", name);
        locale_t hosts = uselocale(plain_locale);
        bool taken = set_option(o, value, r, &error);
        uselocale(hosts);
        return taken || PyErr_Format(PyExc_ValueError, "%s", as_keyword(error.text));
    }
    char unknown[64], meant[64];
    snprintf(unknown, sizeof unknown, "%s", name);
    snprintf(meant, sizeof meant, "%s", nearest.best ? nearest.best : "");
    return PyErr_Format(PyExc_TypeError,
                        *meant ? "unknown option %s; did you mean %s?" : "unknown option %s%s",
                        as_keyword(unknown), as_keyword(meant));
}

/* From a tuple of (name, value), whose strings the request then points into. */
static bool take_keywords(PyObject *pairs, request *r) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(pairs); i++) {
        const char *name, *value;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(pairs, i), "ss", &name, &value) ||
            !take_keyword(name, value, r))
            return false;
    }
    adj_error error;
    return check_shot(&r->view.shot, &error) ||
           PyErr_Format(PyExc_ValueError, "%s", as_keyword(error.text));
}

typedef struct held_stage {
    adj_stage *stage;
    pid_t process;
} held_stage;

/* A stage's threads do not survive a fork, so the child cannot end it. */
static void release_stage(PyObject *capsule) {
    held_stage *s = PyCapsule_GetPointer(capsule, "adjugate.stage");
    if (s->process == getpid()) adj_stage_destroy(s->stage);
    free(s);
}

PyObject *make_stage(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *pairs;
    request r = {0};
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &pairs) || !take_keywords(pairs, &r))
        return NULL;
    held_stage *s = calloc(1, sizeof *s);
    if (!s) return PyErr_NoMemory();
    PyObject *capsule = PyCapsule_New(s, "adjugate.stage", release_stage);
    if (!capsule) {
        free(s);
        return NULL;
    }
    adj_error error;
    s->process = getpid();
    if (adj_stage_create(&r.machine, &s->stage, &error) == ADJ_OK) return capsule;
    Py_DECREF(capsule);
    return raise_failure(&error);
}

static bool hold_picture(PyObject *buffers, bool to_write, held_buffers *l, adj_picture *p) {
    PyObject *pixels, *light, *depth, *normals, *ids;
    if (!PyArg_ParseTuple(buffers, "IIOOOOO", &p->width, &p->height, &pixels, &light, &depth,
                          &normals, &ids))
        return false;
    size_t count = (size_t)p->width * p->height;
    p->pixels = hold_array(l, pixels, 4 * count, to_write);
    p->light = hold_array(l, light, count * sizeof(float[4]), to_write);
    p->depth = hold_array(l, depth, count * sizeof(float), to_write);
    p->normals = hold_array(l, normals, count * sizeof(float[3]), to_write);
    p->ids = hold_array(l, ids, count * sizeof(adj_id), to_write);
    return !l->failed;
}

/* Returns once none of them is waiting to be updated. */
static bool place_models(PyObject *capsules, const double (*transforms)[16],
                         adj_placed_model *out) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(capsules); i++) {
        const held_model *m = model_in(PyTuple_GET_ITEM(capsules, i));
        if (!m) return false;
        wait_for_zero(&m->writers);
        out[i].model = m->model;
        if (transforms) memcpy(out[i].transform, transforms[i], sizeof *transforms);
    }
    return true;
}

static bool draw(adj_stage *stage, PyObject *capsules, adj_view view, const adj_picture *picture) {
    adj_error error;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(capsules); i++)
        model_in(PyTuple_GET_ITEM(capsules, i))->readers++;
    gil_release a = release_gil();
    view.should_cancel = is_interrupted;
    view.cancel_user = &a;
    adj_status status = adj_stage_render(stage, &view, picture, &error);
    reacquire_gil(&a);
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(capsules); i++)
        model_in(PyTuple_GET_ITEM(capsules, i))->readers--;
    return status == ADJ_OK || raise_failure(&error);
}

/* With no transforms there is one model. It returns whether the background is transparent. */
PyObject *render_picture(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *stage, *capsules, *matrices, *pairs, *environment, *buffers;
    request r = {0};
    double *k = r.view.shot.intrinsics;
    if (!PyArg_ParseTuple(arguments, "OO!OO!(ddddd)OO!", &stage, &PyTuple_Type, &capsules,
                          &matrices, &PyTuple_Type, &pairs, k, k + 1, k + 2, k + 3, k + 4,
                          &environment, &PyTuple_Type, &buffers) ||
        !take_keywords(pairs, &r))
        return NULL;
    const held_stage *s = PyCapsule_GetPointer(stage, "adjugate.stage");
    if (s && environment != Py_None)
        r.view.look.environment = PyCapsule_GetPointer(environment, "adjugate.environment");
    if (!s || PyErr_Occurred()) return NULL;
    size_t count = (size_t)PyTuple_GET_SIZE(capsules);
    adj_placed_model *models = calloc(count + 1, sizeof *models);
    if (!models) return PyErr_NoMemory();
    held_buffers l = {.count = 0};
    adj_picture picture = {0};
    const double(*transforms)[16] = hold_array(&l, matrices, count * sizeof *transforms, false);
    bool ready =
        hold_picture(buffers, true, &l, &picture) && place_models(capsules, transforms, models);
    r.view.model = transforms ? NULL : models->model;
    r.view.models = transforms ? models : NULL;
    r.view.model_count = transforms ? (uint32_t)count : 0;
    adj_node_override *overrides = NULL;
    adj_error error;
    ready = ready && (override_parts(&r.parts, &r.view, &overrides, &error) ||
                      PyErr_Format(PyExc_ValueError, "%s", as_keyword(error.text)));
    bool drawn = ready && draw(s->stage, capsules, r.view, &picture);
    free(overrides);
    release_buffers(&l);
    free(models);
    return drawn ? PyBool_FromLong(r.view.look.background == ADJ_BACKGROUND_TRANSPARENT) : NULL;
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
    bool written = hold_picture(buffers, false, &l, &picture);
    gil_release a = release_gil();
    desc.alpha = alpha;
    desc.cancel_user = &a;
    written = written && adj_picture_write(&picture, &desc, &error) == ADJ_OK;
    reacquire_gil(&a);
    release_buffers(&l);
    return written ? Py_BuildValue("") : raise_failure(&error);
}
