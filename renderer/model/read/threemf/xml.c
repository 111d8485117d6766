#include "xml.h"

#include <expat.h>
#include <string.h>

enum { MAX_DEPTH = 64, NAME_SIZE = 32, STEP_BYTES = 1 << 18 };

typedef struct walk {
    loader *loader;
    XML_Parser parser;
    element_visitor *visit;
    void *context;
    char open[MAX_DEPTH + 1][NAME_SIZE];
    size_t depth;
    bool refused, has_entities;
} walk;

static const char *local_name(const char *name) {
    for (const char *c = name; *c; c++)
        if (*c == ':') return c + 1;
    return name;
}

bool is_named(const element *e, const char *name) { return !strcmp(e->name, name); }

const char *attribute_text(const element *e, const char *name, const char *fallback) {
    for (const char **a = e->attributes; *a; a += 2) {
        const char *own = local_name(*a);
        if (*own == *name && !strcmp(own, name)) return a[1];
    }
    return fallback;
}

static void step(walk *w, const char *name, const char **attributes) {
    if (attributes && w->depth == MAX_DEPTH)
        refuse(w->loader, "its XML is nested deeper than the limit of %d", MAX_DEPTH);
    if (!attributes) w->depth--;
    w->visit(w->context, &(element){name, w->open[w->depth], attributes});
    if (attributes) strncpy(w->open[++w->depth], name, NAME_SIZE - 1);
}

/* A refusal must not jump over Expat, so it lands here, and is passed on once Expat returns. */
static void on_start(void *context, const char *name, const char **attributes) {
    walk *w = context;
    if (w->refused) return;
    if (setjmp(w->loader->escape) == 0) {
        step(w, local_name(name), attributes);
    } else {
        w->refused = true;
        XML_StopParser(w->parser, XML_FALSE);
    }
}

static void on_end(void *context, const char *name) { on_start(context, name, NULL); }

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public;
    walk *w = context;
    w->has_entities = has_subset;
    if (has_subset) XML_StopParser(w->parser, XML_FALSE);
}

static void free_parser(void *parser) { XML_ParserFree(parser); }

void read_xml(loader *l, const archive *a, int64_t member, element_visitor *visit, void *context,
              float progress) {
    zip_file_t *file = open_member(l, a, member);
    walk w = {l, XML_ParserCreate(NULL), visit, context, .depth = 0};
    if (!w.parser) require(l, ADJ_ERROR_MEMORY);
    release_later(l, w.parser, free_parser);
    XML_SetUserData(w.parser, &w);
    XML_SetElementHandler(w.parser, on_start, on_end);
    XML_SetStartDoctypeDeclHandler(w.parser, on_doctype);
    zip_stat_t facts = {.name = ""};
    zip_stat_index(a->zip, (zip_uint64_t)member, 0, &facts);
    float span = fmaxf(progress - l->progress, 0);
    jmp_buf outer;
    memcpy(outer, l->escape, sizeof outer);
    for (size_t got = 1; got;) {
        void *room = XML_GetBuffer(w.parser, STEP_BYTES);
        if (!room) require(l, ADJ_ERROR_MEMORY);
        got = read_member(l, file, room, STEP_BYTES);
        l->progress = fminf(l->progress + span * (float)got / ((float)facts.size + 1), 0.5f);
        bool parsed = XML_ParseBuffer(w.parser, (int)got, got == 0) == XML_STATUS_OK;
        memcpy(l->escape, outer, sizeof outer);
        if (w.refused) longjmp(l->escape, 1);
        if (w.has_entities)
            refuse(l, "%.200s declares XML entities, which 3MF forbids", facts.name);
        if (XML_GetErrorCode(w.parser) == XML_ERROR_NO_MEMORY) require(l, ADJ_ERROR_MEMORY);
        if (!parsed)
            refuse(l, "%.200s is %s at line %lu: %s", facts.name, got ? "invalid XML" : "cut off",
                   (unsigned long)XML_GetCurrentLineNumber(w.parser),
                   XML_ErrorString(XML_GetErrorCode(w.parser)));
    }
    arena_drop(&l->temporary, w.parser);
    arena_drop(&l->temporary, file);
}
