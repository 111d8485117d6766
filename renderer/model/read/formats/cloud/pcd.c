/* The Point Cloud Library's PCD: a header of keywords, and then rows as text, as binary, or
 * compressed. */
#include "model/read/formats/readers.h"
#include "model/read/shared/table/mesh.h"

enum { MOST_FIELDS = 128 };

typedef struct header {
    span names[MOST_FIELDS], types[MOST_FIELDS], encoding;
    double sizes[MOST_FIELDS], counts[MOST_FIELDS], width, height, points;
    size_t field_count;
} header;

static size_t take_words(line *n, span out[MOST_FIELDS]) {
    size_t count = 0;
    while (count < MOST_FIELDS && has_more(n)) out[count++] = next_token(n);
    return count;
}

static void read_header(loader *l, span *body, header *h) {
    h->height = 1;
    h->points = -1;
    for (size_t i = 0; i < MOST_FIELDS; i++) {
        h->sizes[i] = 4;
        h->counts[i] = 1;
        h->types[i] = (span){"F", 1};
    }
    for (line n = {0}; !h->encoding.size;) {
        if (!next_line(body, &n)) refuse(l, "the file is cut off inside its header, or is not PCD");
        span keyword = next_token(&n);
        if (token_is(keyword, "FIELDS COLUMNS")) h->field_count = take_words(&n, h->names);
        if (token_is(keyword, "TYPE")) take_words(&n, h->types);
        if (token_is(keyword, "SIZE")) scan_numbers(&n, h->sizes, MOST_FIELDS);
        if (token_is(keyword, "COUNT")) scan_numbers(&n, h->counts, MOST_FIELDS);
        if (token_is(keyword, "WIDTH")) scan_number(&n, &h->width);
        if (token_is(keyword, "HEIGHT")) scan_number(&n, &h->height);
        if (token_is(keyword, "POINTS")) scan_number(&n, &h->points);
        if (token_is(keyword, "DATA")) h->encoding = next_token(&n);
    }
    if (h->points < 0) h->points = h->width * h->height;
    if (!(h->points >= 0 && h->points < 1e15)) refuse(l, "its number of points is impossible");
}

static number_type type_of(loader *l, span letter, double size) {
    int doublings = size == 1 ? 0 : size == 2 ? 1 : size == 4 ? 2 : size == 8 ? 3 : -1;
    if (token_is(letter, "F") && doublings >= 2) return doublings == 2 ? FLOAT32 : FLOAT64;
    if (!token_is(letter, "I U") || doublings < 0)
        refuse(l, "a field has the unknown type '%.*s' of %g bytes", (int)(letter.size % 16),
               letter.data, size);
    return (number_type)(INT8 + 2 * doublings + token_is(letter, "U"));
}

/* Returns the bytes of a row. A colour is four bytes, whatever type it is said to have. */
static size_t describe_columns(loader *l, const header *h, table *t) {
    static const char *const names[ROLES] = {[ROLE_X] = "x",
                                             "y",
                                             "z",
                                             [ROLE_NX] = "normal_x nx",
                                             "normal_y ny",
                                             "normal_z nz",
                                             [ROLE_RED] = "r red",
                                             "g green",
                                             "b blue",
                                             [ROLE_INTENSITY] = "intensity i"};
    size_t stride = 0;
    for (size_t i = 0; i < h->field_count; i++) {
        number_type type = type_of(l, h->types[i], h->sizes[i]);
        if (!(h->counts[i] >= 0 && h->counts[i] <= (double)(MAX_COLUMNS - t->column_count)))
            refuse(l, "its points have more than the limit of %d numbers each", MAX_COLUMNS);
        role meaning =
            token_is(h->names[i], "rgb rgba") && h->sizes[i] == 4 ? ROLE_PACKED_COLOUR : UNUSED;
        for (size_t k = 0; k < COUNT_OF(names); k++)
            if (names[k] && token_is(h->names[i], names[k])) meaning = (role)k;
        if (meaning == ROLE_PACKED_COLOUR && t->encoding != TEXT) type = UINT32;
        for (size_t k = 0; k < (size_t)h->counts[i]; k++)
            add_columns(t, k ? UNUSED : meaning, 1, type);
        stride += (size_t)h->counts[i] * (size_t)h->sizes[i];
    }
    t->needed_columns = t->column_count;
    return stride;
}

