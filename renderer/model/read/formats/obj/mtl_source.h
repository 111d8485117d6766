/* One material, as an MTL file states it. */
#ifndef MODEL_READ_OBJ_MTL_SOURCE_H
#define MODEL_READ_OBJ_MTL_SOURCE_H

#include "model/read/shared/loader.h"

typedef enum mtl_key {
    KD,
    KS,
    KE,
    TF,
    NS,
    NI,
    DISSOLVE,
    TR,
    ILLUM,
    PR,
    PM,
    PS,
    PC,
    PCR,
    KA,
    MTL_KEYS
} mtl_key;
typedef enum mtl_slot {
    MAP_KD,
    MAP_KS,
    MAP_KE,
    MAP_NS,
    MAP_D,
    MAP_PR,
    MAP_PM,
    MAP_PS,
    MAP_BUMP,
    MAP_NORM,
    MAP_AO,
    MAP_REFL,
    MTL_SLOTS
} mtl_slot;

typedef struct mtl_map {
    const char *name;
    double scale[3], offset[3], bump_scale;
    bool clamps;
    char channel; /* the letter of -imfchan, or 0 */
} mtl_map;

typedef struct mtl_source {
    const char *folder; /* of its file, from the model's */
    const char *title;
    uint32_t number;
    double blender_version; /* that wrote it, or 0 */
    bool has[MTL_KEYS];
    float values[MTL_KEYS][3];
    mtl_map maps[MTL_SLOTS];
} mtl_source;

/* The nearest metallic-roughness material. */
adj_material *convert_mtl(loader *l, const mtl_source *m, bool coloured);

#endif
