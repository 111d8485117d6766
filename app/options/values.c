/* One option's value, from its text. */
#include "model/base/text.h"
#include "overlay/overlays.h"
#include "suggestion.h"
#include "table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool choose(const option *o, const char *text, const char *const *choices, int *out,
                   failure *f) {
    char all[512] = "";
    suggestion nearest = {.word = text};
    for (int i = 0; choices[i]; i++) {
        if (!strcmp(text, choices[i])) {
            *out = i;
            return true;
        }
        consider(&nearest, choices[i]);
        const char *joint = choices[i + 1] ? ", " : " or ";
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? joint : "", choices[i]);
    }
    if (!nearest.best) return fail_usage(f, "%s: expected %s, not '%s'", o->name, all, text);
    return fail_usage(f, "%s: expected %s, not '%s'; did you mean %s?", o->name, all, text,
                      nearest.best);
}

static bool read_numbers(const option *o, const char *text, double *out, failure *f) {
    const char *at = text, *separators = strchr(o->placeholder, 'x') ? "xX" : ",";
    bool valid = true;
    for (int i = 0; valid && i < o->count; i++) {
        char *end;
        out[i] = o->kind == WHOLES ? (double)strtoll(at, &end, 10) : strtod(at, &end);
        valid = end > at && out[i] >= o->least && out[i] <= o->most &&
                (i + 1 == o->count ? !*end : *end && strchr(separators, *end));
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
        return fail_usage(f, "%s: expected a %s%s, not '%s'", o->name, kind, range, text);
    return fail_usage(f, "%s: expected %s, each a %s%s, not '%s'", o->name, o->placeholder, kind,
                      range, text);
}

static bool read_background(const option *o, const char *text, int *out, failure *f) {
    const char *digits = text + (text[0] == '#');
    if (!strcmp(text, "transparent"))
        *out = BACKGROUND_TRANSPARENT;
    else if (!strcmp(text, "environment"))
        *out = BACKGROUND_ENVIRONMENT;
    else if (strspn(digits, "0123456789abcdefABCDEF") == 6 && !digits[6])
        *out = (int)strtol(digits, NULL, 16);
    else
        return fail_usage(
            f, "%s: expected RRGGBB in hexadecimal, transparent or environment, not '%s'", o->name,
            text);
    return true;
}

static bool read_overlays(const option *o, const char *text, uint32_t *bits, failure *f) {
    const char *names[OVERLAY_COUNT + 2] = {[OVERLAY_COUNT] = "none"};
    for (int i = 0; i < OVERLAY_COUNT; i++) names[i] = overlays[i].name;
    if (*bits == (uint32_t)UNSET) *bits = 0;
    do {
        char name[64];
        size_t length = strcspn(text, ",");
        int index = 0;
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        if (!choose(o, name, names, &index, f)) return false;
        if (index < OVERLAY_COUNT) *bits |= 1U << index;
        text += length;
    } while (*text++);
    return true;
}

bool set_option(const option *o, const char *text, settings *s, failure *f) {
    void *place = (char *)s + o->offset;
    int *whole = place;
    double numbers[4] = {0};
    switch (o->kind) {
    case FLAG: *(bool *)place = true; return true;
    case TEXT:
        *(const char **)place = text;
        return *text || fail_usage(f, "%s: expected %s, not nothing", o->name, o->placeholder);
    case CHOICE: return choose(o, text, o->choices, whole, f);
    case NUMBERS: return read_numbers(o, text, place, f);
    case BACKGROUND: return read_background(o, text, whole, f);
    case OVERLAYS: return read_overlays(o, text, place, f);
    case SAMPLES:
        if (!choose(o, text, (const char *[]){"1", "4", NULL}, whole, f)) return false;
        *whole = *whole ? 4 : 1;
        return true;
    case WHOLES:
        if (!read_numbers(o, text, numbers, f)) return false;
        for (int i = 0; i < o->count; i++) whole[i] = (int)numbers[i];
        return true;
    case CLIP_PLANE:
        if (s->clip_plane_count == ADJ_MAX_CLIP_PLANES)
            return fail_usage(f, "%s: at most %d may be given", o->name, ADJ_MAX_CLIP_PLANES);
        return read_numbers(o, text, s->clip_planes[s->clip_plane_count++], f);
    }
    return false;
}
