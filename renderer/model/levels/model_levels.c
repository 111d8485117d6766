/* Levels of detail for a whole model, or for one mesh. */
#include "hierarchy.h"
#include "model/base/parallel.h"
#include "model/scene/scene.h"

#include <stdlib.h>

/* A family this large is built by all the threads together; smaller ones get one each. */
enum { LARGE_FAMILY = 100000 };

/* Each family is a run of the meshes. The parts and the levels go with those. */
typedef struct model_job {
    work work;
    part **parts;
    const adj_mesh **meshes;
    adj_levels **levels;
    size_t mesh_count;
    family *families;
    size_t family_count;
    atomic_bool has_failed;
} model_job;

/* The renderer must give two meshes the very same transform, or they could choose different levels.
 */
static bool are_drawn_alike(const part *a, const part *b) {
    bool has_same_centre = a->centre[0] == b->centre[0] && a->centre[1] == b->centre[1] &&
                           a->centre[2] == b->centre[2];
    return has_same_centre && a->geometry.topology == ADJ_TRIANGLES &&
           b->geometry.topology == ADJ_TRIANGLES;
}

static void add_families(model_job *j, const node *n) {
    const part *first = NULL;
    for (uint32_t i = 0; i < n->part_count; i++) {
        part *p = &n->parts[i];
        if (p->is_in_family || !adj_mesh_describe(p->mesh).cluster_count) continue;
        if (!first || !are_drawn_alike(first, p)) {
            j->families[j->family_count++] = (family){.members = j->meshes + j->mesh_count};
            first = p;
        }
        j->families[j->family_count - 1].count++;
        p->is_in_family = true;
        j->parts[j->mesh_count] = p;
        j->meshes[j->mesh_count++] = p->mesh;
    }
}

static bool list_families(scene *model, model_job *j) {
    size_t count = 1, surfaces = 0;
    for (part *p = model->parts; p; p = p->next, count++) {
        p->is_in_family = false;
        surfaces += p->geometry.topology == ADJ_TRIANGLES;
    }
    j->parts = calloc(count, sizeof(part *));
    j->meshes = calloc(count, sizeof(adj_mesh *));
    j->levels = calloc(count, sizeof(adj_levels *));
    j->families = calloc(count, sizeof *j->families);
    if (!j->parts || !j->meshes || !j->levels || !j->families) return false;
    for (const node *n = model->nodes; n; n = n->next) add_families(j, n);
    for (family *f = j->families; f < j->families + j->family_count; f++) {
        f->is_alone = f->count == surfaces && f->count == model->facts.draw_count;
        j->work.total_steps += STEPS_PER_PRIMITIVE * (double)size_of_family(f);
    }
    return true;
}

static void build_family(model_job *j, const family *f, uint32_t worker, uint32_t threads) {
    if (!j->has_failed &&
        !build_hierarchy(f, &j->work, worker, threads, j->levels + (f->members - j->meshes)))
        j->has_failed = true;
}

static void build_if_small(void *context, size_t index, uint32_t worker) {
    model_job *j = context;
    uint64_t size = size_of_family(&j->families[index]);
    if (size && size < LARGE_FAMILY) build_family(j, &j->families[index], worker, 1);
}

adj_status adj_model_build_levels(adj_model *model, const adj_work_desc *desc, adj_error *error) {
    if (!model) return fail_with(error, ADJ_ERROR_ARGUMENT, "model: expected one, not NULL");
    if (!model->drawable)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "model: %s was loaded for its facts only",
                         model->facts.name);
    if (model->has_levels) return ADJ_OK;
    model_job j = {.mesh_count = 0};
    start_work(&j.work, desc, 0);
    j.has_failed = !list_families(model, &j);
    parallel_for(j.work.desc.threads, j.family_count, build_if_small, &j);
    for (size_t i = 0; i < j.family_count; i++)
        if (size_of_family(&j.families[i]) >= LARGE_FAMILY)
            build_family(&j, &j.families[i], 0, j.work.desc.threads);
    for (size_t i = 0; i < j.mesh_count; i++) {
        adj_levels_destroy(j.has_failed ? j.levels[i] : j.parts[i]->levels);
        if (!j.has_failed) j.parts[i]->levels = j.levels[i];
    }
    model->has_levels = !j.has_failed;
    free(j.parts);
    free(j.meshes);
    free(j.levels);
    free(j.families);
    return j.has_failed ? explain_failed_work(&j.work, model->facts.name,
                                              "build its levels of detail", error)
                        : ADJ_OK;
}

adj_status adj_levels_build(const adj_mesh *mesh, const adj_work_desc *desc, adj_levels **levels,
                            adj_error *error) {
    if (!levels)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "levels: expected a place for them, not NULL");
    *levels = NULL;
    if (!mesh) return fail_with(error, ADJ_ERROR_ARGUMENT, "mesh: expected one, not NULL");
    family f = {&mesh, .count = 1};
    if (!adj_mesh_describe(mesh).cluster_count || !size_of_family(&f)) return ADJ_OK;
    work w;
    start_work(&w, desc, STEPS_PER_PRIMITIVE * (double)size_of_family(&f));
    return build_hierarchy(&f, &w, 0, w.desc.threads, levels)
               ? ADJ_OK
               : explain_failed_work(&w, "mesh", "build its levels of detail", error);
}
