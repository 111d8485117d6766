#include "names.h"

#include <stdlib.h>
#include <string.h>

/* The last one, so that a folder's name may hold one too. */
static const char *find_field(const char *pattern) {
    const char *found = NULL;
    for (const char *at = pattern; (at = strchr(at, '%')); at++) {
        size_t digits = strspn(at + 1, "0123456789");
        if (digits <= 3 && at[1 + digits] == 'd') found = at;
    }
    return found;
}

bool is_numbered(const char *pattern) { return find_field(pattern) != NULL; }

void name_frame(const char *pattern, int64_t frame, char out[PATH_SIZE]) {
    const char *field = find_field(pattern);
    if (!field) {
        snprintf(out, PATH_SIZE, "%s", pattern);
        return;
    }
    char *end;
    int digits = (int)strtol(field + 1, &end, 10);
    snprintf(out, PATH_SIZE, "%.*s%0*lld%s", (int)(field - pattern), pattern, digits,
             (long long)frame, end + 1);
}

static bool is_taken(const name_list *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (!strcasecmp(list->names[i], name)) return true;
    return false;
}

const char *claim_stem(name_list *taken, const char *model) {
    const char *name = base_name(model), *dot = strrchr(name, '.');
    char stem[PATH_SIZE];
    int length = snprintf(stem, sizeof stem, "%.*s",
                          dot && dot > name && dot - name < 230 ? (int)(dot - name) : 230, name);
    for (int number = 2; is_taken(taken, stem); number++)
        snprintf(stem + length, 16, "-%d", number);
    char **names = realloc(taken->names, (taken->count + 1) * sizeof *names);
    if (!names) return NULL;
    taken->names = names;
    names[taken->count] = strdup(stem);
    return names[taken->count] ? names[taken->count++] : NULL;
}

void free_names(name_list *list) {
    while (list->count) free(list->names[--list->count]);
    free(list->names);
}
