/* What this CPU can run. */
#ifndef BASE_CPU_H
#define BASE_CPU_H

#include "adjugate.h"

bool adj_cpu_has(adj_isa isa);

#endif
