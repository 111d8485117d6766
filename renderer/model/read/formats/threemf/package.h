/* What a 3MF package states, by the core, materials and production specifications. */
#ifndef MODEL_READ_THREEMF_PACKAGE_H
#define MODEL_READ_THREEMF_PACKAGE_H

#include "model/read/shared/containers.h"
#include "model/read/shared/packing.h"

typedef struct facet {
    uint32_t vertices[3];
    uint32_t group, properties[3]; /* each ADJ_NONE if it is not given */
    const char *paint;             /* a slicer's code, or NULL */
} facet;

typedef struct component {
    const char *path; /* of the model file that has the object; NULL for the same */
    uint32_t id;
    double matrix[16];
} component;

typedef enum resource_kind {
    OBJECT,
    COLOURS,
    TEXTURE,
    TEXTURE_POINTS,
    COMPOSITES,
    LAYERS,
    FINISHES
} resource_kind;

enum { MAX_LAYERS = 8 };

/* One entry of a group. */
typedef struct entry {
    uint8_t colour[4];
    float numbers[MAX_LAYERS]; /* u and v; a composite's shares; metalness and roughness */
    uint32_t indices[MAX_LAYERS];
} entry;

typedef struct resource {
    resource_kind kind;
    uint32_t id;
    struct model_file *file;
    list entries;
    uint32_t group, property; /* an object's default; what another group refers to */
    uint32_t layers[MAX_LAYERS], layer_count; /* groups to blend, or a composite's materials */
    uint32_t multiplying;                     /* a bit for each layer that does not mix */

    const char *name; /* of an object; may be NULL */
    const char *path; /* of a texture */
    adj_texture_desc sampler;
    bool is_decal;
    bool is_material; /* its colours may be see-through; those of a colour group only mix */
    image *image;

    list vertices, facets, components;
    list meshes;        /* its parts so far, for each extruder */
    uint64_t instances; /* below it, once they are counted */
    bool counting;
} resource;

typedef struct model_file {
    const char *unit;
    double unit_mm;
    name_table resources;
    list items; /* components */
} model_file;

/* Reads it only once. */
model_file *read_model_file(loader *l, const archive *a, name_table *files, const char *path);

/* NULL if there is none. */
resource *find_resource(loader *l, model_file *file, uint32_t id);

/* #RRGGBB or #RRGGBBAA; false, with `out` unchanged, for anything else. */
bool parse_colour(const char *text, uint8_t out[4]);

#endif
