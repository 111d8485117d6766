#define NO_OLDNAMES /* one of them is tell() */
#include "system.h"

#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <malloc.h>
#include <process.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <windows.h>

#include <psapi.h>

/* The C runtime's own splitter, which also expands wildcards, as a shell would have. */
int __wgetmainargs(int *argc, wchar_t ***argv, wchar_t ***environment, int wildcards, int *mode);

static void (*interrupt_handler)(void);
static UINT terminal_code_page;

static const wchar_t *widen(const char *path, wchar_t out[PATH_SIZE]) {
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, out, PATH_SIZE) ? out : L"";
}

static void restore_terminal(void) {
    fflush(NULL);
    if (terminal_code_page) SetConsoleOutputCP(terminal_code_page);
}

/* Unbuffered, a character's bytes would reach the terminal one by one, and be garbled. */
void start_process(int *argc, char ***argv) {
    wchar_t **wide, **environment;
    if (__wgetmainargs(argc, &wide, &environment, true, &(int){0}) != 0) exit(EXIT_FAILURE);
    *argv = calloc((size_t)*argc + 1, sizeof **argv);
    for (int i = 0; i < *argc; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        if (!*argv || !((*argv)[i] = malloc((size_t)size))) exit(EXIT_FAILURE);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, (*argv)[i], size, NULL, NULL);
    }
    _setmode(_fileno(stdout), _O_BINARY);
    setvbuf(stdout, NULL, _IOFBF, 1 << 16);
    setvbuf(stderr, NULL, _IOFBF, 1 << 13);
    terminal_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_terminal);
}

static BOOL WINAPI take_event(DWORD event) {
    (void)event;
    interrupt_handler();
    return TRUE;
}

void on_interrupt(void (*handle)(void)) {
    interrupt_handler = handle;
    SetConsoleCtrlHandler(take_event, TRUE);
}

void exit_at_once(const char *message) {
    _write(2, message, (unsigned)strlen(message));
    if (terminal_code_page) SetConsoleOutputCP(terminal_code_page);
    _exit(EXIT_FAILURE);
}

void close_own_terminal(void) {
    if (GetConsoleProcessList((DWORD[2]){0}, 2) == 1 && is_terminal(2)) FreeConsole();
}

void *allocate_pixels(size_t size) { return _aligned_malloc(size, 64); }
void free_pixels(void *pixels) { _aligned_free(pixels); }

double processor_s(void) {
    FILETIME made, ended, in_kernel, in_user;
    if (!GetProcessTimes(GetCurrentProcess(), &made, &ended, &in_kernel, &in_user)) return 0;
    return (0x1p32 * (in_kernel.dwHighDateTime + in_user.dwHighDateTime) + in_kernel.dwLowDateTime +
            in_user.dwLowDateTime) *
           1e-7;
}

double peak_memory_mb(void) {
    PROCESS_MEMORY_COUNTERS counters = {0};
    GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return (double)counters.PeakWorkingSetSize / (1 << 20);
}

machine_names name_machine(void) {
    machine_names names = {"unknown", "Windows"};
    RegGetValueA(HKEY_LOCAL_MACHINE, "HARDWARE\\DESCRIPTION\\System\\CentralProcessor\\0",
                 "ProcessorNameString", RRF_RT_REG_SZ, NULL, names.cpu, &(DWORD){sizeof names.cpu});
    for (size_t end = strlen(names.cpu); end > 0 && names.cpu[end - 1] == ' '; end--)
        names.cpu[end - 1] = 0;
    return names;
}

/* The desktop presents a plain bitmap well, with a GPU or without. */
bool has_gpu_device(void) { return false; }
bool has_display(void) { return true; }

bool is_terminal(int descriptor) {
    return GetConsoleMode((HANDLE)_get_osfhandle(descriptor), &(DWORD){0});
}

const char *base_name(const char *path) {
    for (const char *at; (at = strpbrk(path, "/\\:"));) path = at + 1;
    return path;
}

static bool describe(const char *path, BY_HANDLE_FILE_INFORMATION *out) {
    HANDLE file = CreateFileW(widen(path, (wchar_t[PATH_SIZE]){0}), 0,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        errno = ENOENT;
        return false;
    }
    bool known = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, out);
    CloseHandle(file);
    return known;
}

bool is_same_file(const char *a, const char *b) {
    BY_HANDLE_FILE_INFORMATION x, y;
    return describe(a, &x) && describe(b, &y) && x.dwVolumeSerialNumber == y.dwVolumeSerialNumber &&
           x.nFileIndexHigh == y.nFileIndexHigh && x.nFileIndexLow == y.nFileIndexLow;
}

bool is_regular_file(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    return describe(path, &facts) && !(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool is_folder(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    return describe(path, &facts) && facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
}

uint64_t file_stamp(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    if (!describe(path, &facts)) return 0;
    return ((uint64_t)facts.ftLastWriteTime.dwHighDateTime << 32 |
            facts.ftLastWriteTime.dwLowDateTime) *
               31 +
           facts.nFileSizeLow;
}

static bool narrow(const wchar_t *wide, char out[PATH_SIZE]) {
    return wide && WideCharToMultiByte(CP_UTF8, 0, wide, -1, out, PATH_SIZE, NULL, NULL) > 1;
}

void visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    char text[PATH_SIZE];
    WIN32_FIND_DATAW entry;
    snprintf(text, sizeof text, "%s\\*", path);
    HANDLE search = FindFirstFileW(widen(text, (wchar_t[PATH_SIZE]){0}), &entry);
    for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(search, &entry))
        if (narrow(entry.cFileName, text)) visit(context, text);
    if (search != INVALID_HANDLE_VALUE) FindClose(search);
}

bool find_settings_folder(char path[PATH_SIZE]) {
    return narrow(_wgetenv(L"XDG_CONFIG_HOME"), path) || narrow(_wgetenv(L"APPDATA"), path);
}

FILE *open_to_read(const char *path) {
    return _wfopen(widen(path, (wchar_t[PATH_SIZE]){0}), L"rb");
}

bool claim_file(const char *path) {
    int descriptor = _wopen(widen(path, (wchar_t[PATH_SIZE]){0}), _O_WRONLY | _O_CREAT | _O_EXCL,
                            _S_IREAD | _S_IWRITE);
    return descriptor >= 0 && _close(descriptor) == 0;
}

bool make_folder(const char *path, failure *f) {
    if (is_folder(path) || _wmkdir(widen(path, (wchar_t[PATH_SIZE]){0})) == 0 || is_folder(path))
        return true;
    return fail(f, "%s: cannot make the folder: %s", path, strerror(errno));
}
