/* Everything that the library asks of the operating system, but for a clock, threads and Assimp's
 * process. Each system has a file. What fails leaves its cause in errno. */
#ifndef MODEL_BASE_SYSTEM_H
#define MODEL_BASE_SYSTEM_H

#include "platform/clock.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { PATH_SIZE = 4096 };

#ifdef _WIN32
#define PATH_SEPARATORS "/\\:"
#else
#define PATH_SEPARATORS "/"
#endif

int process_number(void);

/* A hint, for memory that is about to be filled: faulting in small pages would take longer. */
void prefer_huge_pages(void *memory, size_t size);

/* Runs the function with a decimal point, whatever the host's locale. False if it cannot. */
bool run_in_plain_locale(void (*work)(void *context), void *context);

/* To UTF-8, given room for three bytes a byte. `encoding` is an iconv name. Returns the size, or
 * SIZE_MAX if the text is not in that encoding. */
size_t recode(const char *text, size_t size, const char *encoding, char *out);

typedef enum file_kind { NO_FILE, REGULAR_FILE, FOLDER, DEVICE_OR_PIPE } file_kind;

/* The same for every name of one file. */
typedef struct file_identity {
    uint64_t device, inode;
} file_identity;

typedef struct file_facts {
    file_kind kind;
    uint64_t size;
    file_identity identity;
    unsigned permissions;
} file_facts;

file_facts describe_file(const char *path);

typedef enum file_use { TO_READ, TO_OVERWRITE, TO_CREATE /* it must not exist yet */ } file_use;
FILE *open_file(const char *path, file_use use);

/* Whether it may be written. `target` gets the file that a link leads to, or else the path. */
bool find_writable(const char *path, char target[PATH_SIZE]);
void set_permissions(FILE *file, unsigned permissions);
bool replace_file(const char *from, const char *to);
void remove_file(const char *path);

/* Only where names differ by their case; elsewhere it visits none. */
void list_folder(const char *path, void (*visit)(void *context, const char *name), void *context);

#endif
