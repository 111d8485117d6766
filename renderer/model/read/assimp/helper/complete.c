/* PLY and OFF files say how much they hold, so a cut can be found before Assimp meets it. */
#include "tidy.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ELEMENTS = 32, MAX_PROPERTIES = 256 };

typedef struct ply_property {
    size_t count_bytes, value_bytes; /* count_bytes is 0 unless it is a list */
} ply_property;

typedef struct ply_element {
    char name[32];
    size_t count, property_count;
    ply_property properties[MAX_PROPERTIES];
} ply_element;

typedef struct body {
    const char *at, *end;
    bool binary, big_endian;
} body;

static size_t bytes_of_type(const char *name) {
    if (is_one_of(name, "char uchar int8 uint8")) return 1;
    if (is_one_of(name, "short ushort int16 uint16")) return 2;
    if (is_one_of(name, "int uint int32 uint32 float float32")) return 4;
    return is_one_of(name, "double float64") ? 8 : 0;
}

/* Steps over one value, and gives it if it is a count. */
static bool take(body *b, size_t size, size_t *value) {
    if (!b->binary) {
        while (b->at < b->end && (unsigned char)*b->at <= ' ') b->at++;
        if (b->at == b->end) return false;
        if (value) *value = strtoull(b->at, NULL, 10);
        while (b->at < b->end && (unsigned char)*b->at > ' ') b->at++;
        return true;
    }
    if ((size_t)(b->end - b->at) < size) return false;
    for (size_t i = 0; value && i < size; i++)
        *value = (i ? *value << 8 : 0) | (uint8_t)b->at[b->big_endian ? i : size - 1 - i];
    b->at += size;
    return true;
}

static bool walk_element(body *b, const ply_element *e, adj_error *f) {
    for (size_t i = 0; i < e->count && e->property_count; i++) {
        for (const ply_property *p = e->properties; p < e->properties + e->property_count; p++) {
            size_t values = 1;
            bool whole = !p->count_bytes || take(b, p->count_bytes, &values);
            for (; whole && values; values--) whole = take(b, p->value_bytes, NULL);
            if (!whole)
                return fail(f,
                            "the file is cut off or unlike its header: it holds %zu of the %zu "
                            "'%s' elements",
                            i, e->count, e->name);
        }
    }
    return true;
}

static bool read_header_line(const char *line, ply_element *elements, size_t *count, adj_error *f) {
    char text[256], words[4][32] = {""};
    snprintf(text, sizeof text, "%.*s", (int)strcspn(line, "\n"), line);
    if (sscanf(text, "%31s %31s %31s %31s", words[0], words[1], words[2], words[3]) < 2)
        return true;
    if (!isalpha((unsigned char)words[0][0]))
        return fail(f, "its header has a line that cannot be read: '%.60s'", text);
    if (!strcmp(words[0], "element")) {
        if (*count == MAX_ELEMENTS)
            return fail(f, "its header has over %d kinds of element", MAX_ELEMENTS);
        ply_element *e = &elements[(*count)++];
        memcpy(e->name, words[1], sizeof e->name);
        e->count = strtoull(words[2], NULL, 10);
    } else if (!strcmp(words[0], "property")) {
        bool list = !strcmp(words[1], "list");
        ply_property p = {list ? bytes_of_type(words[2]) : 0, bytes_of_type(words[list ? 3 : 1])};
        if (!*count || !p.value_bytes || (list && !p.count_bytes) ||
            elements[*count - 1].property_count == MAX_PROPERTIES)
            return fail(f, "its header has a property that cannot be read: '%.60s'", text);
        elements[*count - 1].properties[elements[*count - 1].property_count++] = p;
    }
    return true;
}

static bool check_ply(bytes file, adj_error *f) {
    if (strncmp(file.data, "ply\n", 4) != 0)
        return fail(f, "it is not PLY: it does not start with 'ply'");
    const char *last = strstr(file.data, "\nend_header");
    const char *start = last ? strchr(last + 1, '\n') : NULL;
    if (!start) return fail(f, "the file is cut off inside its header: there is no 'end_header'");
    ply_element *elements = calloc(MAX_ELEMENTS, sizeof *elements);
    if (!elements) return fail(f, "out of memory");
    body b = {.at = start + 1, .end = file.data + file.size};
    size_t count = 0;
    bool whole = true;
    for (const char *line = file.data; whole && line < last; line += strcspn(line, "\n") + 1) {
        b.binary |= !strncmp(line, "format binary", 13);
        b.big_endian |= !strncmp(line, "format binary_big", 17);
        whole = read_header_line(line, elements, &count, f);
    }
    for (size_t i = 0; whole && i < count; i++) whole = walk_element(&b, &elements[i], f);
    free(elements);
    return whole;
}

/* After its counts, an OFF file has a line for each vertex and each face. */
static bool check_off(bytes file, adj_error *f) {
    body b = {.at = file.data, .end = file.data + file.size};
    size_t keyword = strcspn(file.data, " \n"), vertices = 0, faces = 0, lines = 0, corners = 0;
    if (keyword >= 3 && !strncmp(file.data + keyword - 3, "OFF", 3)) b.at += keyword;
    if (!take(&b, 0, &vertices) || !take(&b, 0, &faces) || !take(&b, 0, NULL))
        return fail(f, "the file is cut off inside its header");
    const char *last = b.at;
    for (const char *c = b.at; c + 1 < b.end; c++) {
        lines += *c == '\n';
        if (*c == '\n') last = c;
    }
    b.at = last;
    bool whole =
        vertices <= lines && faces <= lines - vertices && (!faces || take(&b, 0, &corners));
    for (; whole && corners && vertices + faces == lines; corners--) whole = take(&b, 0, NULL);
    return whole ||
           fail(f,
                "the file is cut off: its header counts %zu vertices and %zu faces, in %zu lines",
                vertices, faces, lines);
}

bool check_complete(const char *extension, bytes tidied, adj_error *f) {
    if (is_one_of(extension, "ply")) return check_ply(tidied, f);
    return !is_one_of(extension, "off") || check_off(tidied, f);
}
