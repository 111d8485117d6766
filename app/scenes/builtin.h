/* The scenes that the program makes for itself. */
#ifndef SCENES_BUILTIN_H
#define SCENES_BUILTIN_H

#include "model/read/loader.h"
#include "model/stage/surroundings.h"

typedef enum builtin_kind { SHOWPIECE, LESSON, BENCHMARK } builtin_kind;

typedef struct builtin {
    const char *name, *summary;
    builtin_kind kind;
    void (*build)(loader *l);
    /* Moves the nodes and fills in the cue. It depends on the cue's time and size alone. */
    void (*direct)(scene *s, cue *c);
    surroundings surroundings;
    adj_shadow shadow;
} builtin;

/* NULL-terminated. The first is the default. */
extern const builtin *const builtins[];

const builtin *find_builtin(const char *name);

extern const builtin showcase_scene, triangle_scene, sliver_scene, fan_scene, floor_scene,
    cut_scene, hall_scene, crowded_scene, dense_scene, slivers_scene, glass_scene;

#endif
