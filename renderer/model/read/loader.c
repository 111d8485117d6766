#include "loader.h"

#include <stdlib.h>
#include <string.h>

/* Draco and meshopt shrink geometry by up to about 100 times. */
enum { BUDGET_PER_INPUT_BYTE = 200 };

void refuse(loader *l, const char *format, ...) {
    char cause[1024];
    FORMAT_ARGUMENTS(cause, format);
    fail(l->failure, "%s: %s", l->request.path ? l->request.path : l->scene->name, cause);
    make_printable(l->failure->text);
    longjmp(l->escape, 1);
}

void warn(loader *l, const char *format, ...) {
    char text[512];
    if (l->warning_count > MAX_WARNINGS) return;
    FORMAT_ARGUMENTS(text, format);
    if (l->warning_count == MAX_WARNINGS)
        snprintf(text, sizeof text, "further warnings are left out");
    size_t size = strlen(make_printable(text)) + 1;
    for (const warning *w = l->scene->warnings; w; w = w->next)
        if (!strcmp(w->text, text)) return;
    warning *added = keep(l, 1, sizeof *added + size);
    memcpy(added->text, text, size);
    *l->next_warning = added;
    l->next_warning = &added->next;
    l->warning_count++;
}

void spend(loader *l, size_t count, size_t size) {
    if (l->request.progress->cancel) refuse(l, "loading was cancelled");
    if (size && count > l->budget_bytes / size)
        refuse(l, "it expands to more than the limit of %d times its size", BUDGET_PER_INPUT_BYTE);
    l->budget_bytes -= count * size;
}

static void *allocate(loader *l, arena *from, size_t count, size_t size) {
    spend(l, count, size);
    void *memory = arena_allocate(from, count * size);
    if (!memory) refuse(l, "out of memory");
    return memory;
}

void *keep(loader *l, size_t count, size_t size) {
    return allocate(l, &l->scene->memory, count, size);
}

void *borrow(loader *l, size_t count, size_t size) {
    return allocate(l, &l->scene->sources, count, size);
}

void *copy_of(void *to, const void *from, size_t size) {
    return size ? memcpy(to, from, size) : to;
}

const char *keep_name(loader *l, const char *name) {
    size_t length = strnlen(name, 255);
    return make_printable(copy_of(keep(l, length + 1, 1), name, length));
}

void release_later(loader *l, void *thing, void (*release)(void *)) {
    if (!arena_adopt(&l->scene->sources, thing, release)) refuse(l, "out of memory");
}

void adopt_input(loader *l, bytes input) {
    l->budget_bytes += BUDGET_PER_INPUT_BYTE * input.size;
    release_later(l, input.data, free);
}

void note_source_file(loader *l, const char *path) {
    source_file *file = keep(l, 1, sizeof *file);
    if (!identify_file(path, &file->identity)) return;
    file->next = l->scene->files;
    l->scene->files = file;
}

node *add_node(loader *l, node *parent) {
    if (l->scene->node_count++ == MAX_NODES)
        refuse(l, "it has more than the limit of %s nodes and instances",
               group_digits(MAX_NODES).text);
    node *n = keep(l, 1, sizeof *n);
    n->parent = parent;
    n->rest = (transform){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
    *l->next_node = n;
    l->next_node = &n->next;
    return n;
}

part *add_parts(loader *l, uint32_t count) {
    part *parts = keep(l, count, sizeof *parts);
    for (uint32_t i = 0; i < count; i++) {
        parts[i].next = l->scene->parts;
        l->scene->parts = &parts[i];
    }
    return parts;
}

adj_material *add_material(loader *l, const adj_material *model) {
    l->scene->material_count++;
    return copy_of(keep(l, 1, sizeof *model), model, sizeof *model);
}

image *add_image(loader *l, const char *name) {
    image *added = keep(l, 1, sizeof *added);
    added->name = keep_name(l, name);
    added->next = l->scene->images;
    l->scene->images = added;
    l->scene->image_count++;
    return added;
}

void use_image(loader *l, image *picture, adj_map *map, adj_texture_desc sampler) {
    texture_use *use = keep(l, 1, sizeof *use);
    *use = (texture_use){.map = map, .desc = sampler, .next = picture->uses};
    picture->uses = use;
}
