/* 3MF's layers of textures, as one picture. They are blended in linear light. */
#ifndef READ_IMAGE_LAYERS_H
#define READ_IMAGE_LAYERS_H

#include "model/scene/scene.h"

typedef struct decoded {
    uint8_t *pixels; /* NULL is white */
    uint32_t width, height;
    int channel; /* that holds its one value; 4 for the brightness */
    bool lacks_memory;
} decoded;

/* With a decal among them, the picture spans from -0.5 to 1.5 each way. */
static inline bool has_margin(const recipe *r) {
    return r->ingredients[0].is_decal || r->ingredients[1].is_decal;
}

/* The size is that of the unit square. Its pixels are NULL if there is no memory. */
decoded flatten_layers(const recipe *r, const decoded layers[2], uint32_t width, uint32_t height);

/* Blends one sRGB colour, with straight alpha, into an opaque one. */
void blend_layer(blending how, const uint8_t layer[4], uint8_t below[3]);

#endif
