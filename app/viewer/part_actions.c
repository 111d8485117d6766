/* The actions that hide a model's parts, and show them again. */
#include "behaviours.h"

#include "options/parse.h"
#include "overlay/model_marks.h"
#include "picking.h"

/* As it was last drawn. */
static bool is_node_visible(const viewport *w, uint32_t node) {
    const adj_view *drawn = &w->picture.settled;
    for (; node < drawn->override_count; node = w->picture.content.facts->nodes[node].parent)
        if (drawn->overrides[node].visible) return drawn->overrides[node].visible == ADJ_ON;
    return true;
}

/* A part that shares its name goes by its number. */
static part_name word_for(const adj_model_facts *facts, uint32_t node) {
    part_name word = name_of_part(facts, node);
    uint32_t namesakes = 0;
    for (uint32_t i = 0; i < facts->node_count; i++)
        namesakes += !strcmp(facts->nodes[i].name, word.text);
    if (namesakes != 1 && is_part(&facts->nodes[node]))
        snprintf(word.text, sizeof word.text, "%u", number_of_part(facts, node));
    return word;
}

static bool add_node(viewport *w, text_list *list, uint32_t node) {
    const char *word = keep_text(&w->texts, word_for(w->picture.content.facts, node).text);
    if (!word || list->count == MOST_TEXTS) return false;
    list->items[list->count++] = word;
    return true;
}

static bool stands_for(const char *word, const adj_model_facts *facts, uint32_t node) {
    for (; node != ADJ_NONE; node = facts->nodes[node].parent)
        if (!strcmp(word, facts->nodes[node].name) ||
            (is_part(&facts->nodes[node]) &&
             !strcmp(word, described("%u", number_of_part(facts, node)).text)))
            return true;
    return false;
}

static bool show_again(viewport *w, uint32_t node) {
    part_choices *parts = &asked_picture(w)->parts;
    const adj_model_facts *facts = w->picture.content.facts;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < parts->hidden.count; i++)
        if (!stands_for(parts->hidden.items[i], facts, node))
            parts->hidden.items[kept++] = parts->hidden.items[i];
    parts->hidden.count = kept;
    for (uint32_t i = 0; i < parts->only.count; i++)
        if (stands_for(parts->only.items[i], facts, node)) return true;
    return !parts->only.count || add_node(w, &parts->only, node);
}

static int get_part(action_call c) { return is_node_visible(c.port, (uint32_t)c.which); }

/* The camera stays where it is, unless a part is shown alone: one that has not been moved then
 * frames that part. */
static caption set_part(action_call c, int value) {
    viewport *w = c.port;
    part_choices *parts = &asked_picture(w)->parts;
    uint32_t node = (uint32_t)c.which;
    close_inspection(w);
    if (value == SHOW_ALONE) {
        parts->only.count = parts->hidden.count = 0;
    } else {
        take_camera(w);
        release_camera(w);
    }
    bool fits = value == SHOW_ALONE ? add_node(w, &parts->only, node)
                : value             ? show_again(w, node)
                                    : add_node(w, &parts->hidden, node);
    return fits ? NO_CAPTION : described("at most %d can be named", MOST_TEXTS);
}
const behaviour switch_part = {CONTROL_SWITCH, get_part, .set = set_part};

/* The part that is inspected, or else the one under the pointer. `which` is its new value. */
static caption set_picked_part(action_call c, int step) {
    (void)step;
    viewport *w = c.port;
    const debug_report *drawn = &w->picture.report;
    surface_hit hit = {.node = inspects_pixel(drawn) ? drawn->node : ADJ_NONE};
    if (!w->picture.content.model) return described("only a model has parts");
    if (hit.node == ADJ_NONE && w->has_pointer) find_hit_at(w, w->pointer[0], w->pointer[1], &hit);
    if (hit.node == ADJ_NONE) return described("point at one first");
    caption refusal = set_part((action_call){w, .which = (int)hit.node}, c.which);
    return *refusal.text
               ? refusal
               : described("%.80s", name_of_part(w->picture.content.facts, hit.node).text);
}
const behaviour change_picked_part = {CONTROL_BUTTON, .set = set_picked_part};

static int are_all_shown(action_call c) {
    const part_choices *parts = &asked_picture(c.port)->parts;
    return !parts->hidden.count && !parts->only.count;
}
static caption show_all(action_call c, int step) {
    (void)step;
    copy_options(&c.port->view.asked, &default_settings, "hide only");
    return NO_CAPTION;
}
const behaviour show_all_parts = {CONTROL_CHOICE, are_all_shown, .set = show_all};
