/* A file that appears whole or not at all. One may be open at a time. */
#ifndef MODEL_WRITE_OUTPUT_H
#define MODEL_WRITE_OUTPUT_H

#include "model/base/files.h"

typedef struct output {
    FILE *file;
    const char *name;
    char final_path[PATH_SIZE];
} output;

/* From here on Ctrl-C removes an unfinished file, says so and exits. */
void guard_outputs(void);

/* Makes a closed pipe or a file size limit an error from write(), not a signal. */
void expect_write_errors(void);

bool output_open(output *o, const char *path, failure *f);

/* Keeps the file if `written` and all went well. If not `written`, errno must hold the cause. */
bool output_close(output *o, bool written, failure *f);

/* Fails if anything written to standard output has been lost. */
bool flush_standard_output(failure *f);

#endif
