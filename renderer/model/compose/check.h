/* Whether a view can be trusted. */
#ifndef MODEL_COMPOSE_CHECK_H
#define MODEL_COMPOSE_CHECK_H

#include "refusal.h"

#include <adjugate_model.h>

adj_status check_view(const adj_view *view, adj_target size, refusal *why);
adj_status check_overrides_of_view(const adj_view *v, refusal *why);

/* In a view that has passed its check. NULL if there is none. */
const char *find_likely_mistake(const adj_view *v);

#endif
