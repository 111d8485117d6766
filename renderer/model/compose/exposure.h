/* Automatic exposure: a small picture of the frame is drawn, and its light is measured. */
#ifndef MODEL_COMPOSE_EXPOSURE_H
#define MODEL_COMPOSE_EXPOSURE_H

#include <adjugate.h>

/* It has a renderer of its own, made when first wanted, so that a refinement can be carried on. */
typedef struct light_meter {
    adj_renderer_desc desc;
    adj_renderer *renderer;
} light_meter;

/* Multiplies the frame's exposure by what its subject needs. It depends on that frame alone. */
adj_status expose_automatically(light_meter *meter, adj_frame *frame);

#endif
