#include "check.h"

#include "model/scene/scene.h"

static bool all_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= FLT_MAX)) return false;
    return true;
}

static const char *problem_with_shot(const adj_shot *s) {
    if (!all_finite(s->eye, 3) || !all_finite(s->target, 3) || !all_finite(s->up, 3) ||
        !all_finite(s->intrinsics, 5) || !isfinite(s->orbit_deg))
        return "shot: expected finite numbers";
    if (s->intrinsics[0] != 0 && !(s->intrinsics[0] > 0 && s->intrinsics[1] > 0))
        return "intrinsics: expected focal lengths above zero";
    const double *m = s->projection_matrix;
    if (m && !(all_finite(m, 16) && m[0] * m[5] != m[1] * m[4] && m[3] == 0 && m[7] == 0 &&
               (m[11] < 0 ? m[15] == 0 : m[11] == 0 && m[15] > 0 && m[10] < 0)))
        return "projection: expected OpenGL's perspective or orthographic kind of matrix; is it "
               "transposed?";
    if (s->distortion && !all_finite(s->distortion, 8))
        return "distortion: expected finite numbers";
    if (!(s->fov_deg >= 0 && s->fov_deg < 180)) return "fov: expected 0 to 180 degrees";
    if (!(s->half_height >= 0 &&
          all_finite((double[]){s->near_plane, s->far_plane, s->half_height}, 3)))
        return "near, far and half_height: expected distances";
    if ((unsigned)s->up_axis > ADJ_AXIS_MINUS_Z || (unsigned)s->side > ADJ_SIDE_ISOMETRIC ||
        (unsigned)s->projection > ADJ_ORTHOGRAPHIC)
        return "shot: a choice is out of range";
    return (unsigned)s->z_up > ADJ_ON ? "z_up: expected a switch" : NULL;
}

static const char *problem_with_look(const adj_look *l) {
    if (l->samples > 1 && l->samples != 4) return "samples: expected 1 or 4";
    if (l->anisotropy > 16) return "anisotropy: expected 1 to 16";
    if (!isfinite(l->exposure_stops) || !isfinite(l->occlusion_radius) ||
        !isfinite(l->point_size) || !isfinite(l->environment_deg))
        return "look: expected finite numbers";
    if (!(l->crease_deg >= 0 && l->crease_deg <= 180)) return "edges: expected 0 to 180 degrees";
    if (!(l->grid_step >= 0 && l->grid_step <= FLT_MAX)) return "grid_step: expected a distance";
    const adj_switch switches[] = {l->shadows,        l->floor,      l->tone_map,      l->dither,
                                   l->occlusion,      l->refraction, l->keep_coverage, l->mirror,
                                   l->shortcuts,      l->edges,      l->caps,          l->grid,
                                   l->depth_darkening};
    bool known = (unsigned)l->shading <= ADJ_LOOK_UNLIT &&
                 (unsigned)l->splats <= ADJ_SPLATS_AS_POINTS &&
                 (unsigned)l->surroundings <= ADJ_SURROUNDINGS_NONE &&
                 (unsigned)l->background <= ADJ_BACKGROUND_ENVIRONMENT;
    for (size_t i = 0; i < COUNT_OF(switches); i++) known &= (unsigned)switches[i] <= ADJ_ON;
    return known ? NULL : "look: a choice is out of range";
}

static const char *problem_with_overrides(const scene *model, const adj_node_override *overrides,
                                          uint32_t count) {
    if (count && (!overrides || !model)) return "overrides: expected some, and one model for them";
    for (uint32_t i = 0; i < count; i++) {
        const adj_node_override *o = &overrides[i];
        if (o->node >= model->node_count || (unsigned)o->visible > ADJ_ON ||
            (o->transform && !all_finite(o->transform, 16)))
            return "overrides: expected in each a node of the model, a switch and a finite "
                   "transform";
    }
    return NULL;
}

static const char *problem_with_placed(const adj_placed_model *p) {
    const adj_instance *own = p->instance;
    if (!p->model || !all_finite(p->transform, 16))
        return "models: expected a model and a finite transform in each";
    if (own && !isfinite(own->time_s)) return "time: expected a finite number";
    return own ? problem_with_overrides(p->model, own->overrides, own->override_count) : NULL;
}

adj_status check_view(const adj_view *v, adj_error *error) {
    const char *problem = problem_with_shot(&v->shot);
    if (!problem) problem = problem_with_look(&v->look);
    if (!problem) problem = problem_with_overrides(v->model, v->overrides, v->override_count);
    if (v->draws && v->shot.up_axis && v->shot.up_axis != ADJ_AXIS_Y)
        problem = "up-axis: only a model can be turned; this scene has +Y up";
    if (!!v->model + !!v->draws + (v->models && (v->model_count || (!v->model && !v->draws))) != 1)
        problem = "view: expected just one of a model, models and draws";
    for (uint32_t i = 0; !problem && v->models && i < v->model_count; i++)
        problem = problem_with_placed(&v->models[i]);
    if (v->light_count && !v->lights) problem = "lights: expected some, not NULL";
    if (!isfinite(v->time_s)) problem = "time: expected a finite number";
    if (v->clip_plane_count > ADJ_MAX_CLIP_PLANES) problem = "clip_planes: expected at most 8";
    if (problem) return fail_with(error, ADJ_ERROR_ARGUMENT, "%s", problem);
    uint32_t cameras = v->model ? v->model->facts.camera_count : 0;
    if (v->shot.camera <= cameras) return ADJ_OK;
    return fail_with(error, ADJ_ERROR_ARGUMENT,
                     "camera: %s has no camera %u; it has %u, counted from 0",
                     v->model ? v->model->facts.name : "the scene", v->shot.camera - 1, cameras);
}
