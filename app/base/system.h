/* All that the program asks of the operating system, other than through the libraries and SDL. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include "messages.h"

enum { PATH_SIZE = 4096 };

double clock_s(void);
double peak_memory_mb(void);
bool has_gpu_device(void);
bool has_display(void);

/* Whether file descriptor 1 or 2 is a terminal. */
bool is_terminal(int descriptor);

/* Runs the function on so many threads at once, or as many as can be had, the caller's among them.
 */
void run_on_threads(uint32_t threads, void *(*work)(void *context), void *context);

const char *base_name(const char *path);
bool is_same_file(const char *a, const char *b);
bool is_folder(const char *path);
bool is_regular_file(const char *path);

/* Succeeds if the folder is already there. */
bool make_folder(const char *path, adj_error *f);

#endif
