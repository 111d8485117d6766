/* The inspected pixel's story, as JSON. */
#ifndef COMMANDS_INSPECTION_H
#define COMMANDS_INSPECTION_H

#include "json.h"
#include "overlay/debug_report.h"

json_t *inspection_json(const debug_report *s);

#endif
