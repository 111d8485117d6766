/* Lists that grow and tables of names, both of which last until loading ends. */
#ifndef MODEL_READ_CONTAINERS_H
#define MODEL_READ_CONTAINERS_H

#include "loader.h"

typedef struct list {
    void *items;
    size_t count, capacity;
} list;

/* Returns the new item, zeroed. The others may move. */
void *append(loader *l, list *to, size_t item_size);

typedef struct name_table {
    struct json_t *places;
    list things;
} name_table;

/* Where the thing of that name is kept; it is NULL at first. Good until the next call. */
void **named(loader *l, name_table *table, const char *name);

/* The thing itself, or NULL. It adds nothing. */
void *find_named(const name_table *table, const char *name);

/* A copy, with a zero after it. */
char *borrow_text(loader *l, const char *text, size_t length);

#endif
