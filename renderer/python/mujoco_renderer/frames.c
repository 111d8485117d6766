#include "frames.h"

#include "cameras.h"
#include "lamps.h"
#include "model/base/maths.h"
#include "pieces.h"
#include "sky.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(simulation_view *v, size_t geom_count) {
    if (geom_count < v->capacity) return true;
    free(v->geoms);
    free(v->draws);
    free(v->pieces);
    size_t capacity = 2 * geom_count + 1, pieces = MOST_PIECES_A_GEOM * capacity + MOST_SKY_PIECES;
    v->geoms = calloc(capacity, sizeof *v->geoms);
    v->draws = calloc(pieces, sizeof *v->draws);
    v->pieces = calloc(pieces, sizeof *v->pieces);
    v->capacity = v->geoms && v->draws && v->pieces ? capacity : 0;
    return v->capacity;
}

static size_t pixel_count(const simulation_view *v) {
    return (size_t)v->asked.width * v->asked.height;
}

static bool make_room_for_pixels(simulation_view *v) {
    if (pixel_count(v) <= v->pixel_capacity) return true;
    free(v->pixels);
    v->pixels = calloc(pixel_count(v), sizeof *v->pixels);
    v->pixel_capacity = v->pixels ? pixel_count(v) : 0;
    return v->pixels;
}

bool take_scene_now(simulation_view *v) {
    size_t geom_count = v->asked.geom_count;
    if (!make_room(v, geom_count) || !make_room_for_pixels(v)) return false;
    v->flags = v->asked.flags;
    if (v->output == OUTPUT_COLOUR && v->flags & WITH_SEGMENTS) v->output = OUTPUT_SEGMENT_COLOURS;
    take_eye(v);
    take_lamps(v);
    v->assets.missing.number = -1;
    v->geom_count = geom_count;
    v->draw_count = 0;
    v->mirror = NULL;
    for (int k = 0; k < 3; k++) v->high[k] = -(v->low[k] = INFINITY);
    for (geom *g = v->geoms; g < v->geoms + geom_count; g++) {
        read_struct(&v->layouts.geoms, v->asked.geoms_at, (size_t)(g - v->geoms), g, sizeof *g);
        if (!v->mirror && is_reflective(v, g)) v->mirror = g;
    }
    /* Of two at one depth MuJoCo shows the later, and the renderer the earlier. */
    for (size_t i = geom_count; i > 0; i--) add_geom(v, &v->geoms[i - 1]);
    v->geom_draw_count = v->draw_count;
    if (has_sky(v)) add_sky(v);
    return true;
}

static float far_plane_of(const simulation_view *v) {
    return has_sky(v) ? 2 * v->eye.far : v->eye.far;
}

static adj_frame start_frame(const simulation_view *v, adj_error *error) {
    return (adj_frame){.target = {.width = v->asked.width, .height = v->asked.height},
                       .camera = camera_of(v, far_plane_of(v)),
                       .draws = v->draws,
                       .draw_count = v->draw_count,
                       .shading = ADJ_SHADING_PBR, /* for the shadow maps */
                       .backdrop.colour[3] = 1,
                       .display_values = true,
                       .error = error};
}

/* The mirror's own draw goes last, to be left out. Those that only cast shadows are not seen
 * anyway. */
static void move_mirror_last(simulation_view *v) {
    for (uint32_t i = 0; i < v->geom_draw_count; i++) {
        if (!v->pieces[i].surface.is_mirror) continue;
        adj_draw mirror = v->draws[i];
        v->draws[i] = v->draws[v->geom_draw_count - 1];
        v->draws[--v->geom_draw_count] = mirror;
        return;
    }
}

