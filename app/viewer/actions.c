#include "actions.h"

#include "behaviours.h"

const action *find_action(const viewer *v, const char *id) {
    for (const action *a = v->actions.rows; a->label; a++)
        if (a->id && !strcmp(a->id, id)) return a;
    return NULL;
}

static bool has_key(const action *a, key k) {
    return k && (k == a->key || k == a->backwards || k == a->also);
}

const action *action_of_key(const viewer *v, key k, key place) {
    for (int i = v->modes.count; i >= 0; i--) {
        mode m = i ? v->modes.modes[i - 1] : NO_MODE;
        for (const action *a = v->actions.rows; a->label; a++)
            if (a->mode == m && has_key(a, a->by_place && !(k & WITH_CTRL) ? place : k)) return a;
    }
    return NULL;
}

bool is_bound(const viewer *v, key k) {
    for (const action *a = v->actions.rows; a->label; a++)
        if (!a->by_place && has_key(a, k)) return true;
    return false;
}

/* Empty unless the key reaches that action now. */
static key_name name_if_live(const viewer *v, const action *a, key k) {
    const host *h = &v->host;
    key place = a->by_place || !h->place_of ? k : h->place_of(k);
    if (!k || action_of_key(v, a->by_place ? KEY_NONE : k, place) != a) return (key_name){""};
    return h->name_key ? h->name_key(k, a->by_place) : name_of_key(k);
}

caption keys_of(const viewer *v, const action *a) {
    key_name first = name_if_live(v, a, a->backwards ? a->backwards : a->key),
             second = name_if_live(v, a, a->backwards ? a->key : a->also);
    const char *joint = !*first.text || !*second.text ? "" : a->backwards ? " " : ", ";
    return described("%s%s%s", first.text, joint, second.text);
}

int value_of(viewer *v, const action *a) { return a->does->get ? a->does->get(call_of(v, a)) : 0; }

caption name_of_value(viewer *v, const action *a, int value) {
    const behaviour *b = a->does;
    if (b->name_of) return b->name_of(call_of(v, a), value);
    const char *const *names = b->names                       ? b->names
                               : b->control == CONTROL_SWITCH ? switch_names
                                                              : NULL;
    return described("%s", names && names[value] ? names[value] : "");
}

bool is_offered(viewer *v, const action *a, int value) {
    return !a->does->is_offered || a->does->is_offered(call_of(v, a), value);
}

caption state_of(viewer *v, const action *a) { return name_of_value(v, a, value_of(v, a)); }

int next_value(viewer *v, const action *a, int step) {
    if (a->does->next) return a->does->next(call_of(v, a), step);
    if (a->does->control == CONTROL_SWITCH) return !value_of(v, a);
    if (a->does->control != CONTROL_LIST) return step;
    int count = 1, value = value_of(v, a);
    while (*name_of_value(v, a, count).text) count++;
    do value = (value + step + count) % count;
    while (!is_offered(v, a, value));
    return value;
}

void finish_action(viewer *v, const action *a, caption reply) {
    make_options_agree(&v->port.view.asked, &(failure){0});
    follow_modes_of_view(&v->modes, &v->port.view);
    if (is_open(&v->modes, a->does->opens)) raise_mode(&v->modes, a->does->opens);
    if (*reply.text) say(&v->notice, "%s", reply.text);
}

/* Returns what it has to say. */
static caption run(viewer *v, const action *a, int value) {
    if (!a->does->keeps_picture) redraw(&v->port);
    v->is_stale = true;
    caption reply = a->does->set(call_of(v, a), value);
    finish_action(v, a, NO_CAPTION);
    return reply;
}

/* A name's position tells nothing on another layout, so flying and walking say which keys those
 * are. */
static caption purpose_of(const viewer *v, const action *a) {
    bool flies = a->does == &switch_mode && a->which == MODE_FLYING;
    if (!flies && a->does != &switch_walking) return described("%s", a->label);
    key_name names[6];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] =
            v->host.name_key ? v->host.name_key("wasdqe"[i], true) : name_of_key("wasdqe"[i]);
    caption keys =
        described("%s%s%s%s", names[0].text, names[1].text, names[2].text, names[3].text);
    if (!flies) return described("walk with %.130s", keys.text);
    return described("fly with %.130s, sink with %s and rise with %s", keys.text, names[4].text,
                     names[5].text);
}

void press_action(viewer *v, const action *a, int step) {
    if (!a->does->set || (!has_content(&v->port) && a->does != &quit && a->does != &close_top_mode))
        return;
    caption reply = run(v, a, next_value(v, a, step)), now = *reply.text ? reply : state_of(v, a);
    if (a->does == &close_top_mode) now = NO_CAPTION;
    if (a->does->is_quiet && !v->notice.verbose)
        v->notice.text[0] = 0;
    else
        say(&v->notice, "%s%s%s", purpose_of(v, a).text, *now.text ? ": " : "", now.text);
}

void set_action(viewer *v, const action *a, int value) {
    if (!has_content(&v->port)) return;
    v->port.has_pointer = v->port.gesture.has_anchor = false;
    caption reply = run(v, a, value);
    if (*reply.text) say(&v->notice, "%s%s%s", a->label, *a->label ? ": " : "", reply.text);
}
