#include "query.h"

#include "base/messages.h"
#include "changes.h"
#include "parse.h"
#include "table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Copies `length` bytes, or as many as fit. */
static void unescape(const char *text, size_t length, char out[QUERY_SIZE]) {
    char *end = out;
    for (const char *at = text; at < text + length && end + 1 < out + QUERY_SIZE; at++) {
        bool escaped = *at == '%' && isxdigit((uint8_t)at[1]) && isxdigit((uint8_t)at[2]);
        *end++ = (char)(escaped ? strtol((char[]){at[1], at[2], 0}, NULL, 16) : *at);
        if (escaped) at += 2;
    }
    *end = 0;
}

void add_mistake(failure *all, const failure *more) {
    char *text = all->error.text;
    size_t length = strlen(text), most = sizeof all->error.text - 1;
    if (!length) *all = *more;
    if (length) length += (size_t)snprintf(text + length, most + 1 - length, ". ");
    for (const char *at = more->error.text; *at && length < most; at++) {
        bool starts_word = at == more->error.text || at[-1] == ' ';
        if (starts_word && at[0] == '-' && at[1] == '-' && isalpha((uint8_t)at[2])) at += 2;
        text[length++] = *at;
    }
    text[length < most ? length : most] = 0;
}

/* Each name of a list stands or falls alone. */
static void read_part(char *name, char *value, settings *s, text_pool *texts, failure *mistakes) {
    for (bool is_list = !strcmp(name, "overlay"); value;) {
        char *comma = is_list ? strchr(value, ',') : NULL;
        failure f = {0};
        if (comma) *comma = 0;
        if (!set_named_option(s, name, value, texts, &f)) add_mistake(mistakes, &f);
        value = comma ? comma + 1 : NULL;
    }
}

bool read_query(const char *text, settings *s, text_pool *texts, failure *f) {
    *f = (failure){0};
    *s = default_settings;
    s->common.picture.debug.overlays = 0;
    for (text += strspn(text, "&"); *text; text += strspn(text, "&")) {
        char name[QUERY_SIZE];
        size_t length = strcspn(text, "&");
        unescape(text, length, name);
        char *value = name + strcspn(name, "=");
        if (*value) *value++ = 0;
        read_part(name, value, s, texts, f);
        text += length;
    }
    return !*f->error.text;
}

PRINTF_LIKE(2) static void append(char out[QUERY_SIZE], const char *format, ...) {
    char more[256];
    PRINT_ARGUMENTS(more, format);
    snprintf(out + strlen(out), QUERY_SIZE - strlen(out), "%s", more);
}

/* Each with the fewest digits that read back as the same number. */
static void append_numbers(char out[QUERY_SIZE], const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char text[32];
        int digits = fabs(numbers[i]) < 1000 ? 6 : 12;
        do snprintf(text, sizeof text, "%.*g", digits, numbers[i] + 0.0);
        while (strtod(text, NULL) != numbers[i] && digits++ < 17);
        append(out, "%s%s", i ? "," : "", text);
    }
}

static void append_escaped(char out[QUERY_SIZE], const char *text) {
    for (const uint8_t *c = (const uint8_t *)text; *c; c++)
        append(out, isalnum(*c) || strchr("-._/:", *c) ? "%c" : "%%%02X", *c);
}

static void append_list(char out[QUERY_SIZE], const option *o, const text_list *list) {
    for (uint32_t i = 0; i < list->count; i++) {
        if (i) append(out, "&%s=", o->name + 2);
        append_escaped(out, list->items[i]);
    }
}

static void append_pairs(char out[QUERY_SIZE], const option *o, const pair_list *list) {
    for (uint32_t i = 0; i < list->count; i++) {
        if (i) append(out, "&%s=", o->name + 2);
        append_numbers(out, (const double *)list->points[i], 6);
    }
}

static void append_background(char out[QUERY_SIZE], const adj_look *l) {
    if (l->background == ADJ_BACKGROUND_COLOUR)
        append(out, "%06x", l->background_rgb);
    else
        append(out, "%s",
               l->background == ADJ_BACKGROUND_TRANSPARENT ? "transparent" : "environment");
}

