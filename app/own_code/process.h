/* The other processes that the user's own code needs: the compiler, and a copy of this process to
 * run it in. A system that has neither has a file that says so. */
#ifndef OWN_CODE_PROCESS_H
#define OWN_CODE_PROCESS_H

#include "base/system.h"

#include <stdatomic.h>

/* A compiled file, which has no name and is gone once it is closed. */
typedef struct library {
    int descriptor;
    bool exists;
} library;

void close_library(library *l);

/* Call it only in a copy of the process, since loading runs the library's code. NULL on failure. */
void *find_function(library l, const char *name, adj_error *cause);

typedef struct compilation {
    int process; /* 0 unless it is under way */
    double start_s;
    char folder[PATH_SIZE];
} compilation;

typedef struct compiler_output {
    char text[2048];
} compiler_output;

bool start_compiling(compilation *c, const char *path, failure *f);

/* False if it is still under way. Otherwise `out` exists if it succeeded. */
bool finish_compiling(compilation *c, bool waits, library *out, compiler_output *said);
void cancel_compiling(compilation *c);

/* Zeroed, and shared with the copies that are made later. NULL if there is no memory. */
void *share_memory(size_t bytes);
void unshare_memory(void *memory, size_t bytes);

/* Counts the calls to the user's code, in shared memory. */
typedef struct call_counts {
    atomic_uint_fast64_t begun, ended;
} call_counts;

enum { LONGEST_CALL_S = 3 };

typedef enum ending { RAN_THROUGH, WAS_CANCELLED, GOT_STUCK, CRASHED, COULD_NOT_START } ending;

typedef struct guarded_work {
    void (*run)(void *context);
    bool (*should_cancel)(void *context); /* polled meanwhile; may be NULL */
    void *context;
    const call_counts *calls;
} guarded_work;

/* Runs it in a copy of this process, and waits. The copy has only the calling thread. */
ending run_guarded(guarded_work work, adj_error *cause);

/* In such a copy: lets one thread at a time through, and ends the copy as if it had run through. */
void take_turn_to_call(void);
void end_turn_to_call(void);
_Noreturn void end_guarded_work(void);

#endif
