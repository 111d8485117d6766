/* For Windows and the page. Nothing is ever compiled there, so nothing else is reached. */
#include "process.h"

#include <stdlib.h>

bool start_compiling(compilation *c, const char *path, failure *f) {
    (void)c;
    return fail(
        f, "%s: this build cannot compile and run your own code; one for Linux or macOS can", path);
}

bool finish_compiling(compilation *c, bool waits, library *out, compiler_output *said) {
    (void)c, (void)waits, (void)said;
    out->exists = false;
    return true;
}

void cancel_compiling(compilation *c) { (void)c; }
void close_library(library *l) { (void)l; }

void *find_function(library l, const char *name, adj_error *cause) {
    (void)l, (void)name, (void)cause;
    return NULL;
}

void *share_memory(size_t bytes) {
    (void)bytes;
    return NULL;
}

void unshare_memory(void *memory, size_t bytes) { (void)memory, (void)bytes; }

ending run_guarded(guarded_work work, adj_error *cause) {
    (void)work, (void)cause;
    return COULD_NOT_START;
}

void take_turn_to_call(void) {}
void end_turn_to_call(void) {}
void end_guarded_work(void) { abort(); }
