/* The helper's side of the talk with the library. Whatever goes wrong with it ends the helper. */
#ifndef MODEL_READ_HELPER_PARENT_H
#define MODEL_READ_HELPER_PARENT_H

#include "model/base/text.h"
#include "protocol.h"

void tell_parent(record_kind kind, bytes body);
void tell_parent_text(record_kind kind, const char *text);

/* False if the answer is that there is no such file. */
bool receive_file(bytes *out);

/* Limits the helper's memory, and ends it with its parent. */
void confine(size_t memory_bytes);
/* For a library that catches its own failures to allocate, and carries on with less. */
bool came_near_memory_limit(void);

/* Reports a time-out once it has used so much processor time. Zero lifts the limit. */
void limit_processor_time(double seconds);

#endif
