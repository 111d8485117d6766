/* The actions that hide a model's parts, and show them again. */
#include "behaviours.h"

#include "options/parse.h"
#include "picking.h"
#include "selection.h"

static bool add_word(text_list *list, const char *word) {
    if (!word || list->count == MOST_TEXTS) return false;
    list->items[list->count++] = word;
    return true;
}

/* Whether the first is the second, or is a node above it. */
static bool takes_in(const content *e, meaning outer, meaning inner) {
    if (inner.material != ADJ_NONE) return outer.material == inner.material;
    for (uint32_t i = 0; i < e->facts->node_count; i++) {
        if (!means_node(inner, e->facts, i)) continue;
        for (uint32_t node = i; node != ADJ_NONE; node = e->facts->nodes[node].parent)
            if (means_node(outer, e->facts, node)) return true;
    }
    return false;
}

static bool show_again(viewport *w, const char *word) {
    part_choices *parts = &asked_picture(w)->parts;
    const content *e = &w->picture.content;
    meaning wanted = meaning_of(e->model, word);
    uint32_t kept = 0, others_of_its_kind = 0;
    for (uint32_t i = 0; i < parts->hidden.count; i++)
        if (!takes_in(e, meaning_of(e->model, parts->hidden.items[i]), wanted))
            parts->hidden.items[kept++] = parts->hidden.items[i];
    parts->hidden.count = kept;
    for (uint32_t i = 0; i < parts->only.count; i++) {
        meaning shown = meaning_of(e->model, parts->only.items[i]);
        if (takes_in(e, shown, wanted)) return true;
        others_of_its_kind += (shown.material == ADJ_NONE) == (wanted.material == ADJ_NONE);
    }
    return !others_of_its_kind || add_word(&parts->only, word);
}

/* The camera stays where it is, unless a part is shown alone: one that has not been moved then
 * frames that part. */
static caption show_or_hide(viewport *w, const char *word, int value) {
    part_choices *parts = &asked_picture(w)->parts;
    if (!word) return described("out of memory");
    close_inspection(w);
    parts->selected = NULL;
    if (value == SHOW_ALONE) {
        parts->only.count = parts->hidden.count = 0;
    } else {
        take_camera(w);
        release_camera(w);
    }
    bool fits = value == SHOW_ALONE ? add_word(&parts->only, word)
                : value             ? show_again(w, word)
                                    : add_word(&parts->hidden, word);
    return fits ? NO_CAPTION : described("at most %d can be named", MOST_TEXTS);
}

static int get_part(action_call c) {
    return is_node_shown(&c.port->picture.settled, (uint32_t)c.which);
}
static caption set_part(action_call c, int value) {
    return show_or_hide(c.port, word_for_node(c.port, (uint32_t)c.which), value);
}
const behaviour switch_part = {CONTROL_SWITCH, get_part, .set = set_part};

static int get_material(action_call c) {
    return is_material_shown(&c.port->picture.settled, (uint32_t)c.which);
}
static caption set_material(action_call c, int value) {
    return show_or_hide(c.port, word_for_material(c.port, (uint32_t)c.which), value);
}
const behaviour switch_material = {CONTROL_SWITCH, get_material, .set = set_material};

/* The part that is selected, or else the one that is inspected, or else the one under the pointer.
 */
static const char *picked_word(viewport *w) {
    const debug_report *drawn = &w->picture.report;
    surface_hit hit;
    if (asked_picture(w)->parts.selected) return asked_picture(w)->parts.selected;
    if (inspects_pixel(drawn) && drawn->node != ADJ_NONE) return word_for_node(w, drawn->node);
    return w->has_pointer && find_hit_at(w, w->pointer[0], w->pointer[1], &hit)
               ? word_for_source(w, hit.source)
               : NULL;
}

/* `which` is its new value. */
static caption set_picked_part(action_call c, int step) {
    (void)step;
    if (!c.port->picture.content.model) return described("only a model has parts");
    const char *word = picked_word(c.port);
    if (!word) return described("click one first");
    caption refusal = show_or_hide(c.port, word, c.which);
    return *refusal.text ? refusal
                         : described("%s", strchr(describe_word(c.port, word).text, ' ') + 1);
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
