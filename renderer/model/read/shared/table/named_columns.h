/* Reads some of a table's columns by their names, whatever their order and type. */
#ifndef MODEL_READ_TABLE_NAMED_COLUMNS_H
#define MODEL_READ_TABLE_NAMED_COLUMNS_H

#include "table.h"

typedef struct named_columns {
    const table *table;
    size_t count;                 /* that are wanted, whether or not they are there */
    uint16_t places[MAX_COLUMNS]; /* of each column among those, counted from 1; or 0 */
} named_columns;

/* The names have spaces between them. Returns how many are there, up to the first that is not. */
size_t want_columns(named_columns *c, const char *names);

/* It is called on several threads. A column that is not there reads as 0. */
typedef void row_taker(void *context, size_t row_index, const double *values);
void read_named_columns(loader *l, const named_columns *c, row_taker *take, void *context);

#endif
