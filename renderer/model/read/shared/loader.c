#include "loader.h"

#include "model/base/system.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Draco and meshopt shrink geometry by up to about 100 times. */
enum { BUDGET_PER_INPUT_BYTE = 200, BASE_BUDGET_BYTES = 512 << 20 };
#define MOST_MORPH_BYTES 4e9
enum { REPORT_EVERY_NS = 20000000 };

_Noreturn static void give_up(loader *l, adj_status status, const char *cause) {
    fail_with(l->error, status, "%s: %s", l->request.path, cause);
    longjmp(l->escape, 1);
}

void refuse(loader *l, const char *format, ...) {
    char cause[1024];
    FORMAT_ARGUMENTS(cause, format);
    give_up(l, ADJ_ERROR_FILE, cause);
}

void refuse_for(loader *l, adj_status status) { give_up(l, status, adj_status_text(status)); }

void refuse_if_out_of_memory(loader *l) {
    if (errno == ENOMEM) refuse_for(l, ADJ_ERROR_MEMORY);
}

size_t scaled_limit(const loader *l, double limit) {
    return (size_t)fmin(limit * l->request.limit_scale, (double)(SIZE_MAX / 4));
}

/* They are held twice: as they are read, and in the mesh's clusters. */
void allow_for_morph_targets(loader *l, size_t vertices, size_t floats_a_vertex) {
    size_t more = (size_t)fmin(2.0 * sizeof(float) * (double)vertices * (double)floats_a_vertex,
                               (double)(scaled_limit(l, MOST_MORPH_BYTES) - l->morph_bytes));
    l->morph_bytes += more;
    l->budget_bytes += more;
}

bool is_wanted(loader *l, uint32_t worker) {
    if (worker == 0 && l->request.on_progress && !l->cancelled &&
        adj_clock_ns() >= l->next_report_ns) {
        l->cancelled = !l->request.on_progress(l->request.user, l->progress);
        l->next_report_ns = adj_clock_ns() + REPORT_EVERY_NS;
    }
    return !l->cancelled;
}

void stop_if_cancelled(loader *l) {
    if (!is_wanted(l, 0)) give_up(l, ADJ_CANCELLED, "loading was cancelled");
}

void warn(loader *l, const char *format, ...) {
    char text[512];
    uint32_t *count = &l->scene->facts.warning_count;
    if (l->has_left_warnings_out) return;
    FORMAT_ARGUMENTS(text, format);
    l->has_left_warnings_out = *count >= MAX_WARNINGS + l->missing_files;
    if (l->has_left_warnings_out) snprintf(text, sizeof text, "further warnings are left out");
    size_t size = strlen(adj_make_printable(text)) + 1;
    for (uint32_t i = 0; i < *count; i++)
        if (!strcmp(l->warnings[i], text)) return;
    l->warnings[*count] = memcpy(allocate_in_scene(l, size, 1), text, size);
    ++*count;
}

void spend(loader *l, size_t count, size_t size) {
    stop_if_cancelled(l);
    if (size && count > l->budget_bytes / size)
        refuse(l, "it expands to more than the limit of %zu times its size; --limits raises that",
               scaled_limit(l, BUDGET_PER_INPUT_BYTE));
    l->budget_bytes -= count * size;
}

static void *allocate(loader *l, arena *from, size_t count, size_t size) {
    spend(l, count, size);
    void *memory = arena_allocate(from, count * size);
    if (!memory) require(l, ADJ_ERROR_MEMORY);
    return memory;
}

void *allocate_in_scene(loader *l, size_t count, size_t size) {
    return allocate(l, &l->scene->memory, count, size);
}

void *allocate_temporary(loader *l, size_t count, size_t size) {
    return allocate(l, &l->temporary, count, size);
}

void *copy_of(void *to, const void *from, size_t size) {
    return size ? memcpy(to, from, size) : to;
}

const char *keep_name(loader *l, const char *name) {
    size_t length = strnlen(name, 255);
    return adj_make_printable(copy_of(allocate_in_scene(l, length + 1, 1), name, length));
}

void release_later(loader *l, void *thing, void (*release)(void *)) {
    if (!arena_adopt(&l->temporary, thing, release)) require(l, ADJ_ERROR_MEMORY);
}

void adopt_input(loader *l, bytes input) {
    size_t room = SIZE_MAX / 2 - l->budget_bytes % (SIZE_MAX / 2),
           more = scaled_limit(l, BUDGET_PER_INPUT_BYTE * (double)input.size);
    l->budget_bytes += more < room ? more : room;
    release_later(l, input.data, free);
}

void note_source_file(loader *l, const char *path) {
    source_file *file = allocate_in_scene(l, 1, sizeof *file);
    if (!identify_file(path, &file->identity)) return;
    file->path = copy_of(allocate_in_scene(l, strlen(path) + 1, 1), path, strlen(path));
    l->scene->facts.file_count++;
    file->next = l->scene->files;
    l->scene->files = file;
}

bytes as_unwrapped_text(loader *l, bytes file) {
    if (file.size < 2 || (file.data[0] > 0 && file.data[0] < 0x7f && file.data[1])) return file;
    bytes text;
    if (!copy_bytes((span){file.data, file.size}, &text)) require(l, ADJ_ERROR_MEMORY);
    bool whole = unwrap_unicode(&text);
    release_later(l, text.data, free);
    return whole ? text : file;
}

uint32_t claim_places(loader *l, uint32_t *total, uint32_t count, size_t size) {
    spend(l, count, size);
    if (count > UINT32_MAX - *total) refuse(l, "it has too many joints or morph weights");
    return (*total += count) - count;
}