static void append_value(char out[QUERY_SIZE], const option *o, const void *place) {
    const int *whole = place;
    const adj_look *look = place;
    const adj_view *view = place;
    switch (o->kind) {
    case TABLE:
    case FLAG: break;
    case EXPOSURE:
        if (look->auto_exposure)
            append(out, "auto");
        else
            append_numbers(out, &look->exposure_stops, 1);
        break;
    case EDGES:
        if (look->edges == ADJ_ON && look->crease_deg > 0)
            append_numbers(out, &look->crease_deg, 1);
        else
            append(out, "%s", look->edges == ADJ_ON ? "on" : "off");
        break;
    case NUMBER_OR_OFF:
        if (*(const double *)place < 0)
            append(out, "off");
        else
            append_numbers(out, place, 1);
        break;
    case TEXT: append_escaped(out, *(const char *const *)place); break;
    case TEXTS: append_list(out, o, place); break;
    case POINT_PAIRS: append_pairs(out, o, place); break;
    case CHOICE: append(out, "%s", choice_of(o, *whole - o->first)); break;
    case SAMPLES: append(out, "%d", *whole); break;
    case WHOLES:
        for (int i = 0; i < o->count; i++)
            append(out, "%s%d",
                   !i                            ? ""
                   : strchr(o->placeholder, 'x') ? "x"
                                                 : ",",
                   whole[i] - o->first);
        break;
    case NUMBERS:
    case POINT:
    case DIRECTION: append_numbers(out, place, o->count); break;
    case BACKGROUND: append_background(out, look); break;
    case TONE_MAP:
        append(out, "%s", look->tone_map == ADJ_OFF ? "off" : choice_of(o, (int)look->tone_curve));
        break;
    case NAMED_BITS:
        for (int id = 0, count = 0; id < o->count; id++)
            if (*whole >> id & 1) append(out, "%s%s", count++ ? "," : "", choice_of(o, id));
        break;
    case CLIP_PLANE:
        for (uint32_t i = 0; i < view->clip_plane_count; i++) {
            if (i) append(out, "&%s=", o->name + 2);
            append_numbers(out, view->clip_planes[i], 4);
        }
    }
}

void format_query(const settings *s, char out[QUERY_SIZE]) {
    *out = 0;
    option_walk walk = {.row = options};
    for (const option *o; (o = next_option(&walk));) {
        if (!o->name || !is_given(o, s)) continue;
        append(out, "%s%s%s", *out ? "&" : "", o->name + 2, o->kind == FLAG ? "" : "=");
        append_value(out, o, (const char *)s + o->offset);
    }
}

/* After a space, and in quotes if it needs them. */
static void append_word(char out[QUERY_SIZE], const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._/,+:=";
    bool quoted = !*word || strspn(word, plain) < strlen(word);
    append(out, quoted ? " '" : " ");
    for (const char *c = word; *c; c++) append(out, *c == '\'' ? "'\\'%c" : "%c", *c);
    if (quoted) append(out, "'");
}

void format_command(const settings *s, const char *model, char out[QUERY_SIZE]) {
    char query[QUERY_SIZE], word[QUERY_SIZE];
    format_query(s, query);
    snprintf(out, QUERY_SIZE, "adjugate render");
    if (model) snprintf(word, sizeof word, "%s%s", *model == '-' ? "./" : "", model);
    if (model) append_word(out, word);
    for (const char *at = query; *at; at += strspn(at, "&")) {
        size_t name = strcspn(at, "=&"), length = strcspn(at, "&");
        append(out, " --%.*s", (int)name, at);
        if (name < length) unescape(at + name + 1, length - name - 1, word);
        if (name < length) append_word(out, word);
        at += length;
    }
    append(out, " -o picture.png");
}

bool format_value(const option *o, const settings *s, char out[QUERY_SIZE]) {
    const void *place = (const char *)s + o->offset;
    *out = 0;
    bool has_no_default = o->kind == TEXT || o->kind == TEXTS || o->kind == POINT ||
                          o->kind == POINT_PAIRS || o->kind == DIRECTION || o->kind == BACKGROUND ||
                          o->kind == CLIP_PLANE;
    bool is_unset = (o->kind == CHOICE && *(const int *)place < o->first) ||
                    (o->kind == WHOLES && *(const int *)place - o->first < o->least) ||
                    (o->kind == NUMBERS && *(const double *)place < o->least);
    if (is_unset || (has_no_default && !is_given(o, s))) return false;
    if (o->kind == TEXT)
        snprintf(out, QUERY_SIZE, "%s", *(const char *const *)place);
    else if (o->kind == FLAG)
        append(out, "%s", is_given(o, s) ? "on" : "off");
    else
        append_value(out, o, place);
    return true;
}
