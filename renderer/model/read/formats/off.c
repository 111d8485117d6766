/* Geomview's OFF, as text: [ST][C][N]OFF, three counts, vertices, and faces that may be coloured.
 */
#include "model/read/shared/table/mesh.h"
#include "readers.h"

static bool take_prefix(line *n, const char *prefix) {
    bool found = !strncasecmp(n->at, prefix, strlen(prefix));
    if (found) n->at += strlen(prefix);
    return found;
}

/* They may follow the keyword with no space, as in ModelNet, or be on lines of their own. */
static size_t take_count(loader *l, span *body, line *n) {
    double count;
    if (!has_more(n) && !next_line(body, n)) refuse(l, "the file is cut off inside its header");
    if (!scan_number(n, &count) || !(count >= 0 && count < 1e15))
        refuse(l, "its header is not that of a text OFF file in three dimensions");
    return (size_t)count;
}

static size_t count_lines(span text, size_t most) {
    size_t count = 0;
    for (line n; count < most && next_line(&text, &n);) count++;
    return count;
}

/* The vertices are one run of numbers, which may be broken into lines anywhere. */
static void put_vertices_on_lines(span body, size_t vertex_count, size_t face_count, size_t width) {
    span ahead = body;
    line n = {0};
    double unused[6];
    if (!next_line(&ahead, &n)) return;
    bool is_short = scan_numbers(&n, unused, width) < width;
    if (!is_short && (!has_more(&n) ||
                      count_lines(body, vertex_count + face_count) == vertex_count + face_count))
        return;
    bool in_comment = false;
    char *c = (char *)body.data;
    for (size_t taken = 0; c < body.data + body.size && taken < width * vertex_count; c++) {
        in_comment = *c == '#' || (in_comment && *c != '\n');
        bool ends_number = c > body.data && !is_blank(c[-1]) && is_blank(*c);
        if (is_blank(*c) || in_comment) *c = ends_number && ++taken % width == 0 ? '\n' : ' ';
    }
}

void read_off(loader *l, bytes file) {
    file = as_unwrapped_text(l, file);
    even_out_lines(file);
    span body = {file.data, file.size};
    line n = {0};
    if (!next_line(&body, &n)) refuse(l, "the file is cut off inside its header");
    bool uvs = take_prefix(&n, "ST"), normals = take_prefix(&n, "N"),
         colours = take_prefix(&n, "C");
    normals |= take_prefix(&n, "N");
    bool counts_dimensions = take_prefix(&n, "nOFF");
    take_prefix(&n, "OFF");
    if (counts_dimensions && take_count(l, &body, &n) != 3)
        refuse(l, "it is not in three dimensions");

    table *vertices = allocate_temporary(l, 2, sizeof *vertices), *faces = vertices + 1;
    *vertices = (table){"vertex", .row_count = take_count(l, &body, &n), .needed_columns = 3};
    *faces = (table){"face", .row_count = take_count(l, &body, &n),
                     .columns = {{INT32, INT32, .role = ROLE_INDICES}}, .column_count = 1,
                     .needed_columns = 1};
    add_columns(vertices, ROLE_X, 3, FLOAT64);
    if (normals) add_columns(vertices, ROLE_NX, 3, FLOAT64);
    if (colours || !uvs) add_columns(vertices, ROLE_RED, 3, FLOAT64);
    add_columns(faces, ROLE_RED, 3, FLOAT64);
    if (!colours && !uvs)
        put_vertices_on_lines(body, vertices->row_count, faces->row_count, normals ? 6 : 3);
    find_rows(l, vertices, file.data, &body);
    find_rows(l, faces, file.data, &body);
    add_tables(l, &(mesh_tables){vertices, .faces = faces}, file);
    l->scene->facts.format = "OFF";
}
