#include "catalogue.h"

#include "keywords/suggestion.h"

const builtin *const builtins[] = {
    &showcase_scene, &triangle_scene, &sliver_scene,  &fan_scene,     &floor_scene, &cut_scene,
    &hall_scene,     &crowded_scene,  &dense_scene,   &slivers_scene, &glass_scene, &atrium_scene,
    &school_scene,   &splats_scene,   &billion_scene, &matrix_scene,  NULL};

const builtin *find_builtin(const char *name, failure *f) {
    suggestion nearest = {.word = name};
    for (const builtin *const *b = builtins; *b; b++) {
        if (!name || !strcmp((*b)->name, name)) return *b;
        consider(&nearest, (*b)->name);
    }
    if (nearest.best)
        blame_option(f, "scene", "--scene: there is no scene '%s'; did you mean %s?", name,
                     nearest.best);
    else
        blame_option(f, "scene",
                     "--scene: there is no scene '%s'; expected one of those in --list-scenes",
                     name);
    return NULL;
}

void print_scenes(void) {
    for (const builtin *const *b = builtins; *b; b++)
        printf("%-10s %s\n", (*b)->name, (*b)->summary);
}
