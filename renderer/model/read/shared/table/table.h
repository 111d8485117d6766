/* Rows of numbers, as text or binary. PLY, OFF and point lists are all tables of this kind, and
 * differ only in how they describe their columns. */
#ifndef MODEL_READ_TABLE_TABLE_H
#define MODEL_READ_TABLE_TABLE_H

#include "model/read/shared/text/pieces.h"
#include "model/read/shared/text/scan.h"

enum { MAX_COLUMNS = 512, PIECE_ROWS = 1 << 14 };

typedef enum encoding { TEXT, LITTLE_ENDIAN_BYTES, BIG_ENDIAN_BYTES } encoding;

typedef enum number_type {
    NO_TYPE,
    INT8,
    UINT8,
    INT16,
    UINT16,
    INT32,
    UINT32,
    INT64,
    UINT64,
    FLOAT32,
    FLOAT64
} number_type;

typedef enum role {
    UNUSED,
    ROLE_X,
    ROLE_NX = ROLE_X + 3,
    ROLE_U = ROLE_NX + 3,
    ROLE_RED = ROLE_U + 2,
    ROLE_SPLAT = ROLE_RED + 3,  /* the constant term of a Gaussian splat's harmonics */
    ROLE_ENDS = ROLE_SPLAT + 3, /* of an edge */
    ROLE_TEXTURE = ROLE_ENDS + 2,
    ROLE_INTENSITY,
    ROLE_PACKED_COLOUR, /* 0xAARRGGBB; or as text, the float that has those bits */
    ROLE_INDICES,
    ROLE_CORNER_UVS, /* lists */
    ROLES
} role;

typedef struct column {
    number_type count_type, type; /* only a list has the first */
    role role;
    span name; /* in a PLY */
} column;

typedef struct table {
    char name[32];
    encoding encoding;
    bool commas_separate;
    size_t row_count; /* SIZE_MAX: as many as there are */
    column columns[MAX_COLUMNS];
    size_t column_count, needed_columns; /* a row of text may stop after those */
    pieces pieces;                       /* of PIECE_ROWS each */
} table;

typedef struct row {
    double values[ROLES]; /* a list's is its length */
    line lists[2];        /* the indices and the corners' UVs, for take_number() */
    const char *at;
} row;

static inline void add_columns(table *t, role first, size_t count, number_type type) {
    for (size_t i = 0; i < count; i++)
        t->columns[t->column_count++] =
            (column){.type = type, .role = first ? (role)(first + i) : UNUSED};
}

static inline const column *column_for(const table *t, role r) {
    for (size_t i = 0; i < t->column_count; i++)
        if (t->columns[i].role == r) return &t->columns[i];
    return NULL;
}

/* Takes the table off the front of `body`, and refuses it if it is not all there. */
void find_rows(loader *l, table *t, const char *file, span *body);

/* Takes a row off the front of `rest`, which is of the piece. False at its end, or at a problem. */
bool take_row(const table *t, piece *p, span *rest, row *out);
bool take_number(const table *t, number_type type, line *from, double *out);

#endif
