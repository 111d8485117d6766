#include "table.h"

static size_t size_of(number_type type) {
    static const uint8_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

/* The host is little-endian. */
static inline double decode(const char *at, number_type type, bool big_endian) {
    char reversed[8];
    if (big_endian) {
        for (size_t i = 0, size = size_of(type); i < size; i++) reversed[i] = at[size - 1 - i];
        at = reversed;
    }
#define AS(c_type) ((double)*(c_type *)memcpy(&(c_type){0}, at, sizeof(c_type)))
    switch (type) {
    case INT8: return AS(int8_t);
    case UINT8: return AS(uint8_t);
    case INT16: return AS(int16_t);
    case UINT16: return AS(uint16_t);
    case INT32: return AS(int32_t);
    case UINT32: return AS(uint32_t);
    case INT64: return AS(int64_t);
    case UINT64: return AS(uint64_t);
    case FLOAT32: return AS(float);
    case FLOAT64: return AS(double);
    default: return 0;
    }
}

static inline bool take(const table *t, number_type type, line *from, double *out) {
    if (t->encoding == TEXT) return scan_number(from, out);
    if ((size_t)(from->end - from->at) < size_of(type)) return false;
    *out = decode(from->at, type, t->encoding == BIG_ENDIAN_BYTES);
    from->at += size_of(type);
    return true;
}

bool take_number(const table *t, number_type type, line *from, double *out) {
    return take(t, type, from, out);
}

static bool take_list(const table *t, const column *c, line *from, row *out) {
    double length;
    if (!take(t, c->count_type, from, &length) ||
        !(length >= 0 && length <= (double)(from->end - from->at)))
        return false;
    size_t count = (size_t)length;
    out->values[c->role] = (double)count;
    if (c->role >= ROLE_INDICES) out->lists[c->role - ROLE_INDICES] = *from;
    if (t->encoding != TEXT) {
        if (count * size_of(c->type) > (size_t)(from->end - from->at)) return false;
        from->at += count * size_of(c->type);
    }
    if (t->encoding == TEXT)
        for (; count; count--)
            if (!scan_number(from, &length)) return false;
    return true;
}

bool take_row(const table *t, piece *p, span *rest, row *out) {
    line from = {rest->data, rest->data, rest->data + rest->size, t->commas_separate};
    if (t->encoding == TEXT ? !next_line(rest, &from) : !rest->size) return false;
    out->at = from.at;
    size_t i = 0;
    for (const column *c = t->columns; i < t->column_count; i++, c++)
        if (c->count_type ? !take_list(t, c, &from, out)
                          : !take(t, c->type, &from, &out->values[c->role]))
            break;
    if (i < t->needed_columns)
        return complain(p, from.at,
                        t->encoding == TEXT && has_more(&from)
                            ? "expected a number"
                            : "the row is cut off, or has fewer numbers than it should");
    for (; i < t->column_count; i++) out->values[t->columns[i].role] = NAN;
    if (t->encoding != TEXT) *rest = (span){from.at, (size_t)(from.end - from.at)};
    return true;
}

/* Returns how many of them there are. */
static size_t skip_rows(const table *t, span *body, size_t wanted) {
    size_t stride = 0, found = 0;
    bool lists = false;
    for (size_t i = 0; i < t->column_count; i++) {
        stride += size_of(t->columns[i].type);
        lists |= t->columns[i].count_type != NO_TYPE;
    }
    if (t->encoding == TEXT) {
        for (line n; found < wanted && next_line(body, &n);) found++;
    } else if (lists || !stride) {
        for (row r; found < wanted && take_row(t, &(piece){0}, body, &r);) found++;
    } else {
        found = wanted < body->size / stride ? wanted : body->size / stride;
        *body = (span){body->data + found * stride, body->size - found * stride};
    }
    return found;
}

void find_rows(loader *l, table *t, const char *file, span *body) {
    if (!t->column_count) t->row_count = 0;
    size_t found = 0, most = t->row_count < body->size ? t->row_count : body->size;
    t->pieces = (pieces){allocate_temporary(l, most / PIECE_ROWS + 1, sizeof(piece)),
                         .text = t->encoding == TEXT ? file : NULL};
    for (size_t got = PIECE_ROWS; got == PIECE_ROWS && found < most; found += got) {
        const char *start = body->data;
        got = skip_rows(t, body, most - found < PIECE_ROWS ? most - found : PIECE_ROWS);
        t->pieces.items[t->pieces.count] =
            (piece){{start, (size_t)(body->data - start)}, .index = t->pieces.count};
        t->pieces.count += got > 0;
        stop_if_cancelled(l);
    }
    if (found < t->row_count && t->row_count != SIZE_MAX)
        refuse(l, "the file is cut off or unlike its header: it holds %zu of the %zu '%s' rows",
               found, t->row_count, t->name);
    t->row_count = found;
}
