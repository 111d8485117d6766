/* One point a line, as in .xyz and .pts. There is no standard, so the columns after x, y and z are
 * known by their titles, or else by their values. */
#include "model/read/shared/table/mesh.h"
#include "readers.h"

enum { MOST_COLUMNS = 32, SAMPLE_LINES = 1000, MOST_HEADER_LINES = 100 };

typedef struct survey {
    size_t columns;
    bool whole[MOST_COLUMNS],
        share[MOST_COLUMNS]; /* each value is a colour level; is from 0 to 1 */
    bool unit[MOST_COLUMNS]; /* with the next two it has a length of one */
} survey;

/* "1,5 2,5 3,5" and "1,5;2,5;3,5" have decimal commas. */
static bool commas_separate(line n) {
    size_t fields = 0;
    for (const char *c = n.at; c + 1 < n.end; c++)
        fields += is_digit(*c) && (is_blank(c[1]) || c[1] == ';');
    return fields < 2;
}

static size_t count_numbers(line n) {
    n.commas_separate = commas_separate(n);
    return scan_numbers(&n, (double[3]){0}, 3);
}

static survey survey_columns(span body, bool commas) {
    survey s = {MOST_COLUMNS, {0}, {0}, {0}};
    for (size_t k = 0; k < MOST_COLUMNS; k++) s.whole[k] = s.share[k] = s.unit[k] = true;
    line n = {.commas_separate = commas};
    for (int i = 0; i < SAMPLE_LINES && next_line(&body, &n); i++) {
        double v[MOST_COLUMNS + 2] = {0};
        size_t count = scan_numbers(&n, v, MOST_COLUMNS);
        if (count < s.columns) s.columns = count;
        for (size_t k = 0; k < count; k++) {
            double square = v[k] * v[k] + v[k + 1] * v[k + 1] + v[k + 2] * v[k + 2];
            s.whole[k] &= v[k] >= 0 && v[k] <= 65535 && v[k] == floor(v[k]);
            s.share[k] &= v[k] >= 0 && v[k] <= 1;
            s.unit[k] &= fabs(square - 1) < 0.02 || (square == 0 && i > 0);
        }
    }
    return s;
}

static bool is_colour(const survey *s, size_t k) {
    return k + 3 <= s->columns && !s->unit[k] &&
           ((s->whole[k] && s->whole[k + 1] && s->whole[k + 2]) ||
            (s->share[k] && s->share[k + 1] && s->share[k + 2]));
}

static void guess_columns(table *t, const survey *s, bool intensity_first) {
    add_columns(t, ROLE_X, 3, FLOAT64);
    if (intensity_first && s->columns % 3 == 1 && (s->columns == 4 || is_colour(s, 4)))
        add_columns(t, ROLE_INTENSITY, 1, FLOAT64);
    for (size_t k; (k = t->column_count) + 3 <= s->columns;) {
        role r = s->unit[k] ? ROLE_NX : is_colour(s, k) ? ROLE_RED : UNUSED;
        bool taken = r && !column_for(t, r);
        add_columns(t, taken ? r : UNUSED, taken ? 3 : 1, FLOAT64);
    }
}

static bool name_columns(table *t, line titles) {
    static const char *const names[] = {"",
                                        "x easting",
                                        "y northing",
                                        "z elevation height",
                                        "nx normal_x normalx",
                                        "ny normal_y normaly",
                                        "nz normal_z normalz",
                                        "",
                                        "",
                                        "r red rf",
                                        "g green gf",
                                        "b blue bf"};
    char text[1024], *rest = NULL;
    rest_of_line(titles, text, sizeof text);
    for (const char *word = strtok_r(text, " \t,;/\"#", &rest);
         word && t->column_count < MOST_COLUMNS; word = strtok_r(NULL, " \t,;/\"#", &rest)) {
        role r = (role)(COUNT_OF(names) - 1);
        while (r && !is_one_of(word, names[r])) r--;
        add_columns(t, is_one_of(word, "i intensity") ? ROLE_INTENSITY : r, 1, FLOAT64);
    }
    bool named = t->columns[0].role && column_for(t, ROLE_X) && column_for(t, ROLE_X + 1) &&
                 column_for(t, ROLE_X + 2);
    if (!named) t->column_count = 0;
    return named;
}

/* A PTS file has a count before each of its scans. They are blanked, and added up. */
static double take_counts(span body) {
    double total = 0, count;
    for (line n = {0}; next_line(&body, &n);) {
        if (n.end - n.at > 16 || !scan_number(&n, &count) || has_more(&n)) continue;
        total += count;
        memset((char *)n.start, ' ', (size_t)(n.end - n.start));
    }
    return total;
}

void read_point_list(loader *l, bytes file) {
    file = as_unwrapped_text(l, file);
    even_out_lines(file);
    span body = {file.data, file.size};
    bool pts = is_one_of(extension_of(l->name), "pts");
    line n = {0}, titles = {"", "", "", false};
    double counted = next_line(&(span){body.data, body.size}, &n) && count_numbers(n) == 1
                         ? take_counts(body)
                         : 0;
    for (int i = 0;; i++, titles = n) {
        span before = body;
        if (i == MOST_HEADER_LINES || !next_line(&body, &n))
            refuse(l, "it holds no points: no line near its start begins with three numbers");
        if (count_numbers(n) < 3) continue;
        body = before;
        break;
    }
    table *t = allocate_temporary(l, 1, sizeof *t);
    *t = (table){"point", .commas_separate = commas_separate(n), .row_count = SIZE_MAX,
                 .needed_columns = 3};
    survey s = survey_columns(body, t->commas_separate);
    if (!name_columns(t, titles)) guess_columns(t, &s, pts || !is_colour(&s, 3) || s.columns == 7);
    find_rows(l, t, file.data, &body);
    if (counted > (double)t->row_count)
        refuse(l, "the file is cut off: it counts %.0f points, but holds %zu", counted,
               t->row_count);
    add_tables(l, &(mesh_tables){.vertices = t}, file);
    l->scene->facts.format = pts ? "PTS" : "XYZ";
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