/* LZF: a byte under 32 counts literals. Any other starts a length and a distance back. */
static bool decode_lzf(span in, uint8_t *out, size_t size) {
    const uint8_t *at = (const uint8_t *)in.data, *end = at + in.size;
    size_t done = 0;
    while (end - at >= 2) {
        size_t code = *at++, length = code < 32 ? code + 1 : (code >> 5) + 2;
        if (code >> 5 == 7) length += *at++;
        if (length > size - done || (size_t)(end - at) < (code < 32 ? length : 1)) return false;
        size_t back = code < 32 ? 0 : ((code & 31) << 8 | *at++) + 1;
        if (back > done) return false;
        for (; length; length--, done++) out[done] = back ? out[done - back] : *at++;
    }
    return done == size;
}

/* Each field comes for all the points before the next does. */
static bytes decompress(loader *l, const header *h, span body, size_t count, size_t stride) {
    uint32_t sizes[2] = {UINT32_MAX, 0};
    if (body.size >= sizeof sizes) memcpy(sizes, body.data, sizeof sizes);
    if (body.size < sizeof sizes || sizes[0] > body.size - sizeof sizes)
        refuse(l, "the file is cut off inside its compressed data");
    if (!stride || sizes[1] / stride != count || sizes[1] % stride)
        refuse(l, "its compressed data is not of its points' size");
    uint8_t *fields = allocate_temporary(l, count, stride);
    if (!decode_lzf((span){body.data + sizeof sizes, sizes[0]}, fields, sizes[1]))
        refuse(l, "its compressed data is damaged");
    bytes rows = {allocate_temporary(l, count, stride), count * stride};
    for (size_t i = 0, offset = 0; i < h->field_count; i++) {
        size_t size = (size_t)h->counts[i] * (size_t)h->sizes[i];
        for (size_t point = 0; point < count; point++)
            memcpy(rows.data + point * stride + offset, fields + offset * count + point * size,
                   size);
        offset += size;
    }
    arena_drop(&l->temporary, fields);
    return rows;
}

/* A depth camera's cloud has a row for every pixel, with NaN where it saw nothing. */
static void drop_missed_points(adj_mesh_desc *g) {
    vec3 *positions = (vec3 *)g->positions, *normals = (vec3 *)g->normals;
    uint32_t *colours = (uint32_t *)(void *)g->srgb_colours, kept = 0;
    for (uint32_t i = 0; i < g->vertex_count; i++) {
        if (!glm_vec3_isvalid(positions[i])) continue;
        glm_vec3_copy(positions[i], positions[kept]);
        if (normals) glm_vec3_copy(normals[i], normals[kept]);
        if (colours) colours[kept] = colours[i];
        kept++;
    }
    if (kept) g->vertex_count = kept;
}

/* Old Macs end lines with CR alone. Binary rows must be left as they are. */
static void even_out_header(bytes file) {
    const char *first_end = file.data + strcspn(file.data, "\r\n");
    if (*first_end != '\r' || first_end[1] == '\n') return;
    for (char *start = file.data, *end; (end = strchr(start, '\r')); start = end + 1) {
        *end = '\n';
        if (!strncasecmp(start, "DATA", 4)) return;
    }
}

void read_pcd(loader *l, bytes file) {
    file = as_unwrapped_text(l, file);
    even_out_header(file);
    span body = {file.data, file.size};
    header *h = allocate_temporary(l, 1, sizeof *h);
    read_header(l, &body, h);
    if (!token_is(h->encoding, "ascii binary binary_compressed"))
        refuse(l, "its DATA is of an unknown kind");
    table *points = allocate_temporary(l, 1, sizeof *points);
    *points = (table){"point", token_is(h->encoding, "ascii") ? TEXT : LITTLE_ENDIAN_BYTES,
                      .row_count = (size_t)fmin(h->points, MAX_PART_CORNERS + 1.0)};
    if (points->encoding == TEXT) even_out_lines(file);
    size_t stride = describe_columns(l, h, points);
    if (token_is(h->encoding, "binary_compressed")) {
        file = decompress(l, h, body, points->row_count, stride);
        body = (span){file.data, file.size};
    }
    find_rows(l, points, file.data, &body);
    add_tables(l, &(mesh_tables){.vertices = points}, file);
    if (l->scene->parts) drop_missed_points(&l->scene->parts->geometry);
    l->scene->facts.format = "PCD";
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
