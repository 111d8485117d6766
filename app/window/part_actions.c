#include "part_actions.h"

#include "options/parse.h"
#include "overlay/model_marks.h"
#include "picking.h"

bool is_node_visible(const session *w, uint32_t node) {
    const adj_view *drawn = &w->picture.settled;
    for (; node < drawn->override_count; node = w->picture.exhibit.facts->nodes[node].parent)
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

static bool add_node(session *w, text_list *list, uint32_t node) {
    const char *word = keep_text(&w->texts, word_for(w->picture.exhibit.facts, node).text);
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

static bool show_again(session *w, uint32_t node) {
    part_choices *parts = &asked_picture(w)->parts;
    const adj_model_facts *facts = w->picture.exhibit.facts;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < parts->hidden.count; i++)
        if (!stands_for(parts->hidden.items[i], facts, node))
            parts->hidden.items[kept++] = parts->hidden.items[i];
    parts->hidden.count = kept;
    for (uint32_t i = 0; i < parts->only.count; i++)
        if (stands_for(parts->only.items[i], facts, node)) return true;
    return !parts->only.count || add_node(w, &parts->only, node);
}

/* The camera stays where it is, unless a part is shown alone: one that has not been moved then
 * frames that part. */
ACTION(toggle_part) {
    part_choices *parts = &asked_picture(w)->parts;
    uint32_t node = (uint32_t)which;
    bool visible = is_node_visible(w, node);
    if (!step) return on_or_off(visible);
    close_inspection(w);
    if (step > 0) {
        take_camera(w);
        release_camera(w);
    } else {
        parts->only.count = parts->hidden.count = 0;
    }
    bool fits = step < 0  ? add_node(w, &parts->only, node)
                : visible ? add_node(w, &parts->hidden, node)
                          : show_again(w, node);
    return fits ? (state){""} : described("at most %d can be named", MOST_TEXTS);
}

static state change_picked_part(session *w, int step) {
    const study *drawn = &w->picture.study;
    const gesture *g = &w->gesture;
    surface_hit hit = {.node = inspects_pixel(drawn) ? drawn->node : ADJ_NONE};
    if (!w->picture.exhibit.model) return described("only a model has parts");
    if (hit.node == ADJ_NONE && g->has_pointer)
        find_hit_in_window(w, g->pointer[0], g->pointer[1], &hit);
    if (hit.node == ADJ_NONE) return described("point at one first");
    state refusal = toggle_part(w, step, (int)hit.node);
    return *refusal.text
               ? refusal
               : described("%.80s", name_of_part(w->picture.exhibit.facts, hit.node).text);
}

ACTION(hide_part) { return step ? change_picked_part(w, 1) : (state){""}; }
ACTION(isolate_part) { return step ? change_picked_part(w, -1) : (state){""}; }

ACTION(show_all_parts) {
    if (step) copy_options(&w->view.asked, &default_settings, "hide only");
    return (state){""};
}
