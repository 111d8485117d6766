/* What surrounds the subject: its environment, key light, shadows, floor and backdrop. */
#ifndef MODEL_STAGE_DRESSING_H
#define MODEL_STAGE_DRESSING_H

#include "subject.h"

/* Each is made when it is first wanted. */
typedef struct props {
    adj_environment *surroundings[ADJ_SURROUNDINGS_NONE + 1];
    adj_mesh *floor;
    uint32_t threads;
} props;

void release_props(props *p);

/* The same look, with nothing left to default. */
adj_look settle_look(adj_look look);

/* Gives the frame everything that a settled look decides. */
adj_status dress_frame(const adj_look *look, subject *s, props *p, adj_frame *frame);

#endif
