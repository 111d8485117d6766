#include "parts.h"

#include "suggestion.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define AT(field) offsetof(part_choices, field)

const option part_options[] = {
    {"--hide", "NAME", "a part, by name or number; may be repeated", .kind = TEXTS, AT(hidden)},
    {"--only", "NAME", "likewise, for the parts to show", .kind = TEXTS, AT(only)},
    {0},
};

static bool refuse_name(const adj_model_facts *facts, const char *option, const char *name,
                        failure *f) {
    suggestion nearest = {.word = name};
    if (facts)
        for (uint32_t i = 0; i < facts->node_count; i++)
            if (*facts->nodes[i].name) consider(&nearest, facts->nodes[i].name);
    if (!facts) return blame_option(f, option, "--%s: only a single model has parts", option);
    if (nearest.best)
        return blame_option(f, option, "--%s: %s has no part '%.300s'; did you mean %s?", option,
                            facts->name, name, nearest.best);
    return blame_option(f, option, "--%s: %s has no part '%.300s'; 'adjugate info' lists them",
                        option, facts->name, name);
}

/* `each` has a place for every node. Returns whether any was meant. */
static bool mark_named(const adj_model_facts *facts, const char *name, adj_switch visible,
                       adj_node_override *each) {
    bool found = false;
    for (uint32_t i = 0; i < facts->node_count; i++) {
        if (strcmp(facts->nodes[i].name, name) != 0) continue;
        each[i].visible = visible;
        found = true;
    }
    if (found || name[strspn(name, "0123456789")]) return found;
    unsigned long long number = strtoull(name, NULL, 10);
    for (uint32_t i = 0; i < facts->node_count; i++) {
        if (!is_part(&facts->nodes[i]) || number--) continue;
        each[i].visible = visible;
        return true;
    }
    return false;
}

bool override_parts(const part_choices *choices, adj_view *view, adj_node_override **overrides,
                    failure *f) {
    const adj_model_facts *facts = adj_model_describe(view->model);
    const text_list *only = &choices->only, *hidden = &choices->hidden;
    *overrides = NULL;
    if (!only->count && !hidden->count) return true;
    if (!facts) return refuse_name(NULL, only->count ? "only" : "hide", "", f);
    adj_node_override *each = *overrides = calloc(facts->node_count, sizeof *each);
    if (!each) {
        *f = (failure){.error = {ADJ_ERROR_MEMORY, "out of memory"}};
        return false;
    }
    for (uint32_t i = 0; i < facts->node_count; i++)
        each[i] = (adj_node_override){
            i,
            .visible = only->count && facts->nodes[i].parent == ADJ_NONE ? ADJ_OFF : ADJ_DEFAULT};
    for (uint32_t i = 0; i < only->count; i++)
        if (!mark_named(facts, only->items[i], ADJ_ON, each))
            return refuse_name(facts, "only", only->items[i], f);
    for (uint32_t i = 0; i < hidden->count; i++)
        if (!mark_named(facts, hidden->items[i], ADJ_OFF, each))
            return refuse_name(facts, "hide", hidden->items[i], f);
    view->overrides = each;
    view->override_count = facts->node_count;
    return true;
}