static adj_status draw_reflection(simulation_view *v, adj_frame frame) {
    lighting *all = &v->lighting, seen_directly = *all;
    float *plane = frame.clip_planes[0], top = v->mirror->type == GEOM_BOX ? v->mirror->size[2] : 0;
    float height = height_over(v->mirror, all->eye) - top;
    if (!(height > 0)) return ADJ_OK;
    axis_of(v->mirror, 2, plane);
    plane[3] = -dot(plane, v->mirror->position) - top;
    glm_vec3_muladds(plane, -2 * height, all->eye);
    float *axes[] = {all->ahead, all->across[0], all->across[1]};
    for (int i = 0; i < 3; i++) glm_vec3_muladds(plane, -2 * dot(plane, axes[i]), axes[i]);
    all->colour_scale = v->mirror->reflectance;
    move_mirror_last(v);
    reflect_camera(&frame.camera, plane);
    frame.clip_plane_count = 1;
    frame.target.depth = NULL;
    frame.draw_count = v->geom_draw_count;
    frame.target.pixels = (uint32_t *)v->pixels + pixel_count(v);
    adj_status status = adj_render(adj_stage_renderer(v->composer), &frame);
    *all = seen_directly;
    all->mirrored = frame.target.pixels;
    return status;
}

static adj_status draw_as_mujoco(simulation_view *v, adj_frame frame) {
    adj_light lights[1 + MOST_LIGHTS];
    adj_status status =
        v->mirror && v->flags & WITH_REFLECTIONS ? draw_reflection(v, frame) : ADJ_OK;
    frame.target.pixels = v->pixels;
    frame.samples = (uint32_t)v->settings.samples;
    if (v->low[0] <= v->high[0]) give_shadows(v, lights, &frame);
    return status == ADJ_OK ? adj_render(adj_stage_renderer(v->composer), &frame) : status;
}

/* A composer takes draws with +Y up. */
static void stand_on_y(float point[3]) {
    memcpy(point, (float[]){point[0], point[2], -point[1]}, 3 * sizeof *point);
}

/* Each lamp that casts a shadow is a sun, as bright as it would be in MuJoCo. The studio gives the
 * rest of the light. */
static void add_suns(const simulation_view *v, adj_light suns[MOST_LIGHTS], adj_view *view) {
    const float lux_a_level = 2 * 3.14159f; /* twice, for the stop that dims the studio */
    for (const placed_lamp *p = v->lighting.lamps; p < v->lighting.lamps + v->lighting.lamp_count;
         p++) {
        if (p->lamp.casts_shadow <= 0) continue;
        adj_light *sun = &suns[view->light_count++];
        *sun = (adj_light){.flags = ADJ_LIGHT_CASTS_SHADOW};
        for (int k = 0; k < 3; k++) {
            sun->colour[k] = lux_a_level * p->lamp.diffuse[k];
            sun->direction[k] = p->lamp.direction[k];
        }
        stand_on_y(sun->direction);
        view->look.exposure_stops = -1;
    }
    view->lights = suns;
}

static adj_status draw_physically(simulation_view *v, adj_frame frame) {
    double projection[16];
    eye e = v->eye;
    adj_view view = {.draws = v->draws,
                     .draw_count = v->draw_count,
                     .shot = {.has_eye = true, .has_target = true, .projection_matrix = projection},
                     .look = {.samples = (uint32_t)v->settings.samples,
                              .floor = ADJ_OFF,
                              .shadows = ADJ_OFF,
                              .occlusion = ADJ_OFF}};
    if (v->low[0] <= v->high[0]) {
        view.look.shadow = shadow_of(v);
        view.look.shadows = view.look.occlusion = ADJ_ON;
        stand_on_y(view.look.shadow.centre);
        stand_on_y(view.look.shadow.focus);
    }
    for (size_t i = 0; i < 4 * (size_t)v->draw_count; i++)
        stand_on_y(v->draws[i / 4].transform + i % 4 * 4);
    stand_on_y(e.position);
    stand_on_y(e.ahead);
    stand_on_y(e.up);
    for (int k = 0; k < 3; k++) {
        view.shot.eye[k] = e.position[k];
        view.shot.target[k] = e.position[k] + e.far * e.ahead[k];
        view.shot.up[k] = e.up[k];
    }
    adj_light suns[MOST_LIGHTS];
    add_suns(v, suns, &view);
    find_projection(v, far_plane_of(v), projection);
    return adj_stage_render(
        v->composer, &view,
        &(adj_picture){frame.target.width, frame.target.height, .pixels = v->pixels}, frame.error);
}

