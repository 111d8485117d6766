#include "statements.h"

#include "model/read/shared/soup/parts.h"
#include "model/read/shared/text/pieces.h"

enum { SAMPLES_A_PIECE = 32 };

/* The first three are attributes, and the next three are topologies. */
typedef enum statement { V, VN, VT, F, L, P, SETTING, CURVE, OTHER } statement;

typedef struct census {
    size_t counts[OTHER];
    double sample[SAMPLES_A_PIECE][3], brightest;
    size_t sampled;
    bool coloured, lacks_normals;
} census;

typedef struct reading {
    obj_geometry *out;
    census *pieces;
    double colour_scale;
} reading;

static statement take_keyword(line *n) {
    span word = next_token(n);
    int first = word.data[0] | 0x20, second = word.size == 2 ? word.data[1] | 0x20 : 0;
    if (word.size == 1)
        return first == 'v'                                   ? V
               : first == 'f'                                 ? F
               : first == 'l'                                 ? L
               : first == 'p'                                 ? P
               : first == 's' || first == 'o' || first == 'g' ? SETTING
                                                              : OTHER;
    if (first == 'v' && (second == 'n' || second == 't')) return second == 'n' ? VN : VT;
    return token_is(word, "usemtl mtllib") ? SETTING : token_is(word, "curv surf") ? CURVE : OTHER;
}

static size_t count_corners(line n) {
    const char *comment = memchr(n.at, '#', (size_t)(n.end - n.at));
    size_t count = 0;
    for (size_t i = 1, length = (size_t)((comment ? comment : n.end) - n.at); i < length; i++)
        count += (size_t)(is_blank(n.at[i - 1]) > is_blank(n.at[i]));
    return count;
}

/* A face of one or two corners is a point or a line. */
static statement kind_of_element(statement said, size_t corners) {
    return said == P || corners < 2 ? P : said == L || corners < 3 ? L : F;
}

static void sample_vertex(census *c, line n) {
    double v[7] = {0};
    bool coloured = scan_numbers(&n, v, 7) >= 6;
    memcpy(c->sample[c->sampled++], v, sizeof *c->sample);
    c->coloured |= coloured;
    if (coloured) c->brightest = fmax(c->brightest, fmax(v[3], fmax(v[4], v[5])));
}

static void count_piece(void *context, piece *p) {
    census *c = &((reading *)context)->pieces[p->index];
    span rest = p->data;
    for (line n = {0}; next_line(&rest, &n);) {
        statement s = take_keyword(&n);
        if (s == V && c->sampled < SAMPLES_A_PIECE &&
            (c->counts[V] < 16 || c->counts[V] % 512 == 0))
            sample_vertex(c, n);
        if (s >= F && s <= P) {
            size_t corners = count_corners(n);
            s = kind_of_element(s, corners);
            c->counts[s] += corners - (P - s);
        } else if (s != OTHER) {
            c->counts[s]++;
        }
    }
}

static bool read_value(const reading *r, statement s, line *n, size_t index) {
    const soup *to = &r->out->soup;
    double v[6] = {0};
    size_t count = scan_numbers(n, v, s == V ? 6 : 3);
    float *value = (float *)to->values[s] + index * (s == VT ? 2 : 3);
    if (s == VT) {
        glm_vec2_copy((vec2){(float)v[0], (float)(1 - v[1])}, value);
        return true;
    }
    double w = s == V && count == 4 && v[3] != 0 ? v[3] : 1;
    for (int k = 0; k < 3; k++)
        value[k] = (float)(s == VN ? v[k] : (w == 1 ? v[k] : v[k] / w) - to->origin[k]);
    uint8_t *colour =
        s == V && to->values[COLOUR] ? (uint8_t *)to->values[COLOUR] + 4 * index : NULL;
    if (colour)
        for (int k = 0; k < 4; k++)
            colour[k] = k < 3 && count == 6 ? colour_byte(v[3 + k] * r->colour_scale) : 255;
    return s == VN || count >= 3;
}

/* Counted from 1, or back from the latest. ADJ_NONE if there is no such value. */
static uint32_t take_index(line *n, size_t so_far, size_t total) {
    bool back = *n->at == '-';
    const char *c = n->at + (back || *n->at == '+');
    uint64_t number = 0;
    for (; is_digit(*c); c++)
        number = number < UINT32_MAX ? 10 * number + (uint64_t)(*c - '0') : number;
    n->at = c;
    uint64_t index = back ? so_far - number : number - 1;
    return number && index < total ? (uint32_t)index : ADJ_NONE;
}

/* v, v/vt, v//vn or v/vt/vn. A missing vt or vn costs only itself. */
static bool take_corner(const soup *s, const census *c, line *n, uint32_t corner[3]) {
    static const attribute order[3] = {POSITION, UV, NORMAL};
    while (is_blank(*n->at)) n->at++;
    for (int k = 0; k < 3; k++) {
        bool given = k == 0 || *n->at == '/';
        n->at += given && k;
        corner[order[k]] =
            given ? take_index(n, c->counts[order[k]], s->value_counts[order[k]]) : ADJ_NONE;
    }
    while (n->at < n->end && !is_blank(*n->at)) n->at++;
    return corner[POSITION] != ADJ_NONE;
}

