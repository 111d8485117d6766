/* A glTF document being read, and checked access to its JSON.
 *
 * Each getter takes an object, which may be NULL, and a key. A value of the wrong type or range
 * refuses the file with its JSON path; a missing one gives the fallback. */
#ifndef MODEL_READ_GLTF_DOCUMENT_H
#define MODEL_READ_GLTF_DOCUMENT_H

#include "model/read/shared/loader.h"

#include <jansson.h>

#define REQUIRED SIZE_MAX /* as a fallback: the key must be there */

typedef struct numbers {
    const float *values;
    uint32_t count, width;
} numbers;

typedef struct gltf_mesh {
    part *parts;
    uint32_t part_count, morph_count, joints_needed;
} gltf_mesh;

typedef struct document {
    loader *loader;
    json_t *root;
    span binary_chunk;
    /* One of each for each entry of the top-level array, read when first wanted. */
    span *buffers, *views;
    numbers *accessors;
    image **images;
    adj_material **materials; /* and the default one, last */
    gltf_mesh *meshes;
    skin *skins;
    node **nodes;
    owned_light **lights; /* of the extension's array */
} document;

/* `key` may be NULL, to blame the object itself. */
PRINTF_LIKE(4)
_Noreturn void refuse_at(document *d, const json_t *object, const char *key, const char *format,
                         ...);

json_t *get_object(document *d, const json_t *object, const char *key);
json_t *get_array(document *d, const json_t *object, const char *key);
json_t *get_extension(document *d, const json_t *object, const char *name);
const char *get_string(document *d, const json_t *object, const char *key, const char *fallback);
bool get_flag(document *d, const json_t *object, const char *key);
float get_float(document *d, const json_t *object, const char *key, float fallback);
size_t get_size(document *d, const json_t *object, const char *key, size_t fallback);

/* The place of a string among the NULL-terminated `choices`; the first if it is missing. */
int get_choice(document *d, const json_t *object, const char *key, const char *const *choices);

/* These leave `out` alone and return false if the key is missing. */
bool get_doubles(document *d, const json_t *object, const char *key, size_t count, double *out);
bool get_floats(document *d, const json_t *object, const char *key, size_t count, float *out);

/* An array's element, which must be an object. */
json_t *object_at(document *d, const json_t *array, size_t index);

/* An entry of one of the top-level arrays. */
typedef struct entry {
    json_t *json; /* NULL if the key is missing */
    size_t index;
} entry;

size_t list_length(document *d, const char *list);
entry get_entry(document *d, const json_t *object, const char *key, const char *list);
entry need_entry(document *d, const json_t *object, const char *key, const char *list);
entry entry_at(document *d, const json_t *array, size_t index, const char *list);

/* buffers.c */
bool read_uri(document *d, const char *uri, span *out, adj_error *f);
span read_view(document *d, entry view);

/* accessors.c. `widths` has a bit for each number of components that is allowed. */
enum { SCALAR = 1 << 1, VEC2 = 1 << 2, VEC3 = 1 << 3, VEC4 = 1 << 4 };
numbers read_accessor(document *d, entry accessor, uint32_t widths);
uint32_t *read_indices(document *d, entry accessor, uint32_t *count);
uint32_t accessor_width(document *d, const json_t *accessor, uint32_t widths);
void normalize_values(document *d, const json_t *accessor, float *values, size_t count);

const gltf_mesh *read_mesh(document *d, entry mesh);
/* False if the primitive is not of splats. */
bool read_splats(document *d, const json_t *primitive, adj_mesh_desc *out);
adj_material *read_material(document *d, entry material);
void read_variant_names(document *d);
void read_variants(document *d, const json_t *primitive, part *out);

/* The numbers of an animated field that has several. */
void get_uv_transform(document *d, const json_t *texture_info, float out[FIELD_NUMBERS]);
void get_emission(document *d, const json_t *material, float out[FIELD_NUMBERS]);
void get_light_colour(document *d, const json_t *light, float out[FIELD_NUMBERS]);

/* Aims a track by KHR_animation_pointer, and gives it its width. False if it moves nothing. */
bool follow_pointer(document *d, const char *pointer, track *t);

void read_nodes(document *d);
void read_attachments(document *d, const json_t *json, node *n);
void read_viewpoints(document *d);
void read_animations(document *d);

#endif
