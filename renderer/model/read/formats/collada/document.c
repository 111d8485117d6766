#include "document.h"

#include "model/read/shared/xml.h"

#include <ctype.h>
#include <string.h>

/* All its memory is found beforehand. */
typedef struct parse {
    loader *loader;
    xml *unused, *open, *closed; /* the last is the open one's latest child */
    char *strings;
} parse;

static const char *keep_string(parse *p, const char *text) {
    size_t size = strlen(text) + 1;
    p->strings += size;
    return memcpy(p->strings - size, text, size);
}

/* An element's text is what comes before its first child. */
static void end_text(parse *p) {
    if (!p->open || p->open->first_child) return;
    while (p->strings > p->open->text && isspace((unsigned char)p->strings[-1])) *--p->strings = 0;
    p->strings++;
    p->open->text += strspn(p->open->text, " \t\r\n");
}

static void open_element(parse *p, const char *name, const char **attributes) {
    if (!p->open && strcmp(name, "COLLADA") != 0) refuse(p->loader, "it is not a Collada file");
    xml *e = p->unused++;
    e->name = keep_string(p, name);
    e->attributes = p->strings;
    while (*attributes) keep_string(p, *attributes++);
    e->text = ++p->strings;
    e->parent = p->open;
    if (p->open) *(p->closed ? &p->closed->next : &p->open->first_child) = e;
    p->open = e;
    p->closed = NULL;
}

static void on_text(void *context, const char *text, int size) {
    parse *p = context;
    if (p->open && !p->open->first_child)
        p->strings = (char *)memcpy(p->strings, text, (size_t)size) + size;
}

static void on_element(void *context, const element *e) {
    parse *p = context;
    end_text(p);
    if (e->attributes) {
        open_element(p, e->name, e->attributes);
    } else {
        p->closed = p->open;
        p->open = p->open->parent;
    }
}

static bytes as_utf8(loader *l, bytes file) {
    char encoding[32] = "CP1252";
    file = as_unwrapped_text(l, file);
    if (is_utf8(file)) return file;
    const char *declared = strstr(file.data, "encoding=");
    if (declared && declared[9]) sscanf(declared + 10, "%31[-A-Za-z0-9_]", encoding);
    bytes converted = convert_to_utf8(file.data, file.size, encoding);
    if (!converted.data) converted = convert_to_utf8(file.data, file.size, "ISO-8859-1");
    if (!converted.data) refuse(l, "its text is in an encoding that is not known");
    adopt_input(l, converted);
    return converted;
}

static bool is_stray_ampersand(const char *c) {
    static const char *const references[] = {"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    if (*c == '&')
        for (size_t i = 0; i < COUNT_OF(references); i++)
            if (!strncmp(c, references[i], strlen(references[i]))) return false;
    return *c == '&';
}

/* Exporters print names as they are, with ampersands and control characters, which XML forbids. */
static span mend(loader *l, bytes text, size_t *tags) {
    size_t strays = 0, start = strcspn(text.data, "<");
    for (char *c = text.data; c < text.data + text.size; c++) {
        if ((unsigned char)*c < ' ' && *c != '\n') *c = ' ';
        *tags += *c == '<' && c[1] != '/';
        strays += *c == '&' && is_stray_ampersand(c);
    }
    if (!strays) return (span){text.data + start, text.size - start};
    char *mended = allocate_temporary(l, text.size + 4 * strays + 1, 1), *out = mended;
    for (const char *c = text.data + start; *c; c++) {
        *out++ = *c;
        if (is_stray_ampersand(c)) out = (char *)memcpy(out, "amp;", 5) + 4;
    }
    return (span){mended, (size_t)(out - mended)};
}

enum { KEY_SIZE = 1024 };

void read_document(loader *l, bytes file, collada_file *out) {
    size_t tags = 0;
    span text = mend(l, as_utf8(l, file), &tags);
    if (!tags) refuse(l, "it is not a Collada file");
    *out = (collada_file){l, .root = allocate_temporary(l, tags + 1, sizeof(xml))};
    parse p = {l, out->root, .strings = allocate_temporary(l, text.size + 3 * tags + 1, 1)};
    read_xml_text(l, text, on_element, on_text, &p);
    for (xml *e = out->root; e; e = next_below(e, out->root)) {
        char key[KEY_SIZE];
        if (!*attribute_of(e, "id")) continue;
        snprintf(key, sizeof key, "%s %s", e->name, attribute_of(e, "id"));
        void **place = named(l, &out->ids, key);
        if (!*place) *place = e;
    }
}

xml *look_up(collada_file *f, const char *name, const char *url) {
    char key[KEY_SIZE];
    snprintf(key, sizeof key, "%s %s", name, url + (*url == '#'));
    xml *found = find_named(&f->ids, key);
    decode_percents(key, key);
    return found ? found : find_named(&f->ids, key);
}

bool is_element(const xml *e, const char *name) { return e && !strcmp(e->name, name); }

const char *attribute_of(const xml *e, const char *name) {
    for (const char *own = e ? e->attributes : ""; *own;) {
        const char *value = own + strlen(own) + 1;
        if (!strcmp(own, name)) return value;
        own = value + strlen(value) + 1;
    }
    return "";
}

const char *text_of(const xml *e) { return e ? e->text : ""; }

/* Some programs print in their user's language, with decimal commas. */
number_list numbers_of(const collada_file *f, const xml *e) {
    const char *text = text_of(e);
    if (!strchr(text, '.') && !strstr(text, ", "))
        for (char *comma = strchr(text, ','); comma; comma = strchr(comma, ',')) *comma = '.';
    return read_number_list(f->loader, (span){text, strlen(text)});
}

double number_in(const collada_file *f, const xml *e, double otherwise) {
    return *text_of(e) ? number_at(numbers_of(f, e), 0) : otherwise;
}

static xml *first_named(xml *e, const char *name) {
    while (e && !is_element(e, name)) e = e->next;
    return e;
}

xml *child_of(const xml *e, const char *name) {
    return e ? first_named(e->first_child, name) : NULL;
}

xml *next_like(const xml *e) { return first_named(e->next, e->name); }

xml *next_below(const xml *e, const xml *root) {
    if (e->first_child) return e->first_child;
    while (e != root && !e->next) e = e->parent;
    return e == root ? NULL : e->next;
}

xml *descendant_of(const xml *e, const char *name) {
    xml *below = e ? e->first_child : NULL;
    while (below && !is_element(below, name)) below = next_below(below, e);
    return below;
}

xml *descendant_with(const collada_file *f, const xml *e, const char *attribute,
                     const char *value) {
    xml *below = e && *value ? e->first_child : NULL;
    size_t steps = 0;
    for (; below && strcmp(attribute_of(below, attribute), value) != 0; steps++)
        below = next_below(below, e);
    spend(f->loader, steps, 1); /* the time is held to the file's size, as memory is */
    return below;
}
