/* A model's parts, which are its nodes that have geometry, and the options that hide them. */
#ifndef RENDERER_KEYWORDS_PARTS_H
#define RENDERER_KEYWORDS_PARTS_H

#include "option.h"

#define MATERIAL_PREFIX "material:"

/* Each text is a node's name, which stands for all below it too. Failing that it is a part's
 * number, which may have #s before it, or MATERIAL_PREFIX and a material's name. */
typedef struct part_choices {
    text_list hidden, only;
    const char *selected;
} part_choices;

extern const option part_options[];

static inline bool is_part(const adj_node_facts *node) { return node->draw_count > 0; }

uint32_t count_materials(const adj_model *model);

/* What a text stands for: the nodes that have it as their name, or else one node, or else a
 * material. */
typedef struct meaning {
    const char *name;        /* or NULL */
    uint32_t node, material; /* or ADJ_NONE */
} meaning;

meaning meaning_of(const adj_model *model, const char *text);
bool means_node(meaning m, const adj_model_facts *facts, uint32_t node);

/* In a view that override_parts() has filled in. */
bool is_node_shown(const adj_view *view, uint32_t node);
bool is_material_shown(const adj_view *view, uint32_t material);

/* Gives the view the overrides that the choices make, if there are any: one for every node and
 * every material, in order. Free `overrides` afterwards, even after a failure. */
bool override_parts(const part_choices *choices, adj_view *view, adj_node_override **overrides,
                    failure *f);

#endif
