#include "builtin.h"

#include <string.h>

const builtin *const builtins[] = {&showcase_scene, &triangle_scene, &sliver_scene, &fan_scene,
                                   &floor_scene,    &cut_scene,      &hall_scene,   &crowded_scene,
                                   &dense_scene,    &slivers_scene,  &glass_scene,  NULL};

const builtin *find_builtin(const char *name) {
    for (const builtin *const *b = builtins; *b; b++)
        if (!strcmp((*b)->name, name)) return *b;
    return NULL;
}
