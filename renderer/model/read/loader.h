/* What importers and built-in scenes fill a scene with.
 *
 * refuse() does not return: it jumps out of the load. Everything is held by the scene's arenas, so
 * a reader needs no clean-up, and no function here returns an error. */
#ifndef MODEL_READ_LOADER_H
#define MODEL_READ_LOADER_H

#include "model/scene/scene.h"

#include <setjmp.h>
#include <stdatomic.h>

/* docs/formats.md states these. */
enum {
    MAX_NODES = 1 << 21,
    MAX_DRAWS = 1 << 21,
    MAX_NESTING = 4096,
    MAX_PART_CORNERS = 300000000,
    MAX_DRAWN_TRIANGLES = 1000000000,
    MAX_LIGHTS = 256,
    MAX_WARNINGS = 50
};

/* Shared with another thread, which may watch and cancel. */
typedef struct load_progress {
    atomic_uint done, total; /* zero while the file is being read */
    atomic_bool cancel;
} load_progress;

typedef struct load_request {
    const char *path; /* or */
    const struct builtin *builtin;
    bytes contents;      /* stands in for the file if given, and is copied */
    uint32_t gltf_scene; /* counted from 1; default: the file's choice */
    uint32_t threads;
    double import_limit_s; /* default: by the file's size */
    bool describe_only;    /* no meshes or textures are made */
    bool few_frames;       /* memory matters more than the speed of drawing */
    bool keep_sources;
    load_progress *progress;
} load_request;

typedef struct loader {
    load_request request;
    scene *scene;
    node **next_node;
    warning **next_warning;
    uint32_t warning_count;
    size_t budget_bytes;
    failure *failure;
    jmp_buf escape;
} loader;

PRINTF_LIKE(2) _Noreturn void refuse(loader *l, const char *format, ...);
PRINTF_LIKE(2) void warn(loader *l, const char *format, ...);

/* Counts memory against a budget that grows with the input, so a small file cannot ask for all. */
void spend(loader *l, size_t count, size_t size);

/* Zeroed memory. What is kept lasts as long as the scene; what is borrowed, until loading ends. */
void *keep(loader *l, size_t count, size_t size);
void *borrow(loader *l, size_t count, size_t size);
void *copy_of(void *to, const void *from, size_t size);
const char *keep_name(loader *l, const char *name);

/* Releases something when loading ends. */
void release_later(loader *l, void *thing, void (*release)(void *));

/* Takes over some input, which lets the scene grow in proportion. */
void adopt_input(loader *l, bytes input);
void note_source_file(loader *l, const char *path);

/* Its parent must already be added. */
node *add_node(loader *l, node *parent);
part *add_parts(loader *l, uint32_t count);
adj_material *add_material(loader *l, const adj_material *model);
image *add_image(loader *l, const char *name);
void use_image(loader *l, image *picture, adj_map *map, adj_texture_desc sampler);

#endif
