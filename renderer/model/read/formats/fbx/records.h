/* An FBX file as a tree of records, whether it is binary or text. */
#ifndef READ_FBX_RECORDS_H
#define READ_FBX_RECORDS_H

#include "model/read/shared/text/number_list.h"

typedef enum value_kind { NUMBER, STRING, TEXT_ARRAY, BINARY_ARRAY } value_kind;

typedef struct value {
    value_kind kind;
    double number;
    int64_t whole; /* the same, with every digit of an id */
    span data;     /* a string, or an array that has not been read yet */
    char element;  /* these three are a binary array's */
    uint32_t count;
    bool is_deflated;
} value;

typedef struct fbx_record {
    span name;
    const value *values;
    size_t value_count;
    struct fbx_record *first_child, *next;
} fbx_record;

/* The root has no name. */
const fbx_record *read_records(loader *l, bytes file, bool *is_text);

/* All of these take NULL, and give nothing for what is not there. */

const fbx_record *child_named(const fbx_record *r, const char *name);
value value_at(const fbx_record *r, size_t index);
span string_in(const fbx_record *r, const char *child);
number_list numbers_in(loader *l, const fbx_record *r, const char *child);

#endif
