#include "file_list.h"

#include "base/folder_walk.h"
#include "base/system.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* These keep the search short when it is given a whole disk. */
enum { FOLDER_DEPTH = 4, MOST_NAMES_SEEN = 100000 };

#define WATCH_PERIOD_S 0.25

static bool is_among(const char *word, const char *words) {
    for (size_t length; (length = strcspn(words, " ")); words += length + !!words[length])
        if (length == strlen(word) && !strncasecmp(word, words, length)) return true;
    return false;
}

static const char *extension_of(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot + 1 : "";
}

static bool may_be_model(const char *path) {
    for (uint32_t i = 0; adj_model_format_at(i); i++)
        if (is_among(extension_of(path), adj_model_format_at(i)->extensions)) return true;
    return false;
}

/* Beside a model, these are far more often its licence or its notes. */
static bool is_doubtful(const char *path) { return is_among(extension_of(path), "txt csv xml"); }

/* Without regard to case, and with part2 before part10. */
static int compare_names(const void *left, const void *right) {
    static const char digits[] = "0123456789";
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    for (size_t in_number = 0; *a && *b; a++, b++) {
        size_t a_digits = strspn(a, digits), b_digits = strspn(b, digits);
        if (!in_number && a_digits && b_digits && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        int difference = tolower((uint8_t)*a) - tolower((uint8_t)*b);
        if (difference) return difference;
        in_number = a_digits;
    }
    return *a || *b ? (*a ? 1 : -1)
                    : strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void append(file_list *list, const char *path) {
    if (list->count == list->capacity) {
        const char **more = realloc(list->paths, (2 * (size_t)list->capacity + 16) * sizeof *more);
        if (!more) return;
        list->paths = more;
        list->capacity = 2 * list->capacity + 16;
    }
    if (path) list->paths[list->count++] = path;
}

typedef struct search {
    file_list *list;
    text_pool *texts;
} search;

static bool list_if_model(void *context, const char *path) {
    const search *s = context;
    bool is_model = may_be_model(path) && is_regular_file(path);
    if (is_model) append(s->list, keep_text(s->texts, path));
    return !is_model;
}

static void add_folder(file_list *list, text_pool *texts, const char *folder, int depth) {
    int first = list->count, sure = first;
    walk_folder(folder,
                (folder_walk){depth, MOST_NAMES_SEEN, list_if_model, &(search){list, texts}});
    for (int i = first; i < list->count; i++)
        if (!is_doubtful(list->paths[i])) list->paths[sure++] = list->paths[i];
    if (sure > first) list->count = sure;
    if (list->count > first)
        qsort(list->paths + first, (size_t)(list->count - first), sizeof *list->paths,
              compare_names);
}

void add_to_list(file_list *list, text_pool *texts, const char *path) {
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%s%s", path, *base_name(path) ? "/" : "");
    if (is_folder(path))
        add_folder(list, texts, folder, FOLDER_DEPTH);
    else
        append(list, keep_text(texts, path));
}

void drop_companions(file_list *list) {
    int kept = 0;
    for (int i = 0; i < list->count; i++)
        if (may_be_model(list->paths[i]) && strncmp(base_name(list->paths[i]), "._", 2) != 0)
            list->paths[kept++] = list->paths[i];
    if (kept) list->count = kept;
}

void list_neighbours(file_list *list, text_pool *texts) {
    if (list->count != 1) return;
    const char *lone = list->paths[0];
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%.*s", (int)(base_name(lone) - lone), lone);
    list->count = list->current = 0;
    add_folder(list, texts, folder, 0);
    while (list->current < list->count && list->paths[list->current] != lone) list->current++;
    if (list->current == list->count) append(list, lone);
}

static uint64_t stamp_companions(const adj_model_facts *facts, const char *path) {
    uint64_t stamp = 0;
    for (uint32_t i = 0; i < facts->file_count; i++)
        if (strcmp(facts->files[i], path) != 0) stamp = 31 * stamp + file_stamp(facts->files[i]);
    return stamp;
}

void start_watch(file_watch *watch, const adj_model_facts *facts, const char *path,
                 uint64_t stamp_before) {
    watch->loaded = watch->last_seen = stamp_before ^ stamp_companions(facts, path);
}

/* A file that has gone is most likely about to be put back. */
bool has_changed_on_disk(file_watch *watch, const adj_model_facts *facts, const char *path) {
    uint64_t own = file_stamp(path), now = own ^ stamp_companions(facts, path);
    bool changed = own && now != watch->loaded && now == watch->last_seen;
    watch->last_seen = now;
    watch->due_s = clock_s() + WATCH_PERIOD_S;
    if (changed) watch->loaded = now;
    return changed;
}
