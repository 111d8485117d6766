/* Lays a picture over the caller's own background, in linear light. */
#ifndef MODEL_COMPOSE_UNDERLAY_H
#define MODEL_COMPOSE_UNDERLAY_H

#include <adjugate_model.h>

/* Where nothing was drawn, the background's bytes are kept as they are. */
void lay_over_background(const adj_picture *picture);

#endif
