/* The clock, threads and facts about the machine. With files.h, companions.h, output.h and child.h,
 * this is all that the program asks of the operating system other than through SDL. */
#ifndef MODEL_BASE_SYSTEM_H
#define MODEL_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

double clock_s(void);
double peak_memory_mb(void);
bool has_gpu_device(void);
bool has_display(void);

/* Whether file descriptor 1 or 2 is a terminal. */
bool is_terminal(int descriptor);

/* Runs the job for each index below `count`. If no thread can be had, the caller does them all. */
void parallel_for(uint32_t threads, size_t count, void (*job)(void *context, size_t index),
                  void *context);

#endif
