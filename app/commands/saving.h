/* Writes files so that Ctrl-C never leaves half of one. */
#ifndef COMMANDS_SAVING_H
#define COMMANDS_SAVING_H

#include "base/text_buffer.h"

/* From here on Ctrl-C removes an unfinished file, says so and exits. */
void guard_outputs(void);

/* Finds out before the work is done. It changes nothing. */
bool check_writable(const char *path, failure *f);

bool save_picture(const adj_picture *picture, adj_write_desc desc, failure *f);

bool save_bytes(const void *data, size_t size, const char *path, failure *f);
bool save_text(const text_buffer *text, const char *path, failure *f);

/* The name's own format, or else `stated`. */
adj_file_format format_for(const char *path, adj_file_format stated);

static inline bool holds_floats(adj_file_format format) { return format >= ADJ_FILE_PFM; }

/* Gives the target `light` if that format needs it. */
bool allocate_light(adj_file_format format, adj_target *target, failure *f);
/* A path of NULL is standard output. */
bool save_target(adj_target target, const char *path, adj_file_format format, const adj_look *look,
                 failure *f);

#endif
