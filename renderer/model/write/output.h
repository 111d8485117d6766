/* A file that appears whole or not at all. */
#ifndef MODEL_WRITE_OUTPUT_H
#define MODEL_WRITE_OUTPUT_H

#include "model/base/files.h"

typedef struct output {
    FILE *file;
    const adj_write_desc *desc;
    bool cancelled;
    bool was_empty; /* there is nothing to lose, so it may be written in place if it must be */
    char final_path[PATH_SIZE];
    char temporary_path[PATH_SIZE +
                        64]; /* empty if it is written in place, as a device or pipe is */
} output;

adj_status output_open(output *o, const adj_write_desc *desc, adj_error *error);

/* For an encoder to ask at each row. */
bool output_is_wanted(output *o);

/* Keeps the file if `written` and all went well. If not `written`, errno must hold the cause. */
adj_status output_close(output *o, bool written, adj_error *error);

#endif
