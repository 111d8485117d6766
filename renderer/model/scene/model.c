/* What can be asked of a model, and its end. */
#include "scene.h"

#include <stdlib.h>

void adj_model_destroy(adj_model *model) {
    if (!model) return;
    for (part *p = model->parts; p; p = p->next) {
        adj_levels_destroy(p->levels);
        adj_mesh_destroy(p->mesh);
        adj_mesh_destroy(p->edges);
    }
    for (image *i = model->images; i; i = i->next)
        for (texture_use *use = i->uses; use; use = use->next) adj_texture_destroy(use->owned);
    arena_release(&model->memory);
    free(model);
}

const adj_model_facts *adj_model_describe(const adj_model *model) {
    return model ? &model->facts : NULL;
}

bool adj_model_was_read_from(const adj_model *model, const char *path) {
    file_identity id;
    if (!model || !path || !identify_file(path, &id)) return false;
    for (const source_file *file = model->files; file; file = file->next)
        if (same_identity(file->identity, id)) return true;
    return false;
}

const char *adj_model_material_name(const adj_model *model, uint32_t index) {
    return model && index < model->material_name_count ? model->material_names[index] : NULL;
}
