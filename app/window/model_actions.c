#include "model_actions.h"

static const adj_model_facts *facts_of(const session *w) { return w->picture.exhibit.facts; }

/* The number that the text is, if that is less than `count`; or else `count`. */
static int number_in(const char *text, uint32_t count) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    return (int)(*text && !*end && number < count ? number : count);
}

static int current_animation(session *w) {
    const char *wanted = asked_picture(w)->view.animation;
    const adj_model_facts *facts = facts_of(w);
    int count = (int)facts->animation_count,
        index = wanted ? number_in(wanted, (uint32_t)count) : 0;
    for (int i = 0; wanted && index == count && i < count && strcmp(wanted, "none") != 0; i++)
        if (!strcmp(facts->animations[i].name, wanted)) index = i;
    return index;
}

ACTION(choose_animation) {
    if (step) {
        asked_picture(w)->view.animation = which < (int)facts_of(w)->animation_count
                                               ? keep_text(&w->texts, described("%d", which).text)
                                               : "none";
        w->view.time_s = 0;
    }
    return on_or_off(current_animation(w) == which);
}

/* Through the model's animations, and then none. */
ACTION(cycle_animation) {
    adj_view *view = &asked_picture(w)->view;
    if (w->picture.exhibit.builtin) {
        if (step) view->animation = is_frozen(view) ? NULL : "none";
        return on_or_off(!is_frozen(view));
    }
    int count = (int)facts_of(w)->animation_count,
        index = wrapped(current_animation(w) + step, count + 1);
    choose_animation(w, step, index);
    return index < count ? described("%d %.80s", index, facts_of(w)->animations[index].name)
                         : described("none");
}

double animation_length_s(session *w) {
    int index = current_animation(w);
    return w->picture.exhibit.model && index < (int)facts_of(w)->animation_count
               ? facts_of(w)->animations[index].duration_s
               : 0;
}

/* It stops just short of the end, where the animation would start again. */
void scrub_animation(session *w, double share) {
    double length_s = animation_length_s(w);
    set_paused(w, true);
    w->view.time_s = round_to(fmin(share, 0.999) * length_s, length_s / 1000);
    w->touched_s = clock_s();
}

static int current_variant(session *w) {
    const char *wanted = asked_picture(w)->view.variant;
    const adj_model_facts *facts = facts_of(w);
    for (uint32_t i = 0; wanted && i < facts->variant_count; i++)
        if (!strcmp(facts->variants[i], wanted)) return (int)i;
    return number_in(wanted ? wanted : "", facts->variant_count);
}

ACTION(choose_variant) {
    const adj_model_facts *facts = facts_of(w);
    if (step)
        asked_picture(w)->view.variant =
            which < (int)facts->variant_count ? keep_text(&w->texts, facts->variants[which]) : NULL;
    return on_or_off(current_variant(w) == which);
}

/* Through the model's variants, and then none. */
ACTION(cycle_variant) {
    int count = (int)facts_of(w)->variant_count,
        index = wrapped(current_variant(w) + step, count + 1);
    choose_variant(w, step, index);
    return described("%.80s", index < count ? facts_of(w)->variants[index] : "none");
}
