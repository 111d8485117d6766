/* One option's value, from its text. */
#include "option.h"
#include "suggestion.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const option *next_option(option_walk *walk) {
    if (walk->row->kind != TABLE) return walk->row->help ? walk->row++ : NULL;
    if (!walk->inner_row) walk->inner_row = walk->row->table;
    if (!walk->inner_row->help) {
        walk->inner_row = NULL;
        walk->row++;
        return next_option(walk);
    }
    walk->current = *walk->inner_row++;
    walk->current.offset += walk->row->offset;
    if (walk->current.given) walk->current.given += walk->row->offset;
    return &walk->current;
}

static bool choose(const option *o, const char *text, int *out, failure *f) {
    char all[512] = "";
    suggestion nearest = {.word = text};
    for (int i = 0; choice_of(o, i); i++) {
        if (!strcmp(text, choice_of(o, i))) {
            *out = i;
            return true;
        }
        consider(&nearest, choice_of(o, i));
        const char *joint = choice_of(o, i + 1) ? ", " : " or ";
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? joint : "",
                 choice_of(o, i));
    }
    if (!nearest.best)
        return blame_option(f, o->name + 2, "%s: expected %s, not '%s'", o->name, all, text);
    return blame_option(f, o->name + 2, "%s: expected %s, not '%s'; did you mean %s?", o->name, all,
                        text, nearest.best);
}

static bool read_numbers(const option *o, const char *text, double *out, failure *f) {
    const char *at = text, *separators = strchr(o->placeholder, 'x') ? "xX" : ",";
    bool valid = true;
    for (int i = 0; valid && i < o->count; i++) {
        char *end;
        out[i] = o->kind == WHOLES ? (double)strtoll(at, &end, 10) : strtod(at, &end);
        bool is_last = i + 1 == o->count, in_range = out[i] >= o->least && out[i] <= o->most;
        bool ends_well = is_last ? *end == 0 : *end != 0 && strchr(separators, *end);
        valid = end > at && in_range && ends_well;
        at = end + 1;
    }
    if (valid) return true;
    char range[64] = "";
    if (o->least >= 0 && o->most < 1e9)
        snprintf(range, sizeof range, " from %.9g to %.9g", o->least, o->most);
    else if (o->least >= 0)
        snprintf(range, sizeof range, o->kind == WHOLES ? " from %g up" : " above zero", o->least);
    else if (o->most < 1e9)
        snprintf(range, sizeof range, " from %g to %g", o->least, o->most);
    const char *kind = o->kind == WHOLES ? "whole number" : "number";
    if (o->count == 1)
        return blame_option(f, o->name + 2, "%s: expected a %s%s%s, not '%s'", o->name, kind, range,
                            o->kind == EXPOSURE        ? " or auto"
                            : o->kind == EDGES         ? ", on or off"
                            : o->kind == NUMBER_OR_OFF ? " or off"
                                                       : "",
                            text);
    return blame_option(f, o->name + 2, "%s: expected %s, each a %s%s, not '%s'", o->name,
                        o->placeholder, kind, range, text);
}

static bool read_background(const option *o, const char *text, adj_look *out, failure *f) {
    const char *digits = text + (text[0] == '#');
    if (!strcmp(text, "transparent"))
        out->background = ADJ_BACKGROUND_TRANSPARENT;
    else if (!strcmp(text, "environment"))
        out->background = ADJ_BACKGROUND_ENVIRONMENT;
    else if (strspn(digits, "0123456789abcdefABCDEF") == 6 && !digits[6])
        out->background = ADJ_BACKGROUND_COLOUR;
    else
        return blame_option(
            f, o->name + 2,
            "%s: expected RRGGBB in hexadecimal, transparent or environment, not '%s'", o->name,
            text);
    out->background_rgb = (uint32_t)strtol(digits, NULL, 16);
    return true;
}

static bool read_tone_map(const option *o, const char *text, adj_look *out, failure *f) {
    int index = 0;
    if (!choose(o, text, &index, f)) return false;
    out->tone_map = strcmp(text, "off") != 0 ? ADJ_ON : ADJ_OFF;
    out->tone_curve = index <= ADJ_TONE_AGX ? (adj_tone_curve)index : ADJ_TONE_NEUTRAL;
    return true;
}

static bool read_exposure(const option *o, const char *text, adj_look *out, failure *f) {
    out->auto_exposure = !strcmp(text, "auto");
    out->exposure_stops = 0;
    out->has_exposure = true;
    return out->auto_exposure || read_numbers(o, text, &out->exposure_stops, f);
}