node *add_node(loader *l, node *parent) {
    assert(!parent || parent->index < l->scene->node_count);
    if (l->scene->node_count == MAX_NODES)
        refuse(l, "it has more than the limit of %d nodes and instances", MAX_NODES);
    node *n = allocate_in_scene(l, 1, sizeof *n);
    n->parent = parent;
    n->index = l->scene->node_count++;
    n->rest = (transform){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
    *l->next_node = n;
    l->next_node = &n->next;
    return n;
}

void set_matrix(loader *l, node *n, const double matrix[16]) {
    float *linear = allocate_in_scene(l, 1, sizeof(mat3));
    for (int i = 0; i < 9; i++) linear[i] = (float)matrix[i / 3 * 4 + i % 3];
    for (int i = 0; i < 3; i++) n->rest.translation[i] = matrix[12 + i];
    n->shear = linear;
}

void split_shear(node *n) {
    if (!n->shear) return;
    mat3 axes;
    memcpy(axes, n->shear, sizeof axes);
    float side = glm_mat3_det(axes) < 0 ? -1 : 1;
    for (int i = 0; i < 3; i++) {
        n->rest.scale[i] = side * glm_vec3_norm(axes[i]);
        glm_vec3_scale_as(axes[i], side, axes[i]);
    }
    glm_mat3_quat(axes, n->rest.rotation);
    n->shear = NULL;
}

part *add_parts(loader *l, uint32_t count) {
    part *parts = allocate_in_scene(l, count, sizeof *parts);
    for (uint32_t i = 0; i < count; i++) {
        parts[i].next = l->scene->parts;
        l->scene->parts = &parts[i];
    }
    return parts;
}

void show_if_all_hidden(loader *l) {
    bool *hidden = allocate_temporary(l, l->scene->node_count, sizeof *hidden);
    for (const node *n = l->scene->nodes; n; n = n->next) {
        hidden[n->index] = n->rest.hidden || (n->parent && hidden[n->parent->index]);
        if (n->part_count && !hidden[n->index]) return;
    }
    if (l->scene->parts) warn(l, "all of its meshes are hidden, and are shown in spite of that");
    for (node *n = l->scene->nodes; n; n = n->next) n->rest.hidden = false;
}

part *add_placed_part(loader *l, node *parent) {
    node *n = add_node(l, parent);
    n->part_count = 1;
    return n->parts = add_parts(l, 1);
}

adj_material *add_material(loader *l, const adj_material *model) {
    l->scene->facts.material_count++;
    owned_material *m = copy_of(allocate_in_scene(l, 1, sizeof *m), model, sizeof *model);
    if (model->layers) m->material.layers = copy_of(&m->layers, model->layers, sizeof m->layers);
    return (adj_material *)(l->newest_material = &m->material);
}

adj_material *name_material(loader *l, adj_material *m, const char *name) {
    if (name && *name) ((owned_material *)m)->name = keep_name(l, name);
    return m;
}

adj_material *add_default_material(loader *l, bool coloured) {
    float grey = coloured ? 1 : 0.55f;
    return add_material(l, &(adj_material){.base_colour = {grey, grey, grey, 1},
                                           .roughness = 0.5f,
                                           .double_sided = true});
}

image *add_image(loader *l, const char *name) {
    image *added = allocate_in_scene(l, 1, sizeof *added);
    added->name = keep_name(l, name);
    added->next = l->scene->images;
    l->scene->images = added;
    l->scene->facts.image_count++;
    return added;
}

void use_image(loader *l, image *picture, adj_map *map, adj_texture_desc sampler) {
    assert(l->newest_material && picture);
    texture_use *use = allocate_in_scene(l, 1, sizeof *use);
    *use = (texture_use){l->newest_material, map, .desc = sampler, .next = picture->uses};
    picture->uses = use;
}

typedef struct filling {
    loader *loader;
    void (*fill)(loader *l, const void *context);
    const void *context;
    bool done;
} filling;

static void try_to_fill(void *argument) {
    filling *f = argument;
    loader *l = f->loader;
    if (setjmp(l->escape)) return;
    l->scene->facts.scene_count = 1;
    l->scene->facts.name = keep_name(l, file_name_of(l->request.path));
    l->scene->facts.warnings = l->warnings =
        allocate_in_scene(l, MAX_WARNINGS + MAX_MISSING_FILES + 1, sizeof *l->warnings);
    f->fill(l, f->context);
    f->done = true;
}

adj_status run_loader(const adj_load_desc *request, void (*fill)(loader *l, const void *context),
                      const void *context, adj_model **out, adj_error *error) {
    adj_error unread;
    loader l = {
        .request = *request, .scene = calloc(1, sizeof(scene)), .error = error ? error : &unread};
    l.name = l.request.path = request->path ? request->path : "the model";
    if (!request->threads) l.request.threads = adj_available_cores();
    if (!(request->limit_scale > 0)) l.request.limit_scale = 1;
    l.budget_bytes = scaled_limit(&l, BASE_BUDGET_BYTES);
    filling f = {&l, fill, context, false};
    if (l.scene) l.next_node = &l.scene->nodes;
    if (!l.scene || !run_in_plain_locale(try_to_fill, &f)) pass_on(l.error, ADJ_ERROR_MEMORY);
    bool filled = f.done;
    arena_release(&l.temporary);
    if (!filled) adj_model_destroy(l.scene);
    *out = filled ? l.scene : NULL;
    return filled ? ADJ_OK : l.error->status;
}
