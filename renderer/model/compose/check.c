#include "check.h"

#include "model/scene/scene.h"

typedef struct rule {
    const char *field;
    bool holds;
    const char *expected;
} rule;

static adj_status check_rules(const rule *rules, size_t count, refusal *why) {
    for (const rule *r = rules; r < rules + count; r++) {
        if (r->holds) continue;
        why->field = r->field;
        return fail_with(why->error, ADJ_ERROR_ARGUMENT, "%s: expected %s", r->field, r->expected);
    }
    return ADJ_OK;
}

static bool all_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= FLT_MAX)) return false;
    return true;
}

#define FINITE(owner, field) \
    { #field, isfinite((owner)->field), "a finite number" }
#define ALL_FINITE(owner, field) \
    { #field, all_finite((owner)->field, COUNT_OF((owner)->field)), "finite numbers" }
#define UP_TO(owner, field, last) \
    { #field, (unsigned)(owner)->field <= (last), "a choice up to " #last }
#define SWITCH(owner, field) UP_TO(owner, field, ADJ_ON)

static bool is_opengl_projection(const double m[16]) {
    return all_finite(m, 16) && m[0] * m[5] != m[1] * m[4] && m[3] == 0 && m[7] == 0 &&
           (m[11] < 0 ? m[15] == 0 : m[11] == 0 && m[15] > 0 && m[10] < 0);
}

static adj_status check_camera(const adj_shot *s, refusal *why) {
    const rule rules[] = {
        ALL_FINITE(s, eye),
        ALL_FINITE(s, target),
        ALL_FINITE(s, up),
        ALL_FINITE(s, intrinsics),
        FINITE(s, orbit_deg),
        {"intrinsics", s->intrinsics[0] == 0 || (s->intrinsics[0] > 0 && s->intrinsics[1] > 0),
         "focal lengths above zero"},
        {"projection", !s->projection_matrix || is_opengl_projection(s->projection_matrix),
         "OpenGL's perspective or orthographic kind of matrix; is it transposed?"},
        {"distortion", !s->distortion || all_finite(s->distortion, 8), "finite numbers"},
        {"fov", s->fov_deg >= 0 && s->fov_deg < 180, "0 to 180 degrees"},
        {"near", all_finite(&s->near_plane, 1), "a distance"},
        {"far", all_finite(&s->far_plane, 1), "a distance"},
        {"half_height", s->half_height >= 0 && s->half_height <= FLT_MAX, "a distance"},
        UP_TO(s, up_axis, ADJ_AXIS_MINUS_Z),
        UP_TO(s, side, ADJ_SIDE_ISOMETRIC),
        UP_TO(s, projection, ADJ_ORTHOGRAPHIC),
        SWITCH(s, z_up),
    };
    return check_rules(rules, COUNT_OF(rules), why);
}

static adj_status check_look(const adj_look *l, refusal *why) {
    const rule rules[] = {
        {"samples", l->samples <= 1 || l->samples == 4, "1 or 4"},
        {"anisotropy", l->anisotropy <= 16, "1 to 16"},
        {"edges", l->crease_deg >= 0 && l->crease_deg <= 180, "0 to 180 degrees"},
        {"grid_step", l->grid_step >= 0 && l->grid_step <= FLT_MAX, "a distance"},
        FINITE(l, exposure_stops),
        FINITE(l, occlusion_radius),
        FINITE(l, point_size),
        {"lod", all_finite(&l->lod_pixels, 1), "a finite number of pixels"},
        {"scale", l->scale == 0 || (l->scale >= 0.25 && l->scale <= 1), "0.25 to 1"},
        FINITE(l, environment_deg),
        UP_TO(l, shading, ADJ_LOOK_UNLIT),
        UP_TO(l, texture_filter, ADJ_TEXTURES_LINEAR),
        UP_TO(l, splats, ADJ_SPLATS_AS_POINTS),
        UP_TO(l, surroundings, ADJ_SURROUNDINGS_NONE),
        UP_TO(l, background, ADJ_BACKGROUND_ENVIRONMENT),
        SWITCH(l, shadows),
        SWITCH(l, floor),
        SWITCH(l, tone_map),
        SWITCH(l, dither),
        SWITCH(l, occlusion),
        SWITCH(l, refraction),
        SWITCH(l, keep_coverage),
        SWITCH(l, mirror),
        SWITCH(l, shortcuts),
        SWITCH(l, edges),
        SWITCH(l, caps),
        SWITCH(l, grid),
        SWITCH(l, depth_darkening),
        SWITCH(l, bounce),
        SWITCH(l, lines),
    };
    return check_rules(rules, COUNT_OF(rules), why);
}

static adj_status check_overrides(const scene *model, const adj_node_override *overrides,
                                  uint32_t count, refusal *why) {
    if (count && (!overrides || !model))
        return refuse(why, "overrides", "expected some, and one model for them");
    for (uint32_t i = 0; i < count; i++) {
        const adj_node_override *o = &overrides[i];
        if (o->node >= model->node_count)
            return refuse(why, "overrides", "number %u has a `node` of %u, but there are %u", i,
                          o->node, model->facts.node_count);
        if ((unsigned)o->visible > ADJ_ON)
            return refuse(why, "overrides", "number %u has a `visible` that is no switch", i);
        if (o->transform && !all_finite(o->transform, 16))
            return refuse(why, "overrides", "number %u has a `transform` that is not finite", i);
    }
    return ADJ_OK;
}

adj_status check_overrides_of_view(const adj_view *v, refusal *why) {
    if (v->material_override_count && (!v->material_overrides || !v->model))
        return refuse(why, "material_overrides", "expected some, and one model for them");
    for (uint32_t i = 0; i < v->material_override_count; i++)
        if (v->material_overrides[i].material >= v->model->material_name_count)
            return refuse(why, "material_overrides",
                          "number %u has a `material` of %u, but there are %u", i,
                          v->material_overrides[i].material, v->model->material_name_count);
    return check_overrides(v->model, v->overrides, v->override_count, why);
}

static adj_status check_placed_models(const adj_placed_model *models, uint32_t count,
                                      refusal *why) {
    for (uint32_t i = 0; i < count; i++) {
        const adj_instance *own = models[i].instance;
        if (!models[i].model) return refuse(why, "models", "number %u has no `model`", i);
        if (!all_finite(models[i].transform, 16))
            return refuse(why, "models", "number %u has a `transform` that is not finite", i);
        if (!own) continue;
        if (!isfinite(own->time_s)) return refuse(why, "time", "expected a finite number");
        adj_status status =
            check_overrides(models[i].model, own->overrides, own->override_count, why);
        if (status != ADJ_OK) return status;
    }
    return ADJ_OK;
}

adj_status check_view(const adj_view *v, adj_target size, refusal *why) {
    bool has_models = v->models && (v->model_count || (!v->model && !v->draws));
    const rule rules[] = {
        {"view", !!v->model + !!v->draws + has_models == 1,
         "just one of a model, models and draws"},
        {"lights", !v->light_count || v->lights, "some, not NULL"},
        {"time", isfinite(v->time_s), "a finite number"},
        {"clip_planes", v->clip_plane_count <= ADJ_MAX_CLIP_PLANES, "at most 8"},
    };
    if (size.width - 1 >= ADJ_MAX_SIZE || size.height - 1 >= ADJ_MAX_SIZE)
        return refuse(why, "size", "expected 1 to %d pixels a side, not %ux%u", ADJ_MAX_SIZE,
                      size.width, size.height);
    adj_status status = check_rules(rules, COUNT_OF(rules), why);
    if (status == ADJ_OK) status = check_camera(&v->shot, why);
    if (status == ADJ_OK) status = check_look(&v->look, why);
    if (status == ADJ_OK) status = check_overrides_of_view(v, why);
    if (status == ADJ_OK && v->models) status = check_placed_models(v->models, v->model_count, why);
    if (status != ADJ_OK) return status;
    if (v->draws && v->shot.up_axis && v->shot.up_axis != ADJ_AXIS_Y)
        return refuse(why, "up-axis", "only a model can be turned; this scene has +Y up");
    uint32_t cameras = v->model ? v->model->facts.camera_count : 0;
    if (v->shot.camera <= cameras) return ADJ_OK;
    return refuse(why, "camera", "%s has no camera %u; it has %u, counted from 0",
                  v->model ? v->model->facts.name : "the scene", v->shot.camera - 1, cameras);
}

/* A row-major matrix has its translation there. */
static bool has_bottom_row(const double m[16]) { return m[3] != 0 || m[7] != 0 || m[11] != 0; }

static bool has_transposed_override(const adj_node_override *overrides, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (overrides[i].transform && has_bottom_row(overrides[i].transform)) return true;
    return false;
}

#define SEEMS_TRANSPOSED                                                                         \
    ": a `transform` seems to be transposed; expected it column-major, with its translation in " \
    "12 to 14"

const char *find_likely_mistake(const adj_view *v) {
    if (has_transposed_override(v->overrides, v->override_count))
        return "overrides" SEEMS_TRANSPOSED;
    uint32_t model_count = v->models ? v->model_count : 0;
    for (uint32_t i = 0; i < model_count; i++) {
        const adj_instance *own = v->models[i].instance;
        if (has_bottom_row(v->models[i].transform)) return "models" SEEMS_TRANSPOSED;
        if (own && has_transposed_override(own->overrides, own->override_count))
            return "overrides" SEEMS_TRANSPOSED;
    }
    for (uint32_t i = 0; i < v->light_count; i++) {
        const float *d = v->lights[i].direction;
        if (v->lights[i].kind != ADJ_LIGHT_POINT && !(fabsf(d[0]) + fabsf(d[1]) + fabsf(d[2]) > 0))
            return "lights: a directional or spot light has no `direction`";
    }
    return NULL;
}
