/* The helper as a process: finding it, starting it, and talking to it against a deadline. */
#ifndef MODEL_READ_HELPER_CHILD_H
#define MODEL_READ_HELPER_CHILD_H

#include "model/read/shared/loader.h"
#include "protocol.h"

#include <sys/types.h>

typedef struct child {
    pid_t process;
    int socket;
    uint64_t deadline_ns;
    bool late;
} child;

/* The loader stops it when loading ends, or is refused. NULL if it cannot be started. */
child *start_child(loader *l, char *const arguments[], double wall_s);

/* Both are false if it has died or is `late`. What is received is temporary from the loader. */
bool send_record(loader *l, child *c, record_kind kind, bytes body);
bool receive_record(loader *l, child *c, record_kind *kind, bytes *body);

#endif
