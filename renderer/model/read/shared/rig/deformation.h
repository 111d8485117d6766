/* Skins and blend shapes, which FBX and Collada state for a soup's positions. */
#ifndef READ_RIG_DEFORMATION_H
#define READ_RIG_DEFORMATION_H

#include "affine.h"
#include "model/read/shared/containers.h"

typedef struct influence {
    uint32_t position, joint;
    float weight;
} influence;

typedef struct bone {
    node *node;
    affine inverse_bind; /* from the mesh to the bone, as they were bound */
} bone;

/* The node's parts must have been made with `keeps_sources`. The last bone takes any vertex that no
 * other has. Both are lists. */
void skin_node(loader *l, node *n, size_t position_count, const list *influences,
               const list *bones);

typedef struct shift {
    uint32_t position;
    vec3 offset, normal_offset;
} shift;

typedef struct blend_shape {
    list shifts;
    float rest_weight;
} blend_shape;

void morph_node(loader *l, node *n, size_t position_count, const list *shapes);

#endif
