#include "missing_files.h"

#include <string.h>
#include <strings.h>

#define WATCH_PERIOD_S 0.5

/* These keep the search short in a large folder. */
enum { FOLDER_DEPTH = 2, MOST_NAMES_SEEN = 5000 };

void note_missing(missing_files *m, const char *name) {
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\') name = at + 1;
    if (m->count < MOST_MISSING) snprintf(m->names[m->count++], sizeof *m->names, "%s", name);
}

typedef struct search {
    const missing_files *missing;
    const char *folder; /* empty, or with a separator at its end */
    int depth, *names_seen;
    uint64_t *stamp;
} search;

static void search_folder(search s);

static void consider_name(void *context, const char *name) {
    search s = *(const search *)context;
    char path[PATH_SIZE];
    int length = snprintf(path, sizeof path, "%s%s", s.folder, name);
    if (*name == '.' || length + 1 >= PATH_SIZE) return;
    for (uint32_t i = 0; i < s.missing->count; i++)
        if (!strcasecmp(name, s.missing->names[i])) *s.stamp += file_stamp(path);
    if (!s.depth || strchr(name, '.') || ++*s.names_seen > MOST_NAMES_SEEN) return;
    memcpy(path + length, "/", 2);
    search_folder((search){s.missing, path, s.depth - 1, s.names_seen, s.stamp});
}

static void search_folder(search s) { visit_folder(*s.folder ? s.folder : ".", consider_name, &s); }

/* It looks where the loader does: beside the model, below it, and in ../textures. */
static uint64_t stamp_candidates(const missing_files *m) {
    uint64_t stamp = 0;
    char folder[PATH_SIZE + 16];
    if (!m->count) return 0;
    int length =
        snprintf(folder, PATH_SIZE, "%.*s", (int)(base_name(m->model) - m->model), m->model);
    search_folder((search){m, folder, FOLDER_DEPTH, &(int){0}, &stamp});
    snprintf(folder + length, sizeof folder - (size_t)length, "../textures/");
    search_folder((search){m, folder, 0, &(int){0}, &stamp});
    return stamp;
}

void start_waiting(missing_files *m) { m->tried = m->last_seen = stamp_candidates(m); }

bool has_any_arrived(missing_files *m) {
    uint64_t now = stamp_candidates(m);
    bool has_arrived = now != m->tried && now == m->last_seen;
    m->last_seen = now;
    m->due_s = clock_s() + WATCH_PERIOD_S;
    if (has_arrived) m->tried = now;
    return has_arrived;
}