static bool read_edges(const option *o, const char *text, adj_look *out, failure *f) {
    out->edges = strcmp(text, "off") != 0 ? ADJ_ON : ADJ_OFF;
    out->crease_deg = 0;
    return out->edges == ADJ_OFF || !strcmp(text, "on") ||
           read_numbers(o, text, &out->crease_deg, f);
}

static bool add_to_list(const option *o, const char *text, text_list *out, failure *f) {
    if (!*text)
        return blame_option(f, o->name + 2, "%s: expected %s, not nothing", o->name,
                            o->placeholder);
    if (out->count == MOST_TEXTS)
        return blame_option(f, o->name + 2, "%s: at most %d may be given", o->name, MOST_TEXTS);
    out->items[out->count++] = text;
    return true;
}

static bool add_pair(const option *o, const char *text, pair_list *out, failure *f) {
    if (out->count == MOST_PAIRS)
        return blame_option(f, o->name + 2, "%s: at most %d may be given", o->name, MOST_PAIRS);
    return read_numbers(o, text, (double *)out->points[out->count++], f);
}

static bool read_clip_plane(const option *o, const char *text, adj_view *out, failure *f) {
    if (out->clip_plane_count == ADJ_MAX_CLIP_PLANES)
        return blame_option(f, o->name + 2, "%s: at most %d may be given", o->name,
                            ADJ_MAX_CLIP_PLANES);
    return read_numbers(o, text, out->clip_planes[out->clip_plane_count++], f);
}

static bool read_bits(const option *o, const char *text, uint32_t *bits, failure *f) {
    *bits &= ~NO_BITS_GIVEN;
    do {
        char name[64];
        size_t length = strcspn(text, ",");
        int index = 0;
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        if (!choose(o, name, &index, f)) return false;
        if (index < o->count) *bits |= 1U << index;
        text += length;
    } while (*text++);
    return true;
}

bool set_option(const option *o, const char *text, void *filled, failure *f) {
    void *place = (char *)filled + o->offset;
    int *whole = place;
    double numbers[4] = {0};
    if (o->given) ((bool *)filled)[o->given] = true;
    switch (o->kind) {
    case FLAG: *(bool *)place = true; return true;
    case TEXT:
        *(const char **)place = text;
        return *text || blame_option(f, o->name + 2, "%s: expected %s, not nothing", o->name,
                                     o->placeholder);
    case CHOICE:
        if (!choose(o, text, whole, f)) return false;
        *whole += o->first;
        return true;
    case DIRECTION:
        if (!read_numbers(o, text, numbers, f)) return false;
        memcpy(place, numbers, sizeof(double[3]));
        return numbers[0] != 0 || numbers[1] != 0 || numbers[2] != 0 ||
               blame_option(f, o->name + 2, "%s: expected a direction, not 0,0,0", o->name);
    case TONE_MAP: return read_tone_map(o, text, place, f);
    case EXPOSURE: return read_exposure(o, text, place, f);
    case EDGES: return read_edges(o, text, place, f);
    case TEXTS: return add_to_list(o, text, place, f);
    case POINT_PAIRS: return add_pair(o, text, place, f);
    case POINT:
    case NUMBERS: return read_numbers(o, text, place, f);
    case NUMBER_OR_OFF:
        *(double *)place = -1;
        return !strcmp(text, "off") || read_numbers(o, text, place, f);
    case BACKGROUND: return read_background(o, text, place, f);
    case NAMED_BITS: return read_bits(o, text, place, f);
    case SAMPLES:
        if (!choose(&(option){o->name, .choices = (const char *[]){"1", "4", NULL}}, text, whole,
                    f))
            return false;
        *whole = *whole ? 4 : 1;
        return true;
    case WHOLES:
        if (!read_numbers(o, text, numbers, f)) return false;
        for (int i = 0; i < o->count; i++) whole[i] = (int)numbers[i] + o->first;
        return true;
    case CLIP_PLANE: return read_clip_plane(o, text, place, f);
    case TABLE: break;
    }
    return false;
}

bool check_shot(const adj_shot *s, failure *f) {
    if (s->projection == ADJ_PERSPECTIVE && s->half_height > 0)
        return blame_option(
            f, "half-height",
            "--half-height: it implies an orthographic view, but --projection is perspective");
    if (s->far_plane > 0 && s->near_plane >= s->far_plane)
        return blame_option(f, "far", "--far: expected a distance beyond --near %g, not %g",
                            s->near_plane, s->far_plane);
    if (s->has_eye && s->has_target && s->eye[0] == s->target[0] && s->eye[1] == s->target[1] &&
        s->eye[2] == s->target[2])
        return blame_option(f, "eye", "--eye: expected a point other than --target");
    return true;
}
