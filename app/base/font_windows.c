#include "font.h"

#include <stdio.h>
#include <windows.h>

static bool try_folder(const wchar_t *folder, bool of_file, const char *name,
                       char path[PATH_SIZE]) {
    if (!WideCharToMultiByte(CP_UTF8, 0, folder, -1, path, PATH_SIZE - 64, NULL, NULL))
        return false;
    size_t kept = of_file ? (size_t)(base_name(path) - path) : strlen(path);
    snprintf(path + kept, PATH_SIZE - kept, "%s", name);
    return is_regular_file(path);
}

/* The one that is unpacked beside the program, or else the system's. */
bool find_font(char path[PATH_SIZE]) {
    wchar_t program[PATH_SIZE] = L"", system[PATH_SIZE] = L"";
    GetModuleFileNameW(NULL, program, PATH_SIZE - 1);
    GetWindowsDirectoryW(system, PATH_SIZE - 1);
    return try_folder(program, true, "DejaVuSans.ttf", path) ||
           try_folder(system, false, "\\Fonts\\segoeui.ttf", path);
}
