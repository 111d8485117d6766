#include "missing_files.h"

#include "base/folder_walk.h"

#include <string.h>
#include <strings.h>

#define WATCH_PERIOD_S 0.5

/* These keep the search short in a large folder. */
enum { FOLDER_DEPTH = 2, MOST_NAMES_SEEN = 20000 };

void note_missing(missing_files *m, const char *name) {
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\') name = at + 1;
    if (m->count < MOST_MISSING) snprintf(m->names[m->count++], sizeof *m->names, "%s", name);
}

typedef struct search {
    const missing_files *missing;
    uint64_t stamp;
} search;

/* A name with a dot is taken to be a file's, which spares asking the system about most names. */
static bool stamp_if_missing(void *context, const char *path) {
    search *s = context;
    const char *name = base_name(path);
    for (uint32_t i = 0; i < s->missing->count; i++)
        if (!strcasecmp(name, s->missing->names[i])) s->stamp += file_stamp(path);
    return !strchr(name, '.');
}

/* It looks where the loader does: beside the model, below it, and in ../textures. */
static uint64_t stamp_candidates(const missing_files *m) {
    search s = {m, 0};
    char folder[PATH_SIZE + 16];
    if (!m->count) return 0;
    int length =
        snprintf(folder, PATH_SIZE, "%.*s", (int)(base_name(m->model) - m->model), m->model);
    walk_folder(folder, (folder_walk){FOLDER_DEPTH, MOST_NAMES_SEEN, stamp_if_missing, &s});
    snprintf(folder + length, sizeof folder - (size_t)length, "../textures/");
    walk_folder(folder, (folder_walk){0, MOST_NAMES_SEEN, stamp_if_missing, &s});
    return s.stamp;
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
