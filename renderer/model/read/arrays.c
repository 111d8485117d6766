/* A model from the caller's own arrays. */
#include "finish.h"
#include "model/base/system.h"
#include "model/scene/measure.h"

#include <stdlib.h>
#include <string.h>

static adj_status check_part(const adj_part *p, uint32_t index, adj_error *error) {
    const adj_mesh_desc *g = &p->mesh;
    if (!g->positions || (unsigned)g->topology > ADJ_SPLATS || (g->index_count && !g->indices) ||
        g->homogeneous || g->influences || g->morph_target_count)
        return fail_with(error, ADJ_ERROR_ARGUMENT,
                         "part %u: expected positions, with no w, skin or morph targets", index);
    if (g->topology < ADJ_POINTS && corner_total(g) % (3 - g->topology))
        return fail_with(error, ADJ_ERROR_ARGUMENT, "part %u: %u corners do not make whole %s",
                         index, corner_total(g), g->topology == ADJ_LINES ? "lines" : "triangles");
    for (size_t i = 0; i < g->index_count; i++)
        if (g->indices[i] >= g->vertex_count)
            return fail_with(error, ADJ_ERROR_INDEX,
                             "part %u: index %u is out of range: there are %u vertices", index,
                             g->indices[i], g->vertex_count);
    return ADJ_OK;
}

static void take_parts(loader *l, const void *context) {
    const adj_model_desc *desc = context;
    l->budget_bytes = SIZE_MAX / 2;
    for (const adj_part *source = desc->parts; source < desc->parts + desc->part_count; source++) {
        node *n = add_node(l, NULL);
        double matrix[16];
        bool given = false;
        for (int i = 0; i < 16; i++) given |= (matrix[i] = source->transform[i]) != 0;
        if (matrix[3] != 0 || matrix[7] != 0 || matrix[11] != 0)
            warn(l, "a part's transform seems to be transposed; expected it column-major, with its "
                    "translation in 12 to 14");
        if (given) set_matrix(l, n, matrix);
        if (source->name) n->name = keep_name(l, source->name);
        n->part_count = 1;
        n->parts = add_parts(l, 1);
        n->parts->geometry = source->mesh;
        n->parts->material =
            source->material
                ? add_material(l, source->material)
                : add_default_material(l, source->mesh.colours || source->mesh.srgb_colours);
    }
    l->scene->facts.format = "arrays";
    l->scene->facts.up_axis = desc->z_up ? ADJ_AXIS_Z : ADJ_AXIS_DEFAULT;
    finish_scene(l);
}

adj_status adj_model_create(const adj_model_desc *desc, adj_model **model, adj_error *error) {
    if (model) *model = NULL;
    if (!model || !desc || !desc->parts || desc->threads > ADJ_MAX_THREADS)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    for (uint32_t i = 0; i < desc->part_count; i++) {
        adj_status status = check_part(&desc->parts[i], i, error);
        if (status != ADJ_OK) return status;
    }
    return run_loader(&(adj_load_desc){.threads = desc->threads}, take_parts, desc, model, error);
}

static bool is_like(const adj_mesh_desc *g, const adj_mesh_desc *before) {
    return g->vertex_count == before->vertex_count && corner_total(g) == corner_total(before) &&
           g->topology == before->topology && !g->normals == !before->normals;
}

static bool has_finite_corner(const adj_mesh_desc *g) {
    for (size_t i = 0; i < corner_total(g); i++) {
        const float *v = g->positions + 3 * corner_index(g, i);
        if (fabs((double)v[0]) + fabs((double)v[1]) + fabs((double)v[2]) < FLT_MAX) return true;
    }
    return false;
}

static adj_status check_update(const scene *s, const adj_model_desc *desc, adj_error *error) {
    if (strcmp(s->facts.format, "arrays") != 0 || desc->part_count != s->node_count)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "%s was not made from %u parts' arrays",
                         s->facts.name, desc->part_count);
    for (const node *n = s->nodes; n; n = n->next) {
        const adj_part *p = &desc->parts[n->index];
        adj_status status = check_part(p, n->index, error);
        if (status != ADJ_OK) return status;
        if (!is_like(&p->mesh, &n->parts->geometry) || !has_finite_corner(&p->mesh))
            return fail_with(
                error, ADJ_ERROR_ARGUMENT,
                "part %u: expected the same counts and attributes as before, and a finite position",
                n->index);
    }
    return ADJ_OK;
}

adj_status adj_model_update(adj_model *model, const adj_model_desc *desc, adj_error *error) {
    if (!model || !desc || !desc->parts) return pass_on(error, ADJ_ERROR_ARGUMENT);
    pose scratch = {0};
    adj_status status = check_update(model, desc, error);
    if (status != ADJ_OK) return status;
    if (!fit_pose(&scratch, model)) return pass_on(error, ADJ_ERROR_MEMORY);
    for (const node *n = model->nodes; n; n = n->next) {
        part *p = n->parts;
        p->geometry = desc->parts[n->index].mesh;
        memset(p->centre, 0, sizeof p->centre);
        adj_mesh_update(p->mesh, &(adj_mesh_desc){p->geometry.positions, p->geometry.normals,
                                                  .vertex_count = p->geometry.vertex_count});
        measure_part(p);
    }
    measure_scene(model, &scratch);
    free(scratch.memory);
    model->stamp = adj_clock_ns();
    model->has_levels = false;
    return ADJ_OK;
}
