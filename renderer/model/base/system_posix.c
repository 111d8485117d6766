#include "system.h"

#include <adjugate.h>
#include <dirent.h>
#include <fcntl.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

int process_number(void) { return (int)getpid(); }

void prefer_huge_pages(void *memory, size_t size) {
#ifdef __linux__
    const size_t page = 2 << 20;
    size_t before = -(uintptr_t)memory % page;
    if (size >= before + page)
        madvise((char *)memory + before, (size - before) / page * page, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

bool run_in_plain_locale(void (*work)(void *context), void *context) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return false;
    locale_t hosts = uselocale(plain);
    work(context);
    uselocale(hosts);
    freelocale(plain);
    return true;
}

size_t recode(const char *text, size_t size, const char *encoding, char *out) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return SIZE_MAX;
    char *end = out;
    bool whole = iconv(converter, (char **)&text, &size, &end, &(size_t){3 * size}) != SIZE_MAX;
    iconv_close(converter);
    return whole ? (size_t)(end - out) : SIZE_MAX;
}

file_facts describe_file(const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return (file_facts){NO_FILE, .size = 0};
    return (file_facts){S_ISREG(s.st_mode)   ? REGULAR_FILE
                        : S_ISDIR(s.st_mode) ? FOLDER
                                             : DEVICE_OR_PIPE,
                        (uint64_t)s.st_size,
                        {(uint64_t)s.st_dev, s.st_ino},
                        s.st_mode & 0777};
}

/* Reading does not wait, in case a pipe has just taken the file's place. */
FILE *open_file(const char *path, file_use use) {
    if (use != TO_READ) return fopen(path, use == TO_CREATE ? "wbxe" : "wbe");
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (!file && descriptor >= 0) close(descriptor);
    return file;
}

bool find_writable(const char *path, char target[PATH_SIZE]) {
    if (!realpath(path, target)) snprintf(target, PATH_SIZE, "%s", path);
    return access(path, W_OK) == 0;
}

void set_permissions(FILE *file, unsigned permissions) {
    fchmod(fileno(file), (mode_t)permissions);
}
bool replace_file(const char *from, const char *to) { return rename(from, to) == 0; }
void remove_file(const char *path) { unlink(path); }

void list_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    DIR *folder = opendir(path);
    if (!folder) return;
    for (const struct dirent *entry; (entry = readdir(folder));) visit(context, entry->d_name);
    closedir(folder);
}
