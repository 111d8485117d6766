/* What adjugate/_mujoco_view.py calls. It lets only one thread at a time use a view. */
#include "frames.h"
#include "python/binding.h"

typedef struct held_view {
    simulation_view view;
    uint64_t generation; /* of its composer, whose threads do not survive a fork */
} held_view;

static void release_view(void *thing) {
    held_view *held = thing;
    simulation_view *v = &held->view;
    if (held->generation == generation) adj_stage_destroy(v->composer);
    release_assets(&v->assets);
    void *memory[] = {v->materials, v->pixels, v->geoms, v->draws, v->pieces, held};
    for (size_t i = 0; i < sizeof memory / sizeof *memory; i++) free(memory[i]);
}

static simulation_view *view_in(PyObject *capsule) {
    held_view *held = PyCapsule_GetPointer(capsule, "adjugate.simulation");
    adj_error error;
    if (!held || (held->view.composer && held->generation == generation))
        return (simulation_view *)held;
    held->generation = generation;
    if (adj_stage_create(&(adj_renderer_desc){.threads = (uint32_t)held->view.settings.threads},
                         &held->view.composer, &error) == ADJ_OK)
        return &held->view;
    raise_failure(&error);
    return NULL;
}

PyObject *make_simulation_view(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *numbers, *layouts, *materials;
    uint32_t count;
    if (!PyArg_ParseTuple(arguments, "OOOI", &numbers, &layouts, &materials, &count)) return NULL;
    held_view *held = calloc(1, sizeof *held);
    PyObject *capsule = hold_thing(held, "adjugate.simulation", release_view, NULL);
    if (!held || !capsule) return NULL;
    simulation_view *v = &held->view;
    v->material_count = count;
    v->materials = calloc((size_t)count + 1, sizeof *v->materials);
    held_buffers l = {.failed = !v->materials};
    PyObject *sources[] = {numbers, layouts, materials};
    void *places[] = {&v->settings, &v->layouts, v->materials};
    const size_t sizes[] = {sizeof v->settings, sizeof v->layouts, count * sizeof *v->materials};
    for (size_t i = 0; i < 3; i++) {
        const void *values = hold_array(&l, sources[i], sizes[i], false);
        if (values && places[i]) memcpy(places[i], values, sizes[i]);
    }
    release_buffers(&l);
    if (!l.failed) return capsule;
    Py_DECREF(capsule);
    return PyErr_Occurred() ? NULL : PyErr_NoMemory();
}

static PyObject *result_of(adj_status status, adj_error *error) {
    if (status == ADJ_OK) return Py_BuildValue("");
    error->status = status;
    return raise_failure(error);
}

PyObject *give_mesh(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule, *positions, *normals, *uvs, *colours, *indices;
    adj_error error = {.text = "out of memory"};
    adj_mesh_desc g = {.error = &error};
    uint32_t slot;
    int are_lines;
    if (!PyArg_ParseTuple(arguments, "OIOOOOOIIp", &capsule, &slot, &positions, &normals, &uvs,
                          &colours, &indices, &g.vertex_count, &g.index_count, &are_lines))
        return NULL;
    simulation_view *v = view_in(capsule);
    held_buffers l = {.failed = !v};
    g.topology = are_lines ? ADJ_LINES : ADJ_TRIANGLES;
    g.positions = hold_array(&l, positions, g.vertex_count * sizeof(float[3]), false);
    g.normals = hold_array(&l, normals, g.vertex_count * sizeof(float[3]), false);
    g.uvs[0] = hold_array(&l, uvs, g.vertex_count * sizeof(float[2]), false);
    g.colours = hold_array(&l, colours, g.vertex_count * sizeof(float[4]), false);
    g.indices = hold_array(&l, indices, g.index_count * sizeof(uint32_t), false);
    adj_status status = l.failed || !v ? ADJ_ERROR_ARGUMENT : keep_mesh(&v->assets, slot, &g);
    release_buffers(&l);
    return result_of(status, &error);
}

