/* What surrounds the scene: its environment, key light, shadows, floor and backdrop. */
#include "model/base/system.h"
#include "stage.h"

#include <string.h>

enum { DEFAULT_BACKGROUND = 0x7b828c, MODEL_SHADOW_SIZE = 384 };

static const adj_material floor_material = {.base_colour = {0.001f, 0.001f, 0.003f, 0.5f},
                                            .shadow_catcher = true};

static bool succeeded(failure *f, adj_status status) {
    return status == ADJ_OK || fail(f, "%s", adj_status_text(status));
}

static adj_backdrop backdrop_for(look l) {
    adj_backdrop b = {.show_environment = l.background == BACKGROUND_ENVIRONMENT};
    if (l.background == BACKGROUND_TRANSPARENT) return b;
    b.colour[3] = 1;
    if (l.background == UNSET) b.vignette = 0.3f;
    if (!b.show_environment)
        colour_from_hex(l.background == UNSET ? DEFAULT_BACKGROUND : (uint32_t)l.background,
                        b.colour);
    return b;
}

/* The floor is no larger than the shadow of the model's box, for every pixel of it is filtered. */
static bool add_floor(viewer *v, vec3 low, vec3 high, adj_frame *frame, failure *f) {
    static const float square[] = {0, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 0, 0, 0, 0};
    if (!v->floor &&
        !succeeded(f, adj_mesh_create(&(adj_mesh_desc){.positions = square, .vertex_count = 6},
                                      &v->floor)))
        return false;
    const float *light = frame->lights[0].direction;
    float blur = frame->shadow.radius * 12 / MODEL_SHADOW_SIZE;
    float drop = (high[1] - low[1]) / -light[1];
    adj_draw *floor = &v->scene->draws[frame->draw_count++];
    *floor = (adj_draw){.mesh = v->floor,
                        .material = &floor_material,
                        .transform = {[13] = low[1] - blur / 50, [15] = 1}};
    for (size_t k = 0; k < 3; k += 2) {
        floor->transform[12 + k] = low[k] + fminf(light[k] * drop, 0) - blur;
        floor->transform[5 * k] = high[k] - low[k] + fabsf(light[k] * drop) + 2 * blur;
    }
    floor->transform[5] = floor->transform[0];
    return true;
}

/* Points are as wide as their spacing would be on a surface that fills the picture. */
static void set_widths(const viewer *v, const adj_frame *frame) {
    const scene *s = v->scene;
    float line = fmaxf((float)frame->target.height / 720, 1);
    float point =
        glm_clamp(1.2f * (float)frame->target.height / sqrtf((float)s->points + 1), line, 5 * line);
    if (v->settings->plain) line = point = 1;
    if (!isnan(v->settings->point_size)) line = point = (float)v->settings->point_size;
    adj_draw *draw = s->draws;
    for (const node *n = s->nodes; n; n = n->next)
        for (uint32_t i = 0; i < n->part_count; i++)
            draw++->width_pixels = n->parts[i].geometry.topology == ADJ_POINTS ? point : line;
}

bool prepare_surroundings(viewer *v, look l, failure *f) {
    adj_environment **environment = &v->environments[l.surroundings];
    bool wanted = v->settings->shading == ADJ_SHADING_PBR || l.background == BACKGROUND_ENVIRONMENT;
    if (!wanted || *environment || l.surroundings >= SURROUNDINGS_NONE) return true;
    double start_s = clock_s();
    adj_status status =
        make_surroundings(l.surroundings, (uint32_t)v->settings->threads, environment);
    v->surroundings_ms = 1000 * (clock_s() - start_s);
    return succeeded(f, status);
}

bool set_stage(viewer *v, look l, adj_frame *frame, failure *f) {
    scene *s = v->scene;
    bool pbr = frame->shading == ADJ_SHADING_PBR;
    if (!prepare_surroundings(v, l, f)) return false;
    frame->backdrop = backdrop_for(l);
    frame->environment = v->environments[l.surroundings];
    s->lights[0] = key_light(l.surroundings);
    frame->lights = s->lights;
    frame->light_count = s->light_count + 1;
    if (s->points || s->lines) set_widths(v, frame);
    if (!l.shadows || !(l.floor || (pbr && frame->lights[0].colour[0] > 0))) return true;

    vec3 low, high;
    stage_bounds(v, low, high);
    /* An animation is only sampled, so it gets room to spare. */
    frame->shadow =
        (adj_shadow){.radius = glm_vec3_distance(low, high) * (v->animation ? 0.56f : 0.51f),
                     .resolution = MODEL_SHADOW_SIZE};
    glm_vec3_center(low, high, frame->shadow.centre);
    if (s->builtin && s->builtin->shadow.radius > 0) frame->shadow = s->builtin->shadow;
    if (!isfinite(frame->shadow.radius)) frame->shadow.radius = 0;
    return !l.floor || add_floor(v, low, high, frame, f);
}
