/* The actions that hide a model's parts, and show them again. */
#ifndef WINDOW_PART_ACTIONS_H
#define WINDOW_PART_ACTIONS_H

#include "key_action.h"

/* Of the part that is inspected, or else the one under the pointer. */
action hide_part, isolate_part;
action show_all_parts;

/* `which` is a node. It is hidden or shown again; or with a step of -1, shown alone. */
action toggle_part;

/* As it was last drawn. */
bool is_node_visible(const session *w, uint32_t node);

#endif