PyObject *forget_simulation_mesh(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    uint32_t slot;
    simulation_view *v =
        PyArg_ParseTuple(arguments, "OI", &capsule, &slot) ? view_in(capsule) : NULL;
    if (!v) return NULL;
    forget_mesh(&v->assets, slot);
    return Py_BuildValue("");
}

/* From one, three or four channels. NULL if there is no memory. */
static uint8_t *widen_to_rgba(const uint8_t *from, size_t count, size_t channels) {
    uint8_t(*rgba)[4] = malloc(4 * count + 1);
    const size_t step = channels < 3 ? 0 : 1;
    if (!rgba) return NULL;
    for (size_t i = 0; i < count; i++, from += channels)
        memcpy(rgba[i],
               (uint8_t[]){from[0], from[step], from[2 * step], channels == 4 ? from[3] : 255}, 4);
    return (uint8_t *)rgba;
}

PyObject *give_texture(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule, *pixels;
    adj_error error = {.text = "texture: it is too large, or is not a cube's six faces"};
    adj_texture_desc desc = {.error = &error};
    uint32_t index, channels;
    int kind, is_srgb;
    if (!PyArg_ParseTuple(arguments, "OIiOIIIp", &capsule, &index, &kind, &pixels, &desc.width,
                          &desc.height, &channels, &is_srgb))
        return NULL;
    simulation_view *v = view_in(capsule);
    held_buffers l = {.failed = !v};
    size_t count = (size_t)desc.width * desc.height;
    const uint8_t *given = hold_array(&l, pixels, count * channels, false);
    uint8_t *rgba = given && channels ? widen_to_rgba(given, count, channels) : NULL;
    release_buffers(&l);
    desc.linear = !is_srgb;
    desc.pixels = rgba;
    adj_status status =
        !rgba || !v ? ADJ_ERROR_MEMORY : keep_texture(&v->assets, index, (texture_kind)kind, desc);
    free(rgba);
    return result_of(status, &error);
}

/* If an asset is missing it draws nothing, and returns whether that is a texture, and its number.
 */
PyObject *draw_simulation(PyObject *module, PyObject *arguments) {
    static const size_t pixel_bytes[] = {3, sizeof(float), sizeof(int32_t[2])};
    (void)module;
    PyObject *capsule, *array, *depth_array;
    request r;
    long long addresses[3];
    uint32_t wanted;
    if (!PyArg_ParseTuple(arguments, "O(LLL)IIIII(ffffffff)IOO", &capsule, &addresses[0],
                          &addresses[1], &addresses[2], &r.geom_count, &r.lamp_count, &r.flags,
                          &r.width, &r.height, &r.scale, &r.turn[0], &r.turn[1], &r.turn[2],
                          &r.turn[3], &r.shift[0], &r.shift[1], &r.shift[2], &wanted, &array,
                          &depth_array))
        return NULL;
    simulation_view *v = view_in(capsule);
    if (!v) return NULL;
    r.geoms_at = addresses[0];
    r.lamps_at = addresses[1];
    r.eyes_at = addresses[2];
    v->asked = r;
    v->output = (output)(wanted % 3);
    if (!take_scene_now(v)) return PyErr_NoMemory();
    if (v->assets.missing.number >= 0)
        return Py_BuildValue("NL", PyBool_FromLong(v->assets.missing.is_texture),
                             (long long)v->assets.missing.number);
    held_buffers l = {.count = 0};
    adj_error error = {0};
    size_t count = (size_t)r.width * r.height;
    void *out = hold_array(&l, array, pixel_bytes[wanted % 3] * count, true);
    float *depths = hold_array(&l, depth_array, count * sizeof *depths, true);
    gil_release a = release_gil();
    adj_status status = out && !l.failed ? draw_output(v, out, depths, &error) : ADJ_ERROR_ARGUMENT;
    reacquire_gil(&a);
    release_buffers(&l);
    return result_of(status, &error);
}
