/* STL, binary and text. Its stored normals are often wrong, so triangles are shaded flat. */
#include "model/read/shared/containers.h"
#include "model/read/shared/soup/parts.h"
#include "model/read/shared/weld.h"
#include "readers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT_AT = 80, HEADER_BYTES = 84, RECORD_BYTES = 50, NORMAL_BYTES = 12, CORNERS_BYTES = 36 };
enum { DEFAULT_GREY = 196 }; /* the default material's, in sRGB */

typedef struct words {
    const char *at, *end;
    const char *word;
    size_t length, line;
} words;

static bool is_space(char c) { return (unsigned char)c <= ' '; }

static bool next_word(words *w) {
    for (; w->at < w->end && is_space(*w->at); w->at++)
        w->line += *w->at == '\n' || (*w->at == '\r' && w->at[1] != '\n');
    for (w->word = w->at; w->at < w->end && !is_space(*w->at);) w->at++;
    w->length = (size_t)(w->at - w->word);
    return w->length > 0;
}

static bool word_is(const words *w, const char *keyword) {
    return w->length == strlen(keyword) && !strncasecmp(w->word, keyword, w->length);
}

/* Allows a decimal comma, a comma between numbers, and Fortran's D for an exponent. */
static double next_number(loader *l, words *w) {
    char digits[128] = "", *end = digits;
    if (!next_word(w)) refuse(l, "the file is cut off at line %zu", w->line);
    size_t length = w->length - (w->word[w->length - 1] == ',');
    if (length < sizeof digits)
        for (size_t i = 0; i < length; i++)
            digits[i] = (char)(w->word[i] == ','            ? '.'
                               : (w->word[i] | 0x20) == 'd' ? 'e'
                                                            : w->word[i]);
    double number = strtod(digits, &end);
    if (end == digits || *end)
        refuse(l, "line %zu: expected a number, found '%.*s'", w->line,
               (int)(w->length < 20 ? w->length : 20), w->word);
    return number;
}

/* A solid's name may be any words, keywords included. Some writers put the whole file on a line. */
static void skip_name(words *w) {
    const char *line_end = w->at + strcspn(w->at, "\r\n");
    if (line_end - w->at < 256 && !mentions(w->at, (size_t)(line_end - w->at), "endloop"))
        w->at = line_end;
}

/* Text has more digits than a float: far from the origin, they are kept by moving the part. */
static void take_corners(loader *l, const list *corners, part *p) {
    enum { SAMPLES = 1024 };
    const double(*read)[3] = corners->items;
    double sample[SAMPLES][3];
    size_t taken = corners->count < SAMPLES ? corners->count : SAMPLES;
    for (size_t i = 0; i < taken; i++)
        memcpy(sample[i], read[(uint64_t)i * corners->count / taken], sizeof *sample);
    soup far = {.triangle_count = 0};
    choose_soup_origin(l, &far, (const double(*)[3])sample, taken);
    memcpy(p->centre, far.origin, sizeof p->centre);
    vec3 *positions = allocate_temporary(l, corners->count, sizeof *positions);
    for (size_t i = 0; i < 3 * corners->count; i++)
        positions[i / 3][i % 3] = (float)(read[i / 3][i % 3] - p->centre[i % 3]);
    p->geometry =
        (adj_mesh_desc){.positions = (float *)positions, .vertex_count = (uint32_t)corners->count};
    arena_drop(&l->temporary, read);
}

static void read_text(loader *l, bytes text, part *p) {
    words w = {text.data, text.data + text.size, .line = 1};
    size_t capacity = text.size / (sizeof "vertex 0 0 0" - 1) + 1, in_facet = 0;
    list corners = {allocate_temporary(l, capacity, sizeof(double[3])), .capacity = capacity};
    bool closed = false, ended = false; /* some writers stop at the last facet, with no endsolid */
    while (next_word(&w)) {
        if (word_is(&w, "vertex")) {
            if (in_facet++ == 3)
                refuse(l, "line %zu: a facet has more than three vertices", w.line);
            double *corner = append(l, &corners, sizeof(double[3]));
            for (int k = 0; k < 3; k++) corner[k] = next_number(l, &w);
        } else if (word_is(&w, "endloop") || word_is(&w, "endfacet") || word_is(&w, "facet")) {
            if (in_facet % 3) refuse(l, "line %zu: a facet has fewer than three vertices", w.line);
            in_facet = 0;
            closed = word_is(&w, "endfacet");
            ended = false;
        } else if (word_is(&w, "solid") || word_is(&w, "endsolid") || word_is(&w, "end")) {
            ended = !word_is(&w, "solid");
            closed |= ended;
            skip_name(&w);
        }
    }
    if (!closed || in_facet % 3)
        refuse(l, "the file is cut off: it ends at line %zu, inside a facet", w.line);
    if (!ended) warn(l, "it has no 'endsolid', and so may be cut off");
    take_corners(l, &corners, p);
}

/* Tells a triangle beyond the header's count from padding or a trailing note. */
static bool is_plausible(const char *record) {
    float v[12];
    memcpy(v, record, sizeof v);
    float normal = glm_vec3_norm2(v);
    bool printable = true;
    for (int i = 0; i < RECORD_BYTES; i++)
        printable &= isprint((unsigned char)record[i]) || isspace((unsigned char)record[i]);
    return !printable && (normal == 0 || fabsf(normal - 1) < 0.1f) && !glm_vec3_eqv(v + 3, v + 6);
}

