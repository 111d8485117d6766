/* A file of the user's own code, and the last version of it that compiled. */
#ifndef OWN_CODE_SOURCE_H
#define OWN_CODE_SOURCE_H

#include "process.h"

typedef enum source_kind { RASTERIZER_SOURCE, SHADER_SOURCE, SOURCE_KINDS } source_kind;

extern const char *const function_names[SOURCE_KINDS];

typedef struct source {
    const char *path; /* NULL if there is none */
    source_kind kind;
    uint64_t stamp; /* of the version that was last given to the compiler */
    compilation compiling;
    library good;
    failure problem; /* with the latest version; its text is empty if there is none */
} source;

/* Compiles it, and waits. A mistake in the code is left in `problem`. It fails only if nothing
 * could be compiled whatever the file held. */
bool open_source(source *s, source_kind kind, const char *path, failure *f);
void close_source(source *s);

bool has_been_saved(const source *s);

/* Starts compiling it if it has been saved, or carries on. True once there is news. */
bool follow_source(source *s);

/* For a version that went wrong when it ran. Nothing runs until the next. */
PRINTF_LIKE(2) void reject_version(source *s, const char *format, ...);

#endif
