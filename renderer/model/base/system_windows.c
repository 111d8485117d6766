#include "system.h"

#include <adjugate.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <locale.h>
#include <process.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <windows.h>

typedef struct wide_path {
    wchar_t text[PATH_SIZE];
} wide_path;

/* Empty, and so no file's, if it is not UTF-8. */
static wide_path widen(const char *path) {
    wide_path wide;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide.text, PATH_SIZE))
        wide.text[0] = 0;
    return wide;
}

static bool succeeded(BOOL result) {
    DWORD cause = GetLastError();
    if (!result)
        errno = cause == ERROR_ACCESS_DENIED || cause == ERROR_SHARING_VIOLATION ? EACCES : ENOENT;
    return result;
}

int process_number(void) { return _getpid(); }

void prefer_huge_pages(void *memory, size_t size) { (void)memory, (void)size; }

bool run_in_plain_locale(void (*work)(void *context), void *context) {
    char hosts[256];
    int mode = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    snprintf(hosts, sizeof hosts, "%s", setlocale(LC_NUMERIC, NULL));
    bool differs = strcmp(hosts, "C") != 0;
    if (differs) setlocale(LC_NUMERIC, "C");
    work(context);
    if (differs) setlocale(LC_NUMERIC, hosts);
    if (mode != -1) _configthreadlocale(mode);
    return true;
}

/* Windows does not convert from these itself. Returns the count, or 0 if they are not whole. */
static int from_wide_units(const uint8_t *text, size_t size, size_t unit, bool big_endian,
                           wchar_t *out) {
    int count = 0;
    if (size % unit == 0) {
        for (size_t at = 0; at < size; at += unit) {
            uint32_t code = 0;
            for (size_t k = 0; k < unit; k++)
                code = code << 8 | text[at + (big_endian ? k : unit - 1 - k)];
            if (code > 0xffff) out[count++] = (wchar_t)(0xd800 + ((code - 0x10000) >> 10));
            out[count++] = (wchar_t)(code > 0xffff ? 0xdc00 + code % 1024 : code);
        }
    }
    return count;
}

static UINT code_page_of(const char *encoding) {
    if (!strncmp(encoding, "CP", 2)) return (UINT)atoi(encoding + 2);
    return !strcmp(encoding, "GBK") ? 936 : !strcmp(encoding, "BIG5") ? 950 : 10000 /* Macintosh */;
}

size_t recode(const char *text, size_t size, const char *encoding, char *out) {
    wchar_t *wide = size < INT_MAX / 3 ? malloc((size + 1) * sizeof *wide) : NULL;
    if (!wide) return SIZE_MAX;
    int count = strncmp(encoding, "UTF-", 4)
                    ? MultiByteToWideChar(code_page_of(encoding), MB_ERR_INVALID_CHARS, text,
                                          (int)size, wide, (int)size)
                    : from_wide_units((const uint8_t *)text, size, (size_t)atoi(encoding + 4) / 8,
                                      encoding[6] == 'B', wide);
    count = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, count, out, 3 * (int)size,
                                NULL, NULL);
    free(wide);
    return count || !size ? (size_t)count : SIZE_MAX;
}

/* Merely opening a pipe would connect to it, so names of devices are told by their form. */
file_facts describe_file(const char *path) {
    wchar_t full[PATH_SIZE];
    DWORD length = GetFullPathNameW(widen(path).text, PATH_SIZE, full, NULL);
    if (length && length < PATH_SIZE && !wcsncmp(full, L"\\\\.\\", 4))
        return (file_facts){DEVICE_OR_PIPE, .size = 0};
    HANDLE file =
        CreateFileW(widen(path).text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    BY_HANDLE_FILE_INFORMATION i = {0};
    if (!succeeded(file != INVALID_HANDLE_VALUE)) return (file_facts){NO_FILE, .size = 0};
    bool on_disk = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &i);
    CloseHandle(file);
    return (file_facts){
        !on_disk                                        ? DEVICE_OR_PIPE
        : i.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FOLDER
                                                        : REGULAR_FILE,
        (uint64_t)i.nFileSizeHigh << 32 | i.nFileSizeLow,
        {i.dwVolumeSerialNumber, (uint64_t)i.nFileIndexHigh << 32 | i.nFileIndexLow},
        0};
}

FILE *open_file(const char *path, file_use use) {
    int flags =
        use == TO_READ ? _O_RDONLY : _O_WRONLY | _O_CREAT | (use == TO_CREATE ? _O_EXCL : _O_TRUNC);
    int descriptor =
        _wopen(widen(path).text, flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, use == TO_READ ? "rb" : "wb");
    if (!file && descriptor >= 0) _close(descriptor);
    return file;
}

bool find_writable(const char *path, char target[PATH_SIZE]) {
    snprintf(target, PATH_SIZE, "%s", path);
    return describe_file(path).kind == DEVICE_OR_PIPE || _waccess(widen(path).text, W_OK) == 0;
}

/* A new file inherits its folder's. */
void set_permissions(FILE *file, unsigned permissions) { (void)file, (void)permissions; }

bool replace_file(const char *from, const char *to) {
    return succeeded(MoveFileExW(widen(from).text, widen(to).text, MOVEFILE_REPLACE_EXISTING));
}

void remove_file(const char *path) { DeleteFileW(widen(path).text); }

void list_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    (void)path, (void)visit, (void)context;
}
