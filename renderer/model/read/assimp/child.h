/* Running a second copy of the program, for work that may hang or crash. */
#ifndef MODEL_READ_ASSIMP_CHILD_H
#define MODEL_READ_ASSIMP_CHILD_H

#include "model/base/text.h"

#include <stdatomic.h>

typedef enum child_end { CHILD_EXITED, CHILD_CRASHED, CHILD_TIMED_OUT, CHILD_NOT_RUN } child_end;

/* Collects the child's standard output, which the caller frees. It is killed after `wall_s`, or
 * when `cancel` is set. */
child_end run_child(char *const arguments[], double wall_s, const atomic_bool *cancel, bytes *out);

/* For the child to call first. It returns the stream that leads to the parent, and silences
 * standard output so that a library's chatter cannot get into it. */
FILE *confine_child(size_t memory_bytes);

/* Ends the child as timed out once it has used so much processor time. Zero lifts the limit. */
void limit_processor_time(double seconds);

#endif
