#include "changes.h"

#include "base/messages.h"
#include "parse.h"
#include "table.h"

#include <string.h>

static const option *option_named(option_walk *walk, const char *name, int length, failure *f) {
    char argument[64];
    snprintf(argument, sizeof argument, "--%.*s", length, name);
    *walk = (option_walk){.row = options};
    return find_option(walk, argument, COMMAND_WINDOW, "it is left out", f);
}

bool set_named_option(settings *s, const char *name, const char *value, text_pool *texts,
                      failure *f) {
    option_walk walk;
    const option *o = option_named(&walk, name, (int)strlen(name), f);
    if (!o) return false;
    if (o->runs_code)
        return fail_usage(f,
                          "%s compiles and runs a file, so only the native program can do that, "
                          "and only from its command line",
                          o->name);
    bool off = !strcmp(value, "off");
    if (o->kind == FLAG && *value && !off && strcmp(value, "on") != 0)
        return fail_usage(f, "%s takes no value", o->name);
    if ((o->kind == TEXT || o->kind == TEXTS) && !(value = keep_text(texts, value)))
        return fail(f, "out of memory");
    settings changed = *s;
    if (!set_option(o, value, &changed, f)) return false;
    *s = changed;
    if (o->kind == FLAG && off) forget_option(s, name);
    return true;
}

bool is_given(const option *o, const settings *s) {
    const char *place = (const char *)s + o->offset,
               *usual = (const char *)&default_settings + o->offset;
    if (o->given) return ((const bool *)s)[o->given];
    switch (o->kind) {
    case FLAG: return *place;
    case TEXT: return *(const char *const *)(const void *)place != NULL;
    case POINT:
    case NUMBERS:
    case NUMBER_OR_OFF:
    case DIRECTION: return memcmp(place, usual, (size_t)o->count * sizeof(double)) != 0;
    case BACKGROUND: return s->common.picture.view.look.background != ADJ_BACKGROUND_DEFAULT;
    case TONE_MAP: return s->common.picture.view.look.tone_map != ADJ_DEFAULT;
    case EXPOSURE: return s->common.picture.view.look.has_exposure;
    case EDGES: return s->common.picture.view.look.edges != ADJ_DEFAULT;
    case NAMED_BITS: return s->common.picture.debug.overlays & ~NO_BITS_GIVEN;
    case CLIP_PLANE: return s->common.picture.view.clip_plane_count;
    case WHOLES: return memcmp(place, usual, (size_t)o->count * sizeof(int)) != 0;
    case CHOICE:
    case SAMPLES:
    case TEXTS:
    case POINT_PAIRS:
    case TABLE: break;
    }
    return memcmp(place, usual, sizeof(int)) != 0;
}

static size_t bytes_of(const option *o) {
    switch (o->kind) {
    case FLAG: return sizeof(bool);
    case TEXT: return sizeof(const char *);
    case TEXTS: return sizeof(text_list);
    case POINT_PAIRS: return sizeof(pair_list);
    case WHOLES: return (size_t)o->count * sizeof(int);
    case NUMBERS:
    case NUMBER_OR_OFF:
    case POINT:
    case DIRECTION: return (size_t)o->count * sizeof(double);
    case CHOICE:
    case SAMPLES:
    case NAMED_BITS: return sizeof(int);
    case BACKGROUND:
    case TONE_MAP:
    case EXPOSURE:
    case EDGES:
    case CLIP_PLANE:
    case TABLE: break;
    }
    return 0;
}

static void copy_option(const option *o, settings *to, const settings *from) {
    adj_view *view = &to->common.picture.view;
    const adj_view *source = &from->common.picture.view;
    memcpy((char *)to + o->offset, (const char *)from + o->offset, bytes_of(o));
    if (o->given) ((bool *)to)[o->given] = ((const bool *)from)[o->given];
    if (o->kind == BACKGROUND) {
        view->look.background = source->look.background;
        view->look.background_rgb = source->look.background_rgb;
    } else if (o->kind == TONE_MAP) {
        view->look.tone_map = source->look.tone_map;
        view->look.tone_curve = source->look.tone_curve;
    } else if (o->kind == EXPOSURE) {
        view->look.has_exposure = source->look.has_exposure;
        view->look.auto_exposure = source->look.auto_exposure;
        view->look.exposure_stops = source->look.exposure_stops;
    } else if (o->kind == EDGES) {
        view->look.edges = source->look.edges;
        view->look.crease_deg = source->look.crease_deg;
    } else if (o->kind == CLIP_PLANE) {
        view->clip_plane_count = source->clip_plane_count;
        memcpy(view->clip_planes, source->clip_planes, sizeof view->clip_planes);
    }
    if (o->kind == NAMED_BITS) to->common.picture.debug.overlays &= ~NO_BITS_GIVEN;
}

void copy_options(settings *to, const settings *from, const char *names) {
    for (; *names; names += strspn(names, " ")) {
        option_walk walk;
        int length = (int)strcspn(names, " ");
        const option *o = option_named(&walk, names, length, &(failure){0});
        if (o) copy_option(o, to, from);
        names += length;
    }
}

bool forget_option(settings *s, const char *name) {
    option_walk walk;
    const option *o = option_named(&walk, name, (int)strlen(name), &(failure){0});
    if (!o || !is_given(o, s)) return false;
    copy_option(o, s, &default_settings);
    return true;
}

static bool remove_text(text_list *list, const char *text) {
    uint32_t before = list->count;
    list->count = 0;
    for (uint32_t i = 0; i < before; i++)
        if (strcmp(list->items[i], text) != 0) list->items[list->count++] = list->items[i];
    return list->count < before;
}

/* Takes one choice out of an option's list of texts, or out of its bits. */
static bool forget_choice(settings *s, const char *name, const char *choice) {
    option_walk walk;
    const option *o = option_named(&walk, name, (int)strlen(name), &(failure){0});
    if (o->kind == TEXTS) return remove_text((void *)((char *)s + o->offset), choice);
    if (o->kind != NAMED_BITS) return forget_option(s, name);
    uint32_t *bits = (void *)((char *)s + o->offset), before = *bits;
    for (int i = 0; i < o->count; i++)
        if (!strcmp(choice_of(o, i), choice)) *bits &= ~(1U << i);
    return *bits != before;
}

bool forget_blamed_option(settings *s, const failure *f) {
    if (!f->option) return false;
    return f->choice ? forget_choice(s, f->option, f->choice) : forget_option(s, f->option);
}

bool make_options_agree(settings *s, failure *f) {
    if (check_picture(&s->common, f)) return true;
    failure later = *f;
    while (forget_blamed_option(s, &later) && !check_picture(&s->common, &later)) continue;
    return false;
}
