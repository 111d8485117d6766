#include "named_columns.h"

typedef struct reading {
    const named_columns *columns;
    row_taker *take;
    void *context;
} reading;

static bool want_column(named_columns *c, span name) {
    c->count++;
    for (size_t i = 0; i < c->table->column_count && c->count < MAX_COLUMNS; i++) {
        const column *has = &c->table->columns[i];
        if (has->count_type) return false; /* what follows a list has no fixed place */
        if (has->name.size != name.size || memcmp(has->name.data, name.data, name.size) != 0)
            continue;
        c->places[i] = (uint16_t)c->count;
        return true;
    }
    return false;
}

size_t want_columns(named_columns *c, const char *names) {
    size_t found = 0;
    bool all = true;
    for (line n = {names, names, names + strlen(names), false}; has_more(&n); found += all)
        all &= want_column(c, next_token(&n));
    return found;
}

static void read_piece(void *context, piece *p) {
    const reading *r = context;
    const table *t = r->columns->table;
    double values[1 + MAX_COLUMNS] = {0};
    span rest = p->data;
    for (size_t row_index = p->index * PIECE_ROWS; rest.size; row_index++) {
        line from = {rest.data, rest.data, rest.data + rest.size, false};
        if (t->encoding == TEXT && !next_line(&rest, &from)) return;
        for (size_t i = 0; i < t->column_count; i++) {
            const column *c = &t->columns[i];
            double *value = &values[r->columns->places[i]];
            bool taken = take_number(t, c->count_type ? c->count_type : c->type, &from, value);
            size_t length = c->count_type && *value > 0 ? (size_t)fmin(*value, INT32_MAX) : 0;
            for (; taken && length; length--) taken = take_number(t, c->type, &from, value);
            if (taken) continue;
            complain(p, from.at, "the row is cut off, or has fewer numbers than it should");
            return;
        }
        if (t->encoding != TEXT) rest = (span){from.at, (size_t)(from.end - from.at)};
        r->take(r->context, row_index, values + 1);
    }
}

void read_named_columns(loader *l, const named_columns *c, row_taker *take, void *context) {
    read_pieces(l, c->table->pieces, read_piece, &(reading){c, take, context}, 0.4f);
}
