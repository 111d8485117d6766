/* Geomview's OFF, as text: [ST][C][N]OFF, three counts, vertices, and faces that may be coloured.
 */
#include "readers.h"
#include "table/mesh.h"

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
    *faces =
        (table){"face", .row_count = take_count(l, &body, &n),
                .columns = {{INT32, INT32, ROLE_INDICES}}, .column_count = 1, .needed_columns = 1};
    add_columns(vertices, ROLE_X, 3, FLOAT64);
    if (normals) add_columns(vertices, ROLE_NX, 3, FLOAT64);
    if (colours || !uvs) add_columns(vertices, ROLE_RED, 3, FLOAT64);
    add_columns(faces, ROLE_RED, 3, FLOAT64);
    find_rows(l, vertices, file.data, &body);
    find_rows(l, faces, file.data, &body);
    add_tables(l, &(mesh_tables){vertices, .faces = faces}, file);
    l->scene->facts.format = "OFF";
}
