#include "xml.h"

#include <expat.h>
#include <string.h>

enum { NAME_SIZE = 32, STEP_BYTES = 1 << 18 };

typedef struct walk {
    loader *loader;
    XML_Parser parser;
    element_visitor *visit;
    void (*visit_text)(void *context, const char *text, int size);
    void *context;
    char (*open)[NAME_SIZE]; /* the names of the elements that are open */
    size_t depth;
    bool refused, has_entities, is_whole;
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
    if (attributes && w->depth == MAX_NESTING)
        refuse(w->loader, "its XML is nested deeper than the limit of %d", MAX_NESTING);
    if (!attributes) w->is_whole = --w->depth == 0;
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

static void on_text(void *context, const char *text, int size) {
    const walk *w = context;
    if (!w->refused) w->visit_text(w->context, text, size);
}

static void start_walk(walk *w, const char *encoding) {
    w->open = allocate_temporary(w->loader, MAX_NESTING + 1, sizeof *w->open);
    w->parser = XML_ParserCreate(encoding);
    if (!w->parser) require(w->loader, ADJ_ERROR_MEMORY);
    release_later(w->loader, w->parser, free_parser);
    XML_SetUserData(w->parser, w);
    XML_SetElementHandler(w->parser, on_start, on_end);
    XML_SetStartDoctypeDeclHandler(w->parser, on_doctype);
    if (w->visit_text) XML_SetCharacterDataHandler(w->parser, on_text);
}

static void end_walk(const walk *w) {
    arena_drop(&w->loader->temporary, w->parser);
    arena_drop(&w->loader->temporary, w->open);
}

/* A piece of no bytes ends the text. Returns false if there is rubbish after the root element. */
static bool parse_piece(walk *w, const char *name, span piece) {
    loader *l = w->loader;
    jmp_buf outer;
    memcpy(outer, l->escape, sizeof outer);
    bool parsed = XML_Parse(w->parser, piece.data, (int)piece.size, !piece.size) == XML_STATUS_OK;
    memcpy(l->escape, outer, sizeof outer);
    if (w->refused) longjmp(l->escape, 1);
    if (w->has_entities) refuse(l, "%.200s declares XML entities, which are not read", name);
    if (XML_GetErrorCode(w->parser) == XML_ERROR_NO_MEMORY) require(l, ADJ_ERROR_MEMORY);
    if (!parsed && !w->is_whole)
        refuse(l, "%.200s is %s at line %lu: %s", name, piece.size ? "invalid XML" : "cut off",
               (unsigned long)XML_GetCurrentLineNumber(w->parser),
               XML_ErrorString(XML_GetErrorCode(w->parser)));
    return parsed;
}

void read_xml(loader *l, const archive *a, int64_t member, element_visitor *visit, void *context,
              float progress) {
    zip_file_t *file = open_member(l, a, member);
    char *room = allocate_temporary(l, STEP_BYTES, 1);
    walk w = {l, .visit = visit, .context = context};
    start_walk(&w, NULL);
    zip_stat_t facts = {.name = ""};
    zip_stat_index(a->zip, (zip_uint64_t)member, 0, &facts);
    float share = fmaxf(progress - l->progress, 0);
    size_t got;
    do {
        got = read_member(l, file, room, STEP_BYTES);
        l->progress = fminf(l->progress + share * (float)got / ((float)facts.size + 1), 0.5f);
    } while (parse_piece(&w, facts.name, (span){room, got}) && got);
    end_walk(&w);
    arena_drop(&l->temporary, room);
    arena_drop(&l->temporary, file);
}

void read_xml_text(loader *l, span text, element_visitor *visit,
                   void (*visit_text)(void *context, const char *text, int size), void *context) {
    walk w = {l, .visit = visit, .visit_text = visit_text, .context = context};
    start_walk(&w, "UTF-8");
    span piece = {text.data, 0};
    do {
        stop_if_cancelled(l);
        piece.data += piece.size;
        text.size -= piece.size;
        piece.size = text.size < STEP_BYTES ? text.size : STEP_BYTES;
    } while (parse_piece(&w, "it", piece) && piece.size);
    end_walk(&w);
}
