#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_all(int descriptor, size_t size, bytes *out, adj_error *f) {
    *out = (bytes){malloc(size + 1), 0};
    if (!out->data) return fail(f, "out of memory");
    while (out->size < size) {
        ssize_t got = read(descriptor, out->data + out->size, size - out->size);
        if (got == 0) break;
        if (got > 0) out->size += (size_t)got;
        if (got > 0 || errno == EINTR) continue;
        fail(f, "%s", strerror(errno));
        free(out->data);
        *out = (bytes){0};
        return false;
    }
    out->data[out->size] = 0;
    return true;
}

bool read_file(const char *path, bytes *out, adj_error *f) {
    struct stat status;
    *out = (bytes){0};
    if (stat(path, &status) != 0) return fail(f, "%s", strerror(errno));
    if (S_ISDIR(status.st_mode)) return fail(f, "it is a folder, not a file");
    if (!S_ISREG(status.st_mode)) return fail(f, "it is a device or pipe, not a regular file");
    if ((size_t)status.st_size > MAX_FILE_BYTES) return fail(f, "it is over the limit of 4 GB");
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) return fail(f, "%s", strerror(errno));
    bool done = read_all(descriptor, (size_t)status.st_size, out, f);
    close(descriptor);
    return done;
}

bool identify_file(const char *path, file_identity *out) {
    struct stat status;
    if (stat(path, &status) != 0) return false;
    *out = (file_identity){status.st_dev, status.st_ino};
    return true;
}
