/* A model's parts, which are its nodes that have geometry, and the options that hide them. */
#ifndef RENDERER_KEYWORDS_PARTS_H
#define RENDERER_KEYWORDS_PARTS_H

#include "option.h"

/* Each text is a node's name, which stands for all below it too, or else a part's number. */
typedef struct part_choices {
    text_list hidden, only;
} part_choices;

extern const option part_options[];

static inline bool is_part(const adj_node_facts *node) { return node->draw_count > 0; }

/* Gives the view the overrides that the choices make, if there are any. Free them afterwards, even
 * after a failure. */
bool override_parts(const part_choices *choices, adj_view *view, adj_node_override **overrides,
                    failure *f);

#endif
