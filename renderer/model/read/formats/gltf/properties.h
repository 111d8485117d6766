/* Where each number and texture of a glTF material goes, for the reader and for animation. */
#ifndef MODEL_READ_GLTF_PROPERTIES_H
#define MODEL_READ_GLTF_PROPERTIES_H

#include "model/scene/animated_fields.h"

/* In both tables, offsets are into an owned_material, and the last entry has no key. An entry with
 * no extension is read by hand. */
typedef struct number_property {
    const char *extension, *key;
    size_t offset;
    uint32_t count;
    float fallback;
    field_conversion kind;
} number_property;

typedef enum encoding { COLOUR, DATA } encoding;

typedef struct map_property {
    const char *extension, *key;
    size_t offset;
    encoding encoding;
} map_property;

extern const number_property number_properties[];
extern const map_property map_properties[];

static inline void *field_of(const void *owner, size_t offset) { return (char *)owner + offset; }

#endif
