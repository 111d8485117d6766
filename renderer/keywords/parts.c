#include "parts.h"

#include "suggestion.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define AT(field) offsetof(part_choices, field)

const option part_options[] = {
    {"--hide", "NAME", "a part's name or number, or material:NAME; may be repeated", .kind = TEXTS,
     AT(hidden)},
    {"--only", "NAME", "likewise, for the parts to show", .kind = TEXTS, AT(only)},
    {"--select", "NAME", "likewise, for one to highlight", .kind = TEXT, AT(selected)},
    {0},
};

static bool refuse_name(const adj_model *model, const char *option, const char *name, failure *f) {
    const adj_model_facts *facts = adj_model_describe(model);
    suggestion nearest = {.word = name};
    for (uint32_t i = 0; i < facts->node_count; i++)
        if (*facts->nodes[i].name) consider(&nearest, facts->nodes[i].name);
    if (nearest.best)
        blame_option(f, option, "--%s: %s has no part '%.300s'; did you mean %s?", option,
                     facts->name, name, nearest.best);
    else
        blame_option(f, option, "--%s: %s has no part '%.300s'; 'adjugate info' lists them", option,
                     facts->name, name);
    f->choice = name;
    return false;
}

uint32_t count_materials(const adj_model *model) {
    uint32_t count = 0;
    while (adj_model_material_name(model, count)) count++;
    return count;
}

static uint32_t node_numbered(const adj_model_facts *facts, const char *digits) {
    if (!*digits || digits[strspn(digits, "0123456789")]) return ADJ_NONE;
    unsigned long long number = strtoull(digits, NULL, 10);
    for (uint32_t i = 0; i < facts->node_count; i++)
        if (is_part(&facts->nodes[i]) && !number--) return i;
    return ADJ_NONE;
}

meaning meaning_of(const adj_model *model, const char *text) {
    const adj_model_facts *facts = adj_model_describe(model);
    for (uint32_t i = 0; i < facts->node_count; i++)
        if (!strcmp(facts->nodes[i].name, text)) return (meaning){text, ADJ_NONE, ADJ_NONE};
    size_t length = strlen(MATERIAL_PREFIX);
    if (!strncmp(text, MATERIAL_PREFIX, length))
        for (uint32_t i = 0; adj_model_material_name(model, i); i++)
            if (!strcmp(adj_model_material_name(model, i), text + length))
                return (meaning){NULL, ADJ_NONE, i};
    return (meaning){NULL, node_numbered(facts, text + strspn(text, "#")), ADJ_NONE};
}

bool means_node(meaning m, const adj_model_facts *facts, uint32_t node) {
    return m.name ? !strcmp(m.name, facts->nodes[node].name) : m.node == node;
}

bool is_node_shown(const adj_view *view, uint32_t node) {
    for (; node < view->override_count; node = adj_model_describe(view->model)->nodes[node].parent)
        if (view->overrides[node].visible) return view->overrides[node].visible == ADJ_ON;
    return true;
}

bool is_material_shown(const adj_view *view, uint32_t material) {
    return material >= view->material_override_count || !view->material_overrides[material].hidden;
}

typedef struct marking {
    const adj_model *model;
    adj_node_override *nodes;
    adj_material_override *materials;
    uint32_t material_count;
    bool has_only_nodes, has_only_materials;
} marking;

/* The first that is to be shown alone hides all the others of its kind. */
static void hide_the_rest(marking *m, bool of_materials) {
    const adj_model_facts *facts = adj_model_describe(m->model);
    bool *is_done = of_materials ? &m->has_only_materials : &m->has_only_nodes;
    if (*is_done) return;
    *is_done = true;
    if (of_materials) {
        for (uint32_t i = 0; i < m->material_count; i++) m->materials[i].hidden = true;
    } else {
        for (uint32_t i = 0; i < facts->node_count; i++)
            if (facts->nodes[i].parent == ADJ_NONE) m->nodes[i].visible = ADJ_OFF;
    }
}

/* With a `visible` of ADJ_DEFAULT it is highlighted. */
static bool mark(marking *m, const char *option, const char *text, adj_switch visible, failure *f) {
    const adj_model_facts *facts = adj_model_describe(m->model);
    meaning meant = meaning_of(m->model, text);
    bool is_material = meant.material != ADJ_NONE;
    if (!is_material && !meant.name && meant.node == ADJ_NONE)
        return refuse_name(m->model, option, text, f);
    if (visible == ADJ_ON) hide_the_rest(m, is_material);
    if (is_material && visible) m->materials[meant.material].hidden = visible == ADJ_OFF;
    if (is_material && !visible) m->materials[meant.material].highlighted = true;
    for (uint32_t i = 0; i < facts->node_count; i++) {
        if (!means_node(meant, facts, i)) continue;
        if (visible) m->nodes[i].visible = visible;
        if (!visible) m->nodes[i].highlighted = true;
    }
    return true;
}

bool override_parts(const part_choices *choices, adj_view *view, adj_node_override **overrides,
                    failure *f) {
    const adj_model_facts *facts = adj_model_describe(view->model);
    const text_list *only = &choices->only, *hidden = &choices->hidden;
    const char *option = only->count         ? "only"
                         : hidden->count     ? "hide"
                         : choices->selected ? "select"
                                             : NULL;
    *overrides = NULL;
    if (!option) return true;
    if (!facts) return blame_option(f, option, "--%s: only a single model has parts", option);
    marking m = {view->model, .material_count = count_materials(view->model)};
    m.nodes = *overrides =
        malloc(facts->node_count * sizeof *m.nodes + m.material_count * sizeof *m.materials);
    if (!m.nodes) {
        *f = (failure){.error = {ADJ_ERROR_MEMORY, "out of memory"}};
        return false;
    }
    m.materials = (adj_material_override *)(m.nodes + facts->node_count);
    for (uint32_t i = 0; i < facts->node_count; i++) m.nodes[i] = (adj_node_override){.node = i};
    for (uint32_t i = 0; i < m.material_count; i++)
        m.materials[i] = (adj_material_override){.material = i};
    for (uint32_t i = 0; i < only->count; i++)
        if (!mark(&m, "only", only->items[i], ADJ_ON, f)) return false;
    for (uint32_t i = 0; i < hidden->count; i++)
        if (!mark(&m, "hide", hidden->items[i], ADJ_OFF, f)) return false;
    if (choices->selected && !mark(&m, "select", choices->selected, ADJ_DEFAULT, f)) return false;
    view->overrides = m.nodes;
    view->override_count = facts->node_count;
    view->material_overrides = m.materials;
    view->material_override_count = m.material_count;
    return true;
}
