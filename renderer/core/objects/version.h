/* A mesh's or texture's version, by which a pass can tell that its inputs are unchanged.
 *
 * It is the time of the last change. A count would not do: a new object may get the address of one
 * that was destroyed, and the library has no global state to count them in. */
#ifndef OBJECTS_VERSION_H
#define OBJECTS_VERSION_H

#include "adjugate.h"
#include "platform/clock.h"

typedef uint64_t object_version;

static inline object_version next_version(object_version before) {
    uint64_t now = adj_clock_ns();
    return now > before ? now : before + 1;
}

/* Whether any later object at the same address must have another version. A coarse clock, such as a
 * browser's, may not have ticked since this one was made. */
static inline bool is_settled(object_version version, uint64_t now_ns) { return version < now_ns; }

#endif
