/* FBX's nodes, which it calls models: where each is at any time, and what it carries. */
#ifndef READ_FBX_MODELS_H
#define READ_FBX_MODELS_H

#include "curves.h"
#include "model/read/shared/rig/baking.h"

/* How a model takes its parent's scale, by FBX's own numbers. */
typedef enum inheritance {
    SCALES_OWN_AXES, /* after its own rotation */
    SCALES_AS_USUAL, /* as any matrix would */
    IGNORES_SCALE    /* of its parent, but for its position: Maya's joints */
} inheritance;

/* A blend shape's slider. Its shapes follow each other, each in full at a setting of its own. */
typedef struct slider {
    const fbx_object *source;
    double rest_percent;
    number_list full_percents;
    size_t shape_count;
    curve now; /* in the take that is being baked */
} slider;

typedef struct fbx_model {
    fbx_object *source;
    const struct fbx_model *parent;
    inheritance inherits;
    bool scale_varies; /* in some take, it or what it inherits */

    /* The first undoes the parent's scale, and is there only if it must be. The last has the parts.
     */
    node *unscaler, *node, *holder;

    double rest[3][3]; /* by property: translation, rotation in degrees, and scale */
    curve now[3][3];   /* likewise, in the take that is being baked */
    int rotation_order;
    affine before_rotation, after_rotation; /* what is outside it, and between it and the scale */
    double scaling_pivot[3];
    list sliders;
} fbx_model;

/* Reads its transform, and adds its nodes to the scene. */
fbx_model *add_model(fbx_file *f, fbx_object *source, const fbx_model *parent);

/* Of its mesh, within it. */
affine geometric_transform(const fbx_object *source);

/* Both take a model. */
transform_sampler place_model, place_unscaler;

#endif
