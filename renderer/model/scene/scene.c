#include "scene.h"

#include <stdlib.h>

void scene_destroy(scene *s) {
    if (!s) return;
    for (part *p = s->parts; p; p = p->next) adj_mesh_destroy(p->mesh);
    for (image *i = s->images; i; i = i->next) {
        for (texture_use *use = i->uses; use; use = use->next) adj_texture_destroy(use->owned);
        free(i->pixels);
    }
    arena_release(&s->sources);
    arena_release(&s->memory);
    free(s);
}

bool scene_was_read_from(const scene *s, const char *path) {
    file_identity id;
    if (!identify_file(path, &id)) return false;
    for (const source_file *file = s->files; file; file = file->next)
        if (same_identity(file->identity, id)) return true;
    return false;
}
