/* Materials and environments. */
#include "binding.h"

#include <stddef.h>

typedef struct material_field {
    const char *name;
    size_t offset;
    int count; /* of floats; for a map, 1 if it is sRGB */
} material_field;

#define FIELD(name, count) \
    { #name, offsetof(adj_material, name), count }

static const material_field factors[] = {FIELD(base_colour, 4),
                                         FIELD(metallic, 1),
                                         FIELD(roughness, 1),
                                         FIELD(emissive, 3),
                                         FIELD(alpha_cutoff, 1),
                                         FIELD(normal_map.strength, 1),
                                         FIELD(occlusion_map.strength, 1),
                                         FIELD(ior, 1),
                                         FIELD(specular, 1),
                                         FIELD(specular_colour, 3),
                                         FIELD(clearcoat, 1),
                                         FIELD(clearcoat_roughness, 1),
                                         FIELD(sheen_colour, 3),
                                         FIELD(sheen_roughness, 1),
                                         FIELD(transmission, 1),
                                         {0}};

static const material_field maps[] = {FIELD(base_colour_map, 1),
                                      FIELD(metallic_roughness_map, 0),
                                      FIELD(normal_map, 0),
                                      FIELD(occlusion_map, 0),
                                      FIELD(emissive_map, 1),
                                      FIELD(specular_map, 0),
                                      FIELD(specular_colour_map, 1),
                                      FIELD(clearcoat_map, 0),
                                      FIELD(clearcoat_roughness_map, 0),
                                      FIELD(clearcoat_normal_map, 0),
                                      FIELD(sheen_colour_map, 1),
                                      FIELD(sheen_roughness_map, 0),
                                      FIELD(transmission_map, 0),
                                      {0}};

static adj_map *map_in(adj_material *m, const material_field *f) {
    return (adj_map *)(void *)((char *)m + f->offset);
}

static void release_material(void *material) {
    for (const material_field *f = maps; f->name; f++)
        adj_texture_destroy((adj_texture *)map_in(material, f)->texture);
    free(material);
}

static bool take_factor(PyObject *values, const material_field *f, adj_material *m) {
    held_buffers l = {.count = 0};
    size_t size = (size_t)f->count * sizeof(float);
    const float *floats = hold_array(&l, values, size, false);
    if (floats) memcpy((char *)m + f->offset, floats, size);
    release_buffers(&l);
    return !l.failed;
}

static bool take_map(PyObject *image, const material_field *f, adj_material *m) {
    held_buffers l = {.count = 0};
    adj_error error = {0};
    adj_texture_desc desc = {.linear = !f->count, .error = &error};
    adj_texture *texture = NULL;
    PyObject *pixels;
    if (!PyArg_ParseTuple(image, "OII", &pixels, &desc.width, &desc.height)) return false;
    desc.pixels = hold_array(&l, pixels, 4 * (size_t)desc.width * desc.height, false);
    gil_release a = release_gil();
    if (!l.failed) adj_texture_create(&desc, &texture);
    reacquire_gil(&a);
    release_buffers(&l);
    map_in(m, f)->texture = texture;
    return texture || raise_failure(&error);
}

PyObject *make_material(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *fields, *found;
    int alpha_mode, double_sided, unlit;
    if (!PyArg_ParseTuple(arguments, "O!ipp", &PyDict_Type, &fields, &alpha_mode, &double_sided,
                          &unlit))
        return NULL;
    adj_material *m = calloc(1, sizeof *m);
    PyObject *capsule = hold_thing(m, "adjugate.material", release_material, NULL);
    if (!m || !capsule) return NULL;
    *m = (adj_material){.alpha_mode = (adj_alpha_mode)alpha_mode,
                        .double_sided = double_sided,
                        .unlit = unlit,
                        .has_specular = PyDict_GetItemString(fields, "specular") != NULL};
    bool taken = true;
    for (const material_field *f = factors; taken && f->name; f++)
        if ((found = PyDict_GetItemString(fields, f->name))) taken = take_factor(found, f, m);
    for (const material_field *f = maps; taken && f->name; f++)
        if ((found = PyDict_GetItemString(fields, f->name))) taken = take_map(found, f, m);
    if (!taken) Py_CLEAR(capsule);
    return capsule;
}

static void release_environment(void *environment) { adj_environment_destroy(environment); }

PyObject *load_environment(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *path;
    adj_environment *environment;
    adj_error error;
    if (!PyArg_ParseTuple(arguments, "y", &path)) return NULL;
    gil_release a = release_gil();
    adj_status status = adj_environment_load(path, 0, &environment, &error);
    reacquire_gil(&a);
    return status == ADJ_OK
               ? hold_thing(environment, "adjugate.environment", release_environment, NULL)
               : raise_failure(&error);
}

PyObject *make_environment(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *pixels;
    adj_error error = {0};
    adj_environment_desc desc = {.threads = adj_available_cores(), .error = &error};
    if (!PyArg_ParseTuple(arguments, "OII", &pixels, &desc.width, &desc.height)) return NULL;
    held_buffers l = {.count = 0};
    adj_environment *environment = NULL;
    desc.pixels = hold_array(&l, pixels, sizeof(float[3]) * desc.width * desc.height, false);
    gil_release a = release_gil();
    if (!l.failed) adj_environment_create(&desc, &environment);
    reacquire_gil(&a);
    release_buffers(&l);
    return environment ? hold_thing(environment, "adjugate.environment", release_environment, NULL)
                       : raise_failure(&error);
}