static bool read_element(obj_geometry *g, census *c, statement said, line *n) {
    size_t count = count_corners(*n);
    statement s = kind_of_element(said, count);
    uint32_t corners[3][3]; /* the first, the one before, and this one */
    for (size_t i = 0; i < count; i++) {
        if (!take_corner(&g->soup, c, n, corners[2])) return false;
        if (s == P) g->loose[ADJ_POINTS][c->counts[P]++] = corners[2][POSITION];
        if (s == L && i)
            memcpy(g->loose[ADJ_LINES] + 2 * c->counts[L]++,
                   (uint32_t[]){corners[1][POSITION], corners[2][POSITION]}, 8);
        c->lacks_normals |= corners[2][NORMAL] == ADJ_NONE;
        if (s == F && i > 1) {
            size_t t = c->counts[F]++;
            for (attribute a = 0; a < COLOUR; a++)
                if (g->soup.corners[a])
                    for (size_t k = 0; k < 3; k++) g->soup.corners[a][3 * t + k] = corners[k][a];
            g->soup.marks[t] = i > 2 ? JOINS_FAN : 0;
        }
        if (i == 0) memcpy(corners[0], corners[2], sizeof *corners);
        memcpy(corners[1], corners[2], sizeof *corners);
    }
    return true;
}

static void fill_piece(void *context, piece *p) {
    const reading *r = context;
    census *c = &r->pieces[p->index];
    span rest = p->data;
    for (line n = {0}; !p->problem && next_line(&rest, &n);) {
        line whole = n;
        statement s = take_keyword(&n);
        if (s < F && !read_value(r, s, &n, c->counts[s]++))
            complain(p, n.at,
                     has_more(&n) ? "expected a number"
                                  : "the vertex is cut off: it needs three numbers");
        if (s >= F && s <= P && !read_element(r->out, c, s, &n))
            complain(p, n.at, "a vertex index is out of range, or is not a number");
        if (s == SETTING)
            r->out->settings[c->counts[SETTING]++] =
                (setting){whole, {c->counts[F], c->counts[L], c->counts[P]}};
    }
}

/* Turns each piece's counts into where it starts. */
static census add_up(loader *l, reading *r, size_t pieces) {
    census total = {0};
    double(*sample)[3] = allocate_temporary(l, pieces * SAMPLES_A_PIECE, sizeof *sample);
    for (census *c = r->pieces; c < r->pieces + pieces; c++) {
        for (statement s = V; s < OTHER; s++) {
            total.counts[s] += c->counts[s];
            c->counts[s] = total.counts[s] - c->counts[s];
        }
        memcpy(sample + total.sampled, c->sample, c->sampled * sizeof *sample);
        total.sampled += c->sampled;
        total.coloured |= c->coloured;
        total.brightest = fmax(total.brightest, c->brightest);
    }
    choose_soup_origin(l, &r->out->soup, (const double(*)[3])sample, total.sampled);
    return total;
}

/* A backslash at the end of a line carries it on. */
static void join_lines(bytes text) {
    for (char *c = text.data; (c = memchr(c, '\\', text.size - (size_t)(c - text.data))); c++) {
        size_t gap = strspn(c + 1, " \t\r");
        bool after_name = c > text.data && !is_blank(c[-1]) && !is_digit(c[-1]);
        if (c[1 + gap] == '\n' && !after_name) memset(c, ' ', gap + 2);
    }
}

void read_statements(loader *l, bytes text, obj_geometry *out) {
    even_out_lines(text);
    join_lines(text);
    pieces all = cut_text(l, (span){text.data, text.size});
    reading r = {out, allocate_temporary(l, all.count, sizeof(census)), 0};
    read_pieces(l, all, count_piece, &r, 0.15f);
    census total = add_up(l, &r, all.count);
    const size_t *n = total.counts;
    soup *s = &out->soup;
    allocate_triangles(l, s, n[F]);
    for (attribute a = 0; a < COLOUR; a++) {
        allocate_values(l, s, a, n[a]);
        if (a != POSITION && n[a] && n[F]) s->corners[a] = allocate_corners(l, s);
    }
    if (total.coloured) allocate_values(l, s, COLOUR, n[V]);
    r.colour_scale = colour_scale(total.brightest);
    s->marks = allocate_temporary(l, n[F], 1);
    out->loose[ADJ_LINES] = allocate_temporary(l, n[L], 2 * sizeof(uint32_t));
    out->loose[ADJ_POINTS] = allocate_temporary(l, n[P], sizeof(uint32_t));
    out->setting_count = n[SETTING];
    out->settings = allocate_temporary(l, n[SETTING] + 1, sizeof(setting));
    out->settings[n[SETTING]] = (setting){.primitives = {n[F], n[L], n[P]}};
    out->has_curves = n[CURVE] > 0;
    read_pieces(l, all, fill_piece, &r, 0.5f);
    for (size_t i = 0; i < all.count; i++) out->lacks_normals |= r.pieces[i].lacks_normals;
}
