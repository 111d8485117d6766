#include "configuration.h"

#include "base/system.h"
#include "changes.h"

#include <string.h>

static bool read_line(char *line, settings *s, text_pool *texts, failure *f) {
    static const char spaces[] = " \t\r\n";
    size_t length = strlen(line);
    while (length && strchr(spaces, line[length - 1])) line[--length] = 0;
    if (!strncmp(line, "\xef\xbb\xbf", 3)) line += 3;
    line += strspn(line, " \t-");
    if (!*line || *line == '#') return true;
    char *value = line + strcspn(line, " \t="), *end_of_name = value;
    value += strspn(value, " \t=");
    *end_of_name = 0;
    settings before = *s;
    if (!set_named_option(s, line, value, texts, f)) return false;
    if (!only_asks(s)) return true;
    *s = before;
    return fail_usage(f, "--%s is no setting", line);
}

void read_configuration(settings *s, text_pool *texts) {
    char path[PATH_SIZE], line[2 * PATH_SIZE];
    if (!find_settings_folder(line) ||
        snprintf(path, sizeof path, "%s/adjugate/config", line) >= PATH_SIZE ||
        !is_regular_file(path))
        return;
    FILE *file = open_to_read(path);
    failure f = {0};
    for (int number = 1; file && fgets(line, sizeof line, file); number++)
        if (!read_line(line, s, texts, &f)) tell("%s:%d: warning: %s", path, number, f.error.text);
    if (file) fclose(file);
    if (!make_options_agree(s, &f)) tell("%s: warning: %s", path, f.error.text);
}
