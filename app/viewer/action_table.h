/* The one table of actions. The keys, the help, the panel and the page's controls are made from it.
 */
#ifndef VIEWER_ACTION_TABLE_H
#define VIEWER_ACTION_TABLE_H

#include "viewer.h"

/* Leaves out the actions that the host cannot offer, and the keys that it keeps for itself. */
void list_actions(const host *h, action_list *out);

#endif
