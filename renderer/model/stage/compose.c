/* From the settings, the scene and a moment to the frame that the renderer is given. */
#include "overlay/overlays.h"
#include "model/scene/pose.h"
#include "stage.h"

#include <string.h>

look viewer_look(const viewer *v) {
    const settings *s = v->settings;
    const builtin *b = v->scene->builtin;
    bool dressed = !s->plain, lesson = b && b->kind == LESSON;
    /* The floor is invisible, so an overlay that showed its triangles would only confuse. */
    bool studied = s->overlays & PIPELINE_OVERLAYS || s->step != UNSET;
    bool counted = shows(s->overlays, OVERLAY_OVERDRAW) || s->step != UNSET;
    surroundings usual = b ? b->surroundings : SURROUNDINGS_STUDIO;
    look l = {.samples = dressed && !lesson && !counted ? 4 : 1,
              .surroundings = v->surroundings != SURROUNDINGS_COUNT ? v->surroundings : usual,
              .background = s->background,
              .floor = is_on(s->floor,
                             dressed && !b && !studied && s->background != BACKGROUND_TRANSPARENT),
              .tone_map = is_on(s->tone_map, dressed),
              .dither = is_on(s->dither, dressed),
              .legends = is_on(s->legends, dressed)};
    if (s->samples != UNSET) l.samples = (uint32_t)s->samples;
    l.shadows = is_on(s->shadows, (dressed && (!b || b->shadow.radius > 0)) || l.floor);
    if (l.background == UNSET && s->plain) l.background = 0;
    if (l.background == UNSET && (lesson || studied)) l.background = 0x232830;
    if (l.background == UNSET && b && b->kind == SHOWPIECE) l.background = BACKGROUND_ENVIRONMENT;
    return l;
}

shot shot_of_frame(const settings *s, int64_t frame) {
    return (shot){.time_s = s->time_s + (double)frame / s->fps,
                  .orbit_deg = (double)frame * s->orbit_deg};
}

const extent *viewer_extent(const viewer *v) {
    return v->animation ? &v->animation->extent : &v->scene->extent;
}

void stage_bounds(const viewer *v, vec3 low, vec3 high) {
    double a[3], b[3];
    place_point(&v->stage, viewer_extent(v)->low, a);
    place_point(&v->stage, viewer_extent(v)->high, b);
    for (int k = 0; k < 3; k++) {
        low[k] = (float)fmin(a[k], b[k]);
        high[k] = (float)fmax(a[k], b[k]);
    }
}

static void add_clip_planes(const viewer *v, const cue *c, adj_frame *frame) {
    const settings *s = v->settings;
    for (uint32_t i = 0; i < s->clip_plane_count; i++) {
        const double *plane = s->clip_planes[i], *origin = v->scene->origin;
        float *out = frame->clip_planes[frame->clip_plane_count++];
        glm_mat3_mulv((vec3 *)v->stage.linear,
                      (vec3){(float)plane[0], (float)plane[1], (float)plane[2]}, out);
        out[3] =
            (float)(plane[3] + plane[0] * origin[0] + plane[1] * origin[1] + plane[2] * origin[2]);
    }
    if (glm_vec3_norm2((float *)c->clip_plane) > 0 && frame->clip_plane_count < ADJ_MAX_CLIP_PLANES)
        memcpy(frame->clip_planes[frame->clip_plane_count++], c->clip_plane, sizeof c->clip_plane);
}

static void pose(viewer *v, cue *c) {
    scene *s = v->scene;
    if (v->placed && !v->animation && !s->builtin) return;
    animate_nodes(s, v->animation, c->time_s);
    if (s->builtin) s->builtin->direct(s, c);
    place_nodes(s, &v->stage);
    v->placed = !v->animation;
}

bool viewer_compose(viewer *v, shot when, adj_target target, adj_frame *frame, failure *f) {
    const settings *s = v->settings;
    cue c = {
        .time_s = is_frozen(s) ? 0 : when.time_s, .width = target.width, .height = target.height};
    pose(v, &c);
    float aspect = (float)target.width / (float)target.height;
    v->camera =
        when.camera ? *when.camera : choose_camera(v, v->scene->builtin ? &c.camera : NULL, aspect);
    if (when.camera && v->scene->builtin)
        v->camera.lens.near = isnan(s->near) ? c.camera.lens.near : (float)s->near;
    turn_about(v->camera.eye, v->camera.target, when.orbit_deg / 360);
    camera fitted = v->camera;
    fit_planes(v, &fitted);

    look l = viewer_look(v);
    *frame = (adj_frame){.target = target,
                         .camera = camera_matrices(fitted, aspect),
                         .draws = v->scene->draws,
                         .draw_count = v->scene->draw_count,
                         .samples = l.samples,
                         .shading = (adj_shading)s->shading,
                         .exposure = (float)power_of_two(s->exposure_stops),
                         .tone_map = l.tone_map,
                         .dither = l.dither};
    add_clip_planes(v, &c, frame);
    return set_stage(v, l, frame, f);
}

bool viewer_render(viewer *v, const adj_frame *frame, failure *f) {
    adj_status status = adj_render(v->renderer, frame);
    return status == ADJ_OK ||
           fail(f, "%s: cannot be drawn: %s", v->scene->name, adj_status_text(status));
}
