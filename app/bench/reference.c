#include "reference.h"

#include "base/system.h"
#include "platform/threads.h"

enum { CHAINS = 12 /* enough to fill four vector units */, STEPS = 300000 };

typedef float four_floats __attribute__((vector_size(16)));

typedef struct loop_results {
    double ms[ADJ_MAX_THREADS];
    volatile float sums[ADJ_MAX_THREADS]; /* so that the loop is not optimized away */
} loop_results;

/* Like the renderer it keeps the vector units busy, so it slows as the renderer does when a core's
 * clock drops or another program shares the core. It touches no memory, and so leaves the caches
 * alone. */
static void run_loop(void *context, uint32_t worker) {
    loop_results *results = context;
    double start_s = clock_s();
    four_floats chains[CHAINS];
    for (int k = 0; k < CHAINS; k++)
        chains[k] = (four_floats){1, 2, 3, 4} + (float)k + results->sums[worker];
    for (int step = 0; step < STEPS; step++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++) chains[k] = chains[k] * 0.999f + 0.5f;
    }
    for (int k = 1; k < CHAINS; k++) chains[0] += chains[k];
    results->sums[worker] = chains[0][0] + chains[0][1] + chains[0][2] + chains[0][3];
    results->ms[worker] = 1000 * (clock_s() - start_s);
}

double time_reference_loop(uint32_t threads) {
    loop_results results = {0};
    adj_run_on_threads(threads, run_loop, &results);
    double sum = 0;
    for (uint32_t i = 0; i < threads; i++) sum += results.ms[i];
    return sum / threads;
}

static void spin(void *context, uint32_t worker) {
    (void)worker;
    while (clock_s() < *(const double *)context) continue;
}

/* It lasts for several of the system's time slices, so that other work gets its turn. */
double find_processor_share(uint32_t threads) {
    const double length_s = 0.02;
    if (threads > adj_available_cores()) threads = adj_available_cores();
    double start_s = clock_s(), end_s = start_s + length_s, used_s = processor_s();
    adj_run_on_threads(threads, spin, &end_s);
    return (processor_s() - used_s) / ((clock_s() - start_s) * threads);
}
