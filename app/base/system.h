/* All that the program asks of the operating system, other than through the libraries and SDL.
 * Each system has a file. Paths are UTF-8. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include "messages.h"
#include "platform/clock.h"

enum { PATH_SIZE = 4096 };

/* Call it first. It gives the arguments in UTF-8, makes standard output binary, and makes a closed
 * pipe or a file size limit an error from writing, not a signal. */
void start_process(int *argc, char ***argv);

/* From here on Ctrl-C, or a request to stop, calls this, as a signal handler would be called. */
void on_interrupt(void (*handle)(void));
/* Safe in that handler. */
_Noreturn void exit_at_once(const char *message);

/* For a window that was started from an icon, and needs no terminal of its own. */
void close_own_terminal(void);

/* Aligned to a cache line. */
void *allocate_pixels(size_t size);
void free_pixels(void *pixels);

static inline double clock_s(void) { return (double)adj_clock_ns() * 1e-9; }

/* That all of the process's threads have used. */
double processor_s(void);
double peak_memory_mb(void);

typedef struct machine_names {
    char cpu[128], system[160];
} machine_names;

machine_names name_machine(void);

bool has_gpu_device(void);
bool has_display(void);

#ifdef HAVE_TERMINAL
#define WITHOUT_A_WINDOW                                                                       \
    "--terminal shows the viewer in this terminal, and 'adjugate render -o out.png' writes a " \
    "picture"
#else
#define WITHOUT_A_WINDOW "'adjugate render -o out.png' needs none"
#endif

/* Whether file descriptor 1 or 2 is a terminal. */
bool is_terminal(int descriptor);

const char *base_name(const char *path);
bool is_same_file(const char *a, const char *b);
bool is_folder(const char *path);
bool is_regular_file(const char *path);

/* Changes whenever the file does. 0 if it is not there. */
uint64_t file_stamp(const char *path);

/* With each name in it, in no order. */
void visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context);

/* Where the user's programs keep their settings. False if that is not known. */
bool find_settings_folder(char path[PATH_SIZE]);

FILE *open_to_read(const char *path);
/* Makes an empty file, or fails with errno if the name is taken. */
bool claim_file(const char *path);

/* Succeeds if the folder is already there. */
bool make_folder(const char *path, failure *f);

#endif
