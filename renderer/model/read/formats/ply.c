/* PLY (Greg Turk, 1994), with the names that MeshLab, Blender, scanners and splat trainers use. */
#include "model/read/shared/companions.h"
#include "model/read/shared/containers.h"
#include "model/read/shared/table/mesh.h"
#include "readers.h"
#include "splats/ply_splats.h"

enum { MAX_ELEMENTS = 32 };

typedef struct header {
    table *elements;
    size_t element_count;
    encoding encoding;
    bool has_format, antialiased;
    list textures;
} header;

static number_type type_named(span name) {
    static const char *const names[] = {"",
                                        "char int8",
                                        "uchar uint8 byte",
                                        "short int16",
                                        "ushort uint16",
                                        "int int32",
                                        "uint uint32",
                                        "long int64",
                                        "ulong uint64",
                                        "float float32",
                                        "double float64"};
    for (number_type type = INT8; type <= FLOAT64; type++)
        if (token_is(name, names[type])) return type;
    return NO_TYPE;
}

static role role_named(span name, bool is_list) {
    static const char *const names[ROLES] = {"",
                                             "x",
                                             "y",
                                             "z",
                                             "nx normal_x",
                                             "ny normal_y",
                                             "nz normal_z",
                                             "s u texture_u texture_s tx",
                                             "t v texture_v texture_t ty",
                                             "red r diffuse_red",
                                             "green g diffuse_green",
                                             "blue b diffuse_blue",
                                             "f_dc_0",
                                             "f_dc_1",
                                             "f_dc_2",
                                             "vertex1",
                                             "vertex2",
                                             "texnumber",
                                             "intensity scalar_intensity",
                                             "",
                                             "vertex_indices vertex_index vertex_ids",
                                             "texcoord texcoords"};
    for (role r = ROLE_X; r < ROLES; r++)
        if (is_list == (r >= ROLE_INDICES) && token_is(name, names[r])) return r;
    return UNUSED;
}

static bool read_property(header *h, line *n) {
    table *t = h->element_count ? &h->elements[h->element_count - 1] : NULL;
    span type = next_token(n);
    bool is_list = token_is(type, "list");
    column c = {.count_type = is_list ? type_named(next_token(n)) : NO_TYPE};
    c.type = type_named(is_list ? next_token(n) : type);
    c.name = next_token(n);
    c.role = role_named(c.name, is_list);
    if (!t || !c.type || (is_list && !c.count_type) || t->column_count == MAX_COLUMNS) return false;
    if (column_for(t, c.role)) c.role = UNUSED;
    t->columns[t->column_count++] = c;
    if (h->encoding != TEXT || c.role) t->needed_columns = t->column_count;
    return true;
}

static bool read_element(header *h, line *n) {
    span name = next_token(n);
    double count;
    if (h->element_count == MAX_ELEMENTS || !scan_number(n, &count) ||
        !(count >= 0 && count < 1e15))
        return false;
    table *t = &h->elements[h->element_count++];
    snprintf(t->name, sizeof t->name, "%.*s", (int)(name.size < 31 ? name.size : 31), name.data);
    t->row_count = (size_t)count;
    t->encoding = h->encoding;
    return true;
}

static bool read_statement(loader *l, header *h, line n) {
    span keyword = next_token(&n);
    if (token_is(keyword, "property")) return read_property(h, &n);
    if (token_is(keyword, "element")) return h->has_format && read_element(h, &n);
    span word = next_token(&n);
    if (token_is(keyword, "format")) {
        h->encoding = token_is(word, "ascii")               ? TEXT
                      : token_is(word, "binary_big_endian") ? BIG_ENDIAN_BYTES
                                                            : LITTLE_ENDIAN_BYTES;
        return h->has_format = token_is(word, "ascii binary_big_endian binary_little_endian");
    }
    char name[PATH_SIZE];
    if (token_is(keyword, "comment") && token_is(word, "TextureFile")) {
        image *texture = find_texture(l, rest_of_line(n, name, sizeof name));
        *(image **)append(l, &h->textures, sizeof(image *)) = texture;
    }
    if (token_is(keyword, "comment") && token_is(word, "SplatRenderMode: antialiased antialiased:"))
        h->antialiased = token_is(next_token(&n), "mip 1 true");
    return (unsigned)((keyword.data[0] | 0x20) - 'a') <
           26; /* some writers add notes of their own */
}

/* Binary data may start with any byte, so the header's last line ends just as its first does. */
static span split_header(loader *l, bytes file, bytes *header_text) {
    const char *first = file.data + strspn(file.data, " \t\r\n"), *last = first,
               *end = file.data + file.size;
    if (strncasecmp(first, "ply", 3) != 0) refuse(l, "it is not PLY: it does not start with 'ply'");
    bool starts_line = false;
    for (; last < end && !(starts_line && !strncasecmp(last, "end_header", 10)); last++)
        starts_line = *last == '\n' || *last == '\r' || (starts_line && is_blank(*last));
    if (last == end) refuse(l, "the file is cut off inside its header: there is no 'end_header'");
    size_t size = (size_t)(last - file.data);
    *header_text = (bytes){copy_of(allocate_temporary(l, size + 1, 1), file.data, size), size};
    for (char *c = header_text->data; (c = strstr(c, "\xc2\xa0"));) c[0] = c[1] = ' ';
    even_out_lines(*header_text);
    first += 3 + strspn(first + 3, " \t");
    last += 10 + strspn(last + 10, " \t");
    bool returns_only = first[0] == '\r' && first[1] != '\n';
    last += last[0] == '\r' && last[1] == '\n' && !returns_only ? 2 : last < end;
    return (span){last, (size_t)(end - last)};
}

void read_ply(loader *l, bytes file) {
    if (!strncmp(file.data, "\xef\xbb\xbf", 3)) memset(file.data, ' ', 3);
    file = as_unwrapped_text(l, file);
    header h = {.elements = allocate_temporary(l, MAX_ELEMENTS, sizeof(table))};
    bytes text;
    span body = split_header(l, file, &text), rest = {text.data, text.size};
    char shown[61];
    for (line n = {0}; next_line(&rest, &n);)
        if (!read_statement(l, &h, n))
            refuse(l, "its header has a line that cannot be read: '%s'",
                   rest_of_line(n, shown, sizeof shown));
    if (h.encoding == TEXT) even_out_lines(file);

    mesh_tables tables = {.textures = h.textures.items,
                          .texture_count = (uint32_t)h.textures.count};
    splat_tables splats = {.antialiased = h.antialiased};
    for (table *t = h.elements; t < h.elements + h.element_count; t++) {
        find_rows(l, t, file.data, &body);
        if (is_one_of(t->name, "chunk")) splats.chunks = t;
        if (is_one_of(t->name, "sh")) splats.harmonics = t;
        if (is_one_of(t->name, "vertex vertices") && !tables.vertices) tables.vertices = t;
        bool edges = is_one_of(t->name, "edge") && !tables.faces && column_for(t, ROLE_ENDS);
        if (t->row_count && (edges || is_one_of(t->name, "face faces tristrips"))) tables.faces = t;
    }
    if (!tables.vertices)
        refuse(l, "it holds no triangles, lines or points: it has no 'vertex' element");
    tables.strips = tables.faces && is_one_of(tables.faces->name, "tristrips");
    splats.vertices = tables.vertices;
    if (tables.faces || !add_splat_tables(l, splats, file)) add_tables(l, &tables, file);
    l->scene->facts.format = "PLY";
}
