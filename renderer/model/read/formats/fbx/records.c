#include "records.h"

#include "model/read/shared/containers.h"
#include "model/read/shared/text/scan.h"

#include <stdlib.h>
#include <zlib.h>

enum {
    VERSION_AT = 23,
    FIRST_RECORD_AT = 27,
    FIRST_VERSION = 7000,
    FIRST_WIDE_VERSION = 7500,
    MAX_DEPTH = 64
};
enum { MOST_DEFLATION = 1032 }; /* zlib's own bound */

typedef struct parser {
    loader *loader;
    const char *start, *at, *end;
    size_t word_bytes; /* of a binary record's sizes */
    list values;       /* of the text record that is being read */
} parser;

const fbx_record *child_named(const fbx_record *r, const char *name) {
    const fbx_record *child = r ? r->first_child : NULL;
    while (child && !span_is(child->name, name)) child = child->next;
    return child;
}

value value_at(const fbx_record *r, size_t index) {
    return r && index < r->value_count ? r->values[index] : (value){NUMBER, .data = {"", 0}};
}

span string_in(const fbx_record *r, const char *child) {
    return value_at(child_named(r, child), 0).data;
}

/* 0 for a type that is not a number's. */
static size_t bytes_of_type(char type) {
    return !type                       ? 0
           : strchr("dl", type | 0x20) ? 8
           : strchr("fi", type | 0x20) ? 4
           : (type | 0x20) == 'y'      ? 2
           : strchr("bc", type | 0x20) ? 1
                                       : 0;
}

static value decode_number(char type, const char *at) {
    union {
        double real;
        float single;
        int64_t wide;
        int32_t usual;
        int16_t narrow;
    } in = {0};
    memcpy(&in, at, bytes_of_type(type));
    type |= 0x20;
    int64_t whole = type == 'l' ? in.wide : type == 'y' ? in.narrow : in.usual;
    double number = type == 'd' ? in.real : type == 'f' ? in.single : (double)whole;
    return (value){NUMBER, isfinite(number) ? number : 0, whole, .data = {"", 0}};
}

number_list numbers_in(loader *l, const fbx_record *r, const char *child) {
    value array = value_at(child_named(r, child), 0);
    if (array.kind == TEXT_ARRAY) return read_number_list(l, array.data);
    if (array.kind != BINARY_ARRAY || !array.count) return (number_list){0};
    size_t size = bytes_of_type(array.element);
    if ((uint64_t)array.count * size >
        (uint64_t)array.data.size * (array.is_deflated ? MOST_DEFLATION : 1))
        refuse(l, "its array of %s is damaged: it has too few bytes for %u numbers", child,
               array.count);
    double *values = allocate_temporary(l, array.count, sizeof *values);
    uLongf inflated = (uLongf)(array.count * size);
    int status = array.is_deflated
                     ? uncompress((Bytef *)values, &inflated, (const Bytef *)array.data.data,
                                  (uLong)array.data.size)
                     : Z_OK;
    if (status == Z_MEM_ERROR) require(l, ADJ_ERROR_MEMORY);
    if (status != Z_OK || inflated != array.count * size)
        refuse(l, "its array of %s is damaged", child);
    /* From the last, so that they can widen in place. */
    const char *packed = array.is_deflated ? (const char *)values : array.data.data;
    for (size_t i = array.count; i--;)
        values[i] = decode_number(array.element, packed + i * size).number;
    return (number_list){values, array.count};
}

static const char *take_bytes(parser *p, uint64_t size) {
    if (size > (uint64_t)(p->end - p->at))
        refuse(p->loader, "the file is cut off or damaged at byte %zu", (size_t)(p->at - p->start));
    p->at += size;
    return p->at - size;
}

static uint64_t take_word(parser *p, size_t size) {
    uint64_t word = 0;
    memcpy(&word, take_bytes(p, size), size);
    return word;
}

static span take_span(parser *p, size_t length_bytes) {
    uint64_t size = take_word(p, length_bytes);
    return (span){take_bytes(p, size), (size_t)size};
}

static value take_binary_value(parser *p) {
    char type = *take_bytes(p, 1);
    if (type == 'S' || type == 'R') return (value){STRING, .data = take_span(p, 4)};
    if (!bytes_of_type(type))
        refuse(p->loader, "it is damaged at byte %zu: a value has an unknown type",
               (size_t)(p->at - p->start));
    if (type < 'a') return decode_number(type, take_bytes(p, bytes_of_type(type)));
    value array = {BINARY_ARRAY, .element = type, .count = (uint32_t)take_word(p, 4)};
    array.is_deflated = take_word(p, 4) != 0;
    array.data = take_span(p, 4);
    return array;
}

static void check_depth(const parser *p, int depth) {
    if (depth > MAX_DEPTH)
        refuse(p->loader, "its records are nested deeper than the limit of %d", MAX_DEPTH);
}

