#include "folder_walk.h"

#include "system.h"

#include <string.h>

typedef struct level {
    folder_walk *how;
    const char *folder;
    int depth;
} level;

static void walk_level(level l);

static void take_name(void *context, const char *name) {
    const level *l = context;
    char path[PATH_SIZE];
    int length = snprintf(path, sizeof path, "%s%s", l->folder, name);
    if (*name == '.' || length + 1 >= PATH_SIZE || l->how->most_names == 0) return;
    l->how->most_names--;
    bool looks_inside = l->how->visit(l->how->context, path);
    if (!looks_inside || l->depth == l->how->depth) return;
    memcpy(path + length, "/", 2);
    walk_level((level){l->how, path, l->depth + 1});
}

static void walk_level(level l) { visit_folder(*l.folder ? l.folder : ".", take_name, &l); }

void walk_folder(const char *folder, folder_walk how) { walk_level((level){&how, folder, 0}); }
