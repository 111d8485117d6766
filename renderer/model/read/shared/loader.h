/* What readers fill a scene with.
 *
 * refuse() does not return: it jumps out of the load. Everything is held by arenas, so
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
    MAX_LIGHTS = 65536,
    MAX_MORPH_TARGETS = 4096,
    MAX_WARNINGS = 50,
    MAX_MISSING_FILES = 1000, /* each may have a warning beyond those */
    BASE_UNPACK_BYTES = 512 << 20,
    UNPACK_PER_INPUT_BYTE = 100,
    BUDGET_PER_UNPACKED_BYTE = 16
};

typedef struct loader {
    adj_load_desc request;
    const char *name; /* of the file that is being read, which may be one inside the request's */
    scene *scene;
    arena temporary;
    node **next_node;
    const adj_material *newest_material;
    const char **warnings;
    uint32_t missing_files;
    bool has_left_warnings_out;
    size_t budget_bytes;

    /* Gives a companion whose name is relative to the model, with forward slashes. The loader
     * owns it. The error may be filled in, if it cannot be read. NULL if the model stands alone. */
    bool (*open_companion)(struct loader *l, const char *name, bytes *out, adj_error *f);

    struct archive *archive; /* the innermost that holds the model */
    size_t unpack_bytes;     /* how much more may be unpacked */
    struct name_table *textures, *mixtures, *folders;
    size_t morph_bytes; /* that the budget has been raised by */

    float progress;
    uint64_t next_report_ns;
    atomic_bool cancelled;
    adj_error *error;
    jmp_buf escape;
} loader;

/* Runs `fill` on an empty model, and returns that unless it was refused. */
adj_status run_loader(const adj_load_desc *request, void (*fill)(loader *l, const void *context),
                      const void *context, adj_model **out, adj_error *error);

PRINTF_LIKE(2) _Noreturn void refuse(loader *l, const char *format, ...);
PRINTF_LIKE(2) void warn(loader *l, const char *format, ...);

/* Tells the caller the `progress` now and then, if asked by worker 0. False once cancelled. */
bool is_wanted(loader *l, uint32_t worker);
void stop_if_cancelled(loader *l);

/* Refuses unless the renderer's status is ADJ_OK. */
_Noreturn void refuse_for(loader *l, adj_status status);
static inline void require(loader *l, adj_status status) {
    if (status != ADJ_OK) refuse_for(l, status);
}

/* For a library that has failed without saying why. Clear errno before calling it. */
void refuse_if_out_of_memory(loader *l);

/* A limit, as the request has raised it. */
size_t scaled_limit(const loader *l, double limit);

/* Most of a morph target is zero, so files hold many in few bytes. They get a budget of their own.
 */
void allow_for_morph_targets(loader *l, size_t vertices, size_t floats_a_vertex);

/* Counts memory against a budget that grows with the input, so a small file cannot ask for all. */
void spend(loader *l, size_t count, size_t size);

/* Zeroed memory, which lasts as long as the scene, or until loading ends. */
void *allocate_in_scene(loader *l, size_t count, size_t size);
void *allocate_temporary(loader *l, size_t count, size_t size);
void *copy_of(void *to, const void *from, size_t size);
const char *keep_name(loader *l, const char *name);

/* Releases something when loading ends. */
void release_later(loader *l, void *thing, void (*release)(void *));

/* Takes over some input, which lets the scene grow in proportion. */
void adopt_input(loader *l, bytes input);
void note_source_file(loader *l, const char *path);

/* The file as UTF-8 with no byte-order mark, if it is Unicode text of any kind. */
bytes as_unwrapped_text(loader *l, bytes file);

/* Takes `count` of the places that a pose has `total` of, and returns the first. */
uint32_t claim_places(loader *l, uint32_t *total, uint32_t count, size_t size);

node *add_node(loader *l, node *parent);
/* From an affine, column-major matrix. */
void set_matrix(loader *l, node *n, const double matrix[16]);
/* Takes that matrix apart, if the node has one, for a track to change. */
void split_shear(node *n);
part *add_parts(loader *l, uint32_t count);
/* For a file that would otherwise show nothing at all. */
void show_if_all_hidden(loader *l);
/* One part, on a node of its own. */
part *add_placed_part(loader *l, node *parent);
adj_material *add_material(loader *l, const adj_material *model);
/* Returns the material. A name that is NULL or empty is none. */
adj_material *name_material(loader *l, adj_material *m, const char *name);
/* For a file that has none. White would lose its shape in the light, unless it is coloured. */
adj_material *add_default_material(loader *l, bool coloured);
image *add_image(loader *l, const char *name);
/* For a map of the material that was added last. */
void use_image(loader *l, image *picture, adj_map *map, adj_texture_desc sampler);

#endif