/* A record starts with where it ends. One that is all zeros ends a list. */
static fbx_record *take_binary_records(parser *p, const char *end, int depth) {
    fbx_record *first = NULL, **link = &first;
    check_depth(p, depth);
    while (p->at < end || !depth) {
        uint64_t ends_at = take_word(p, p->word_bytes), count = take_word(p, p->word_bytes);
        take_word(p, p->word_bytes);
        span name = take_span(p, 1);
        if (!ends_at) break;
        if (ends_at > (uint64_t)(p->end - p->start) || ends_at < (uint64_t)(p->at - p->start) ||
            count > (uint64_t)(p->end - p->at))
            take_bytes(p, UINT64_MAX);
        fbx_record *r = *link =
            allocate_temporary(p->loader, 1, sizeof *r + (size_t)count * sizeof(value));
        value *values = (value *)(void *)(r + 1);
        for (size_t i = 0; i < count; i++) values[i] = take_binary_value(p);
        *r = (fbx_record){name, values, (size_t)count,
                          .first_child = take_binary_records(p, p->start + ends_at, depth + 1)};
        if (p->at > p->start + ends_at) take_bytes(p, UINT64_MAX);
        p->at = p->start + ends_at;
        link = &r->next;
    }
    return first;
}

/* Returns the next character that means anything, or 0 at the end. */
static char peek(parser *p) {
    for (; p->at < p->end; p->at++) {
        if (*p->at == ';') p->at += strcspn(p->at, "\r\n");
        if (p->at == p->end) break;
        if (!is_blank(*p->at) && *p->at != ',') return *p->at;
    }
    return 0;
}

static span take_through(parser *p, char closer) {
    const char *found = memchr(p->at, closer, (size_t)(p->end - p->at));
    if (!found) refuse(p->loader, "the file is cut off at line %zu", line_number(p->start, p->at));
    span inside = {p->at, (size_t)(found - p->at)};
    p->at = found + 1;
    return inside;
}

static size_t word_length(const parser *p) { return strcspn(p->at, " \t\r\n,{}\":;"); }

/* An array is *COUNT { a: NUMBERS }. */
static value take_text_value(parser *p) {
    const char *start = p->at++;
    if (*start == '"') return (value){STRING, .data = take_through(p, '"')};
    if (*start == '*') {
        span inside = take_through(p, '}');
        const char *colon = memchr(inside.data, ':', inside.size), *end = inside.data + inside.size;
        return (value){TEXT_ARRAY, .data = colon ? (span){colon + 1, (size_t)(end - colon - 1)}
                                                 : (span){end, 0}};
    }
    p->at += word_length(p);
    value v = {NUMBER, .whole = strtoll(start, NULL, 10), .data = {"", 0}};
    if (!scan_number(&(line){start, start, p->at, true}, &v.number) || !isfinite(v.number))
        v.number = 0;
    /* A character is written bare, where the binary form has its code. */
    if (p->at == start + 1 && *start >= 'A' && *start <= 'Z') v.number = *start;
    return v;
}

static fbx_record *take_text_records(parser *p, int depth) {
    fbx_record *first = NULL, **link = &first;
    check_depth(p, depth);
    for (char next; (next = peek(p)) && next != '}';) {
        span name = {p->at, word_length(p)};
        if (name.data[name.size] != ':')
            refuse(p->loader, "it is not FBX, or is cut off or damaged at line %zu",
                   line_number(p->start, p->at));
        p->at += name.size + 1;
        for (p->values.count = 0;
             (next = peek(p)) && next != '{' && next != '}' && p->at[word_length(p)] != ':';) {
            value taken = take_text_value(p);
            *(value *)append(p->loader, &p->values, sizeof taken) = taken;
        }
        size_t size = p->values.count * sizeof(value);
        fbx_record *r = *link = allocate_temporary(p->loader, 1, sizeof *r + size);
        *r = (fbx_record){name, copy_of(r + 1, p->values.items, size),
                          .value_count = p->values.count};
        link = &r->next;
        if (next != '{') continue;
        p->at++;
        r->first_child = take_text_records(p, depth + 1);
        take_through(p, '}');
    }
    return first;
}

static void check_version(loader *l, double version) {
    if (version > 0 && version < FIRST_VERSION)
        refuse(l,
               "it is FBX %d, which is not read; export FBX 2011 or later, or glTF, in its place",
               (int)version / 1000);
}

const fbx_record *read_records(loader *l, bytes file, bool *is_text) {
    *is_text = strncmp(file.data, "Kaydara FBX Binary", 18) != 0;
    if (*is_text) file = as_unwrapped_text(l, file);
    parser p = {l, file.data, file.data, .end = file.data + file.size};
    fbx_record *root = allocate_temporary(l, 1, sizeof *root);
    if (*is_text) {
        const char *stated = strstr(file.data, "FBXVersion:");
        check_version(l, stated ? strtod(stated + strlen("FBXVersion:"), NULL) : 0);
        root->first_child = take_text_records(&p, 0);
        return root;
    }
    take_bytes(&p, VERSION_AT);
    uint64_t version = take_word(&p, FIRST_RECORD_AT - VERSION_AT);
    check_version(l, (double)version);
    p.word_bytes = version < FIRST_WIDE_VERSION ? 4 : 8;
    root->first_child = take_binary_records(&p, p.end, 0);
    return root;
}