static adj_status draw_colour(simulation_view *v, adj_frame frame, uint8_t *out) {
    adj_status status = (v->settings.is_pbr != 0 ? draw_physically : draw_as_mujoco)(v, frame);
    size_t last = pixel_count(v) - 1;
    for (size_t i = 0; i < last; i++)
        memcpy(out + 3 * i, (uint32_t *)v->pixels + i, 4); /* the next overwrites the alpha */
    memcpy(out + 3 * last, (uint32_t *)v->pixels + last, 3);
    return status;
}

/* From 1 at the near plane and 0 at the frame's far one, to distances in the room. */
static void measure_depths(const simulation_view *v, float *depths) {
    const float scale = v->asked.scale, near = scale * v->eye.near, far = scale * far_plane_of(v),
                most = scale * v->eye.far;
    for (size_t i = 0, count = pixel_count(v); i < count; i++) {
        float depth = v->eye.is_orthographic ? far - depths[i] * (far - near)
                                             : far / (1 + depths[i] * (far / near - 1));
        depths[i] = depth < most ? depth : most;
    }
}

static adj_status draw_segments(simulation_view *v, adj_frame frame, int32_t (*out)[2]) {
    frame.target.ids = (adj_id *)v->pixels;
    adj_status status = adj_render(adj_stage_renderer(v->composer), &frame);
    if (status == ADJ_OK) {
        for (size_t i = 0, count = pixel_count(v); i < count; i++) {
            uint32_t draw = frame.target.ids[i].draw;
            const geom *g = draw == ADJ_NONE ? NULL : v->pieces[draw].surface.geom;
            out[i][0] = g ? g->object : -1;
            out[i][1] = g ? g->object_type : -1;
        }
    }
    return status;
}

static float halton(int32_t index, int32_t base) {
    float sum = 0, digit_value = 1;
    for (; index > 0; index /= base) {
        digit_value /= (float)base;
        sum += digit_value * (float)(index % base);
    }
    return sum;
}

/* Its number plus one, or else a colour that is picked by that. */
static void colour_segment(const geom *g, bool shows_id, uint8_t out[3]) {
    static const int32_t bases[3] = {2, 3, 5};
    for (int c = 0; c < 3; c++)
        out[c] =
            !g ? 0
            : shows_id
                ? (uint8_t)(((uint32_t)g->segment + 1) >> 8 * c)
                : (uint8_t)lroundf(
                      255 * (0.1f + 0.8f * halton(g->segment % (INT32_MAX - 10) + 10, bases[c])));
}

static adj_status draw_segment_colours(simulation_view *v, adj_frame frame, uint8_t (*out)[3]) {
    const adj_id *ids = frame.target.ids = (adj_id *)v->pixels;
    adj_status status = adj_render(adj_stage_renderer(v->composer), &frame);
    if (status != ADJ_OK) return status;
    for (size_t i = 0, count = pixel_count(v); i < count; i++) {
        if (i > 0 && ids[i].draw == ids[i - 1].draw)
            memcpy(out[i], out[i - 1], sizeof *out);
        else
            colour_segment(ids[i].draw == ADJ_NONE ? NULL : v->pieces[ids[i].draw].surface.geom,
                           v->flags & WITH_ID_COLOURS, out[i]);
    }
    return ADJ_OK;
}

adj_status draw_output(simulation_view *v, void *out, float *depths, adj_error *error) {
    adj_frame frame = start_frame(v, error);
    frame.target.depth = v->output == OUTPUT_DEPTH ? out : depths;
    adj_status status = v->output == OUTPUT_COLOUR     ? draw_colour(v, frame, out)
                        : v->output == OUTPUT_SEGMENTS ? draw_segments(v, frame, out)
                        : v->output == OUTPUT_DEPTH
                            ? adj_render(adj_stage_renderer(v->composer), &frame)
                            : draw_segment_colours(v, frame, out);
    if (status == ADJ_OK && frame.target.depth) measure_depths(v, frame.target.depth);
    return status;
}
