/* Whether a view can be trusted. */
#ifndef MODEL_STAGE_CHECK_H
#define MODEL_STAGE_CHECK_H

#include <adjugate_model.h>

adj_status check_view(const adj_view *view, adj_error *error);

#endif
