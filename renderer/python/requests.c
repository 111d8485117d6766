#include "requests.h"

#include "keywords/suggestion.h"
#include "model/base/maths.h"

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

static bool refuse_keyword(const char *name) {
    suggestion nearest = {.word = name};
    option_walk walk = {.row = keywords};
    for (const option *o; (o = next_option(&walk));)
        if (o->name) consider(&nearest, o->name + 2);
    char unknown[64], meant[64];
    snprintf(unknown, sizeof unknown, "%s", name);
    snprintf(meant, sizeof meant, "%s", nearest.best ? nearest.best : "");
    return PyErr_Format(PyExc_TypeError,
                        *meant ? "unknown option %s; did you mean %s?" : "unknown option %s%s",
                        as_keyword(unknown), as_keyword(meant));
}

static bool take_keyword(const char *name, const char *value, request *r) {
    failure f;
    option_walk walk = {.row = keywords};
    const option *o = next_option(&walk);
    while (o && (!o->name || strcmp(o->name + 2, name) != 0)) o = next_option(&walk);
    if (!o) return refuse_keyword(name);
    if (o->kind == FLAG && strcmp(value, "on") != 0)
        return !strcmp(value, "off") ||
               PyErr_Format(PyExc_ValueError, "%s: expected True or False", name);
    locale_t hosts = uselocale(plain_locale);
    bool taken = set_option(o, value, r, &f);
    uselocale(hosts);
    return taken || PyErr_Format(PyExc_ValueError, "%s", as_keyword(f.error.text));
}

bool take_keywords(PyObject *pairs, request *r) {
    for (Py_ssize_t i = 0; i < PyTuple_Size(pairs); i++) {
        const char *name, *value;
        if (!PyArg_ParseTuple(PyTuple_GetItem(pairs, i), "ss", &name, &value) ||
            !take_keyword(name, value, r))
            return false;
    }
    failure f;
    return check_shot(&r->view.shot, &f) ||
           PyErr_Format(PyExc_ValueError, "%s", as_keyword(f.error.text));
}

static bool take_intrinsics(PyObject *matrix, double out[5]) {
    double k[9];
    if (!read_matrix(matrix, 3, k) || k[1] != 0 || k[2] != 0 || k[5] != 0 || k[8] != 1 ||
        !(k[0] > 0 && k[4] > 0))
        return PyErr_Format(PyExc_ValueError,
                            "intrinsics: expected [[fx, skew, cx], [0, fy, cy], [0, 0, 1]] with fx "
                            "and fy above zero, not %S",
                            matrix);
    /* OpenCV counts from the first pixel's centre, and the library from its corner. */
    memcpy(out, (double[]){k[0], k[4], k[6] + 0.5, k[7] + 0.5, k[3]}, 5 * sizeof *out);
    return true;
}

static bool is_rotation(const double m[16]) {
    double normal[3];
    for (size_t i = 0; i < 9; i++)
        if (!(fabs(dot_doubles(m + i / 3 * 4, m + i % 3 * 4) - (i / 3 == i % 3)) <= 1e-3))
            return false;
    cross_doubles(m, m + 4, normal);
    return dot_doubles(normal, m + 8) > 0;
}

/* `ahead` is the sign of the pose's Z that the camera looks along. */
static bool take_pose(PyObject *matrix, int ahead, request *r) {
    adj_shot *shot = &r->view.shot;
    double m[16];
    if (!read_matrix(matrix, 4, m) ||
        !(fabs(m[3]) + fabs(m[7]) + fabs(m[11]) + fabs(m[15] - 1) <= 1e-6))
        return PyErr_Format(PyExc_ValueError,
                            "pose: expected a last row of 0, 0, 0, 1; is it transposed?");
    if (!is_rotation(m))
        return PyErr_Format(PyExc_ValueError,
                            "pose: expected a rotation and a translation, with no scale or mirror");
    /* A target about as far away as the model keeps the direction's digits. */
    double distance = farthest_from(r->scene, m + 12);
    shot->has_eye = shot->has_target = true;
    for (int k = 0; k < 3; k++) {
        shot->eye[k] = m[12 + k];
        shot->target[k] = m[12 + k] + m[8 + k] * (ahead * distance);
        shot->up[k] = m[4 + k] * -ahead;
    }
    return true;
}

static bool take_camera(PyObject *source, request *r) {
    PyObject *pose, *intrinsics, *projection;
    double *k = r->distortion;
    int ahead;
    if (!PyArg_ParseTuple(source, "OiOO(dddddddd)", &pose, &ahead, &intrinsics, &projection, k,
                          k + 1, k + 2, k + 3, k + 4, k + 5, k + 6, k + 7))
        return false;
    r->view.shot.distortion = r->distortion;
    if (read_matrix(projection, 4, r->projection)) r->view.shot.projection_matrix = r->projection;
    return (pose == Py_None || take_pose(pose, ahead, r)) &&
           (intrinsics == Py_None || take_intrinsics(intrinsics, r->view.shot.intrinsics));
}

static bool take_light(PyObject *source, adj_look *look, adj_light *out) {
    float *colour = out->colour, *at = out->position, *along = out->direction, intensity;
    double inner_deg, outer_deg;
    adj_switch shadows;
    if (!PyArg_ParseTuple(source, "i(fff)f(fff)(fff)fddi", &out->kind, colour, colour + 1,
                          colour + 2, &intensity, at, at + 1, at + 2, along, along + 1, along + 2,
                          &out->range, &inner_deg, &outer_deg, &shadows))
        return false;
    for (int c = 0; c < 3; c++) colour[c] *= intensity;
    out->inner_cone_cos = (float)cosine(inner_deg / 360);
    out->outer_cone_cos = (float)cosine(outer_deg / 360);
    out->flags = shadows == ADJ_OFF ? 0 : ADJ_LIGHT_CASTS_SHADOW;
    if (shadows == ADJ_ON && look->shadows == ADJ_DEFAULT) look->shadows = ADJ_ON;
    return true;
}

static bool take_lights(PyObject *sources, request *r) {
    uint32_t count = (uint32_t)PyTuple_Size(sources);
    if (count && !(r->lights = calloc(count, sizeof *r->lights))) return PyErr_NoMemory();
    for (uint32_t i = 0; i < count; i++)
        if (!take_light(PyTuple_GetItem(sources, i), &r->view.look, &r->lights[i])) return false;
    r->view.lights = r->lights;
    r->view.light_count = count;
    return true;
}

bool take_request(PyObject *source, request *r) {
    PyObject *scene, *pairs, *camera, *lights, *environment;
    if (!PyArg_ParseTuple(source, "OO!O!O!O", &scene, &PyTuple_Type, &pairs, &PyTuple_Type, &camera,
                          &PyTuple_Type, &lights, &environment) ||
        !(r->scene = PyCapsule_GetPointer(scene, "adjugate.scene")))
        return false;
    r->view.look.environment = thing_in(environment, "adjugate.environment");
    r->view.model = r->scene->is_one_model ? r->scene->placed->model : NULL;
    r->view.models = r->scene->is_one_model ? NULL : r->scene->placed;
    r->view.model_count = r->scene->is_one_model ? 0 : r->scene->count;
    failure f;
    return !PyErr_Occurred() && take_camera(camera, r) && take_keywords(pairs, r) &&
           take_lights(lights, r) &&
           (override_parts(&r->parts, &r->view, &r->overrides, &f) ||
            PyErr_Format(PyExc_ValueError, "%s", as_keyword(f.error.text)));
}

void release_request(request *r) {
    free(r->overrides);
    free(r->lights);
}