static size_t count_triangles(loader *l, bytes file, size_t stated) {
    size_t body = file.size - HEADER_BYTES, present = body / RECORD_BYTES, count = stated;
    /* A count that is a little too large is a writer's slip; a file that ends mid-triangle, or
     * with most of them missing, has been cut. */
    if (stated > present && (body % RECORD_BYTES || !present || stated > 2 * present + 1000))
        refuse(l, "the file is cut off: its header counts %zu triangles, but it holds %zu", stated,
               present);
    const char *records = file.data + HEADER_BYTES;
    if (stated > present) {
        count = present;
    } else if (stated == 0) { /* all but any padding at the end */
        count = present;
        while (count && !is_plausible(records + (count - 1) * RECORD_BYTES)) count--;
    } else {
        while (count < present && is_plausible(records + count * RECORD_BYTES)) count++;
        if (count > stated && body % RECORD_BYTES == 0) count = present;
    }
    if (count != stated)
        warn(l, "the header counts %zu triangles, but the file holds %zu", stated, count);
    return count;
}

/* A facet's last two bytes may be a colour, with five bits a channel. Magics, which puts COLOR= and
 * a default in the header, has red lowest, and the top bit clear. VisCAM has blue lowest, and the
 * top bit set. Other writers leave the same bytes in every facet. Returns four bytes a corner, or
 * NULL. */
static const uint8_t *read_colours(loader *l, bytes file, size_t count) {
    const uint8_t *usual = NULL,
                  *first = (const uint8_t *)file.data + HEADER_BYTES + RECORD_BYTES - 2;
    for (size_t at = 0; at + 10 <= COUNT_AT; at++)
        if (!memcmp(file.data + at, "COLOR=", 6)) usual = (const uint8_t *)file.data + at + 6;
    bool vary = false, any_own = false;
    for (const uint8_t *spare = first; spare < first + count * RECORD_BYTES;
         spare += RECORD_BYTES) {
        vary |= memcmp(spare, first, 2) != 0;
        any_own |= usual ? spare[1] < 128 && (spare[0] || spare[1]) : spare[1] >= 128;
    }
    if (!count || (usual ? !any_own && !memcmp(usual, (char[3]){0}, 3) : !vary || !any_own))
        return NULL;
    uint8_t(*colours)[4] = allocate_temporary(l, 3 * count, sizeof *colours);
    for (size_t i = 0; i < 3 * count; i++) {
        const uint8_t *spare = first + i / 3 * RECORD_BYTES;
        unsigned bits = spare[0] | (unsigned)spare[1] << 8;
        bool own = any_own && (bits >> 15) == !usual;
        for (unsigned k = 0; k < 3; k++)
            colours[i][k] =
                own     ? (uint8_t)(((bits >> 5 * (usual ? k : 2 - k) & 31) * 255 + 15) / 31)
                : usual ? usual[k]
                        : DEFAULT_GREY;
        colours[i][3] = 255;
    }
    return *colours;
}

static void read_binary(loader *l, bytes file, size_t stated, part *p) {
    size_t count = count_triangles(l, file, stated);
    if (count > MAX_PART_CORNERS / 3)
        refuse(l, "it has more than the limit of %d triangles", MAX_PART_CORNERS / 3);
    const uint8_t *colours = read_colours(l, file, count);
    float *corners = (float *)(void *)file.data; /* the corners close up in the file's own memory */
    for (size_t i = 0; i < count; i++)
        memmove(file.data + i * CORNERS_BYTES,
                file.data + HEADER_BYTES + i * RECORD_BYTES + NORMAL_BYTES, CORNERS_BYTES);
    p->geometry = (adj_mesh_desc){
        .positions = corners, .vertex_count = (uint32_t)(3 * count), .srgb_colours = colours};
}

static bool looks_like_text(bytes text) {
    size_t sample = text.size < 1024 ? text.size : 1024;
    while (sample > HEADER_BYTES && sample == text.size && !text.data[sample - 1])
        sample = --text.size;
    if (memchr(text.data, 0, sample)) return false;
    words w = {.at = text.data, .end = text.data + text.size};
    return next_word(&w) &&
           (!strncasecmp(w.word, "solid", 5) || mentions(text.data, text.size, "facet"));
}

void read_stl(loader *l, bytes file) {
    uint32_t stated = 0;
    if (file.size >= HEADER_BYTES) memcpy(&stated, file.data + COUNT_AT, sizeof stated);
    bool exact = file.size == HEADER_BYTES + (size_t)stated * RECORD_BYTES;
    bytes text = exact ? file : as_unwrapped_text(l, file);
    part *p = add_placed_part(l, NULL);
    if (!exact && looks_like_text(text))
        read_text(l, text, p);
    else if (file.size >= HEADER_BYTES)
        read_binary(l, file, stated, p);
    else
        refuse(l, "the file is cut off: it is not text, and is shorter than a binary STL header");

    const float *unwelded = p->geometry.positions;
    weld(l, &p->geometry);
    if (p->geometry.positions != unwelded) arena_drop(&l->temporary, unwelded);
    p->material = add_default_material(l, p->geometry.srgb_colours != NULL);
    l->scene->facts.format = "STL";
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
