/* adjugate render and adjugate info. Each returns an exit status. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "settings/choices.h"

int run_render(const common_options *s, const output_options *out);
int run_info(const common_options *s, bool json);

#endif
