/* The commands that need no window of their own. Each returns an exit status. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "options/choices.h"

/* Where `bench --window` shows its frames. */
typedef struct screen {
    void *context;
    bool (*begin)(void *context, adj_target *target, adj_error *f);
    bool (*present)(void *context, adj_error *f);
} screen;

int run_render(const common_options *s, const output_options *out);
/* `shown_on` may be NULL. */
int run_bench(const common_options *s, const output_options *out, const bench_options *options,
              const screen *shown_on);
int run_info(const common_options *s, bool json);

#endif
