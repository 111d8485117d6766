/* The meshes and textures that Python has made of a model's. Each is asked for when it is first
 * needed. */
#ifndef MUJOCO_RENDERER_ASSETS_H
#define MUJOCO_RENDERER_ASSETS_H

#include "model/base/array.h"

#include <adjugate.h>

/* _mujoco_meshes.py has the same list. The first six have levels of detail for their index. */
typedef enum mesh_kind {
    MESH_SPHERE,
    MESH_UPPER_DOME,
    MESH_LOWER_DOME,
    MESH_TUBE,
    MESH_CYLINDER,
    MESH_CONE,
    MESH_BOX,
    MESH_SQUARE,
    MESH_DISC,
    MESH_HAZE,
    MESH_LINE,
    MESH_LINE_BOX,
    MESH_TRIANGLE,
    MESH_OF_MODEL,
    MESH_HEIGHT_FIELD,
    MESH_SKIN,
    MESH_FLEX,
    MESH_KINDS
} mesh_kind;

typedef struct held_mesh {
    adj_mesh *mesh;
    float low[3], high[3];
} held_mesh;

/* mjtTexture */
typedef enum texture_kind { TEXTURE_FLAT, TEXTURE_CUBE, TEXTURE_SKY } texture_kind;

enum { CUBE_FACES = 6, MOST_CUBE_LEVELS = 15 };

typedef struct held_texture {
    bool is_given;
    texture_kind kind;
    adj_texture *faces[CUBE_FACES]; /* a flat one has one, and a sky six */
    /* Any other cube is sampled by the shader. Each level has the six faces, one below the other.
     */
    uint8_t *texels;
    size_t level_starts[MOST_CUBE_LEVELS];
    int32_t side, last_level;
} held_texture;

typedef struct assets {
    array meshes, textures; /* by slot, and by the model's number */
    struct {
        bool is_texture;
        int64_t number; /* -1 if nothing is missing */
    } missing;
} assets;

/* NULL if it has not been given yet, which is then noted. */
const held_mesh *mesh_at(assets *a, mesh_kind kind, int32_t index);
const held_texture *texture_at(assets *a, int32_t index);

/* Each takes the place of any that was there. A cube's faces are one below the other. */
adj_status keep_mesh(assets *a, size_t slot, const adj_mesh_desc *desc);
adj_status keep_texture(assets *a, size_t index, texture_kind kind, adj_texture_desc desc);

void forget_mesh(assets *a, size_t slot);
void release_assets(assets *a);

#endif
