#include "views.h"

#include "core/objects/environment.h"

#include <string.h>

/* A trilinear tap blurs over more than its texel. Half a level finer, it is about a pixel wide. */
#define ANISOTROPIC_FOOTPRINT 0.5f

static void set_screen(pass *p, int32_t width, int32_t height, matrix to_clip,
                       adj_depth_range range) {
    p->width = width;
    p->height = height;
    p->tiles_across = (width + TILE - 1) / TILE;
    p->tile_count = (uint32_t)(p->tiles_across * ((height + TILE - 1) / TILE));
    for (int i = 0; i < 4; i++) {
        to_clip.m[0][i] *= width * (SUBPIXELS / 2.0);
        to_clip.m[1][i] *= height * (SUBPIXELS / -2.0);
        if (range != ADJ_DEPTH_ONE_TO_ZERO) to_clip.m[2][i] = to_clip.m[3][i] - to_clip.m[2][i];
        if (range == ADJ_DEPTH_MINUS_ONE_TO_ONE) to_clip.m[2][i] /= 2;
    }
    p->to_clip = to_clip;
}

static void find_origin(pass *p, matrix view) {
    double eye[4];
    for (int i = 0; i < 4; i++) view.m[3][i] = view.m[2][i];
    adj_matrix_eye(&view, eye);
    for (int i = 0; i < 3; i++) p->origin[i] = eye[3] != 0 ? eye[i] / eye[3] : 0;
}

static void find_rays(pass *p) {
    double eye[4], cofactors[3][3];
    adj_matrix_eye(&p->to_clip, eye);
    matrix xyw = p->to_clip;
    for (int i = 0; i < 4; i++) xyw.m[2][i] = xyw.m[3][i];
    double determinant = adj_matrix_cofactors(&xyw, cofactors);
    bool perspective = determinant != 0;
    double length = sqrt(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]);
    for (int i = 0; i < 3; i++) {
        /* Flipping y has reversed the eye's sign. */
        p->eye[i] = (float)(perspective ? eye[i] / eye[3] - p->origin[i] : -eye[i] / length);
        for (int k = 0; k < 3; k++)
            p->rays[k][i] = perspective ? (float)(cofactors[k][i] / determinant) : 0;
        if (!perspective) p->rays[2][i] = -p->eye[i];
    }
    p->eye[3] = perspective ? 1 : 0;
}

/* A lattice would blur a sky whose texels are not several pixels wide, or a tiny vignette. */
static bool suits_lattice(const pass *p) {
    enum { LEAST_PIXELS_A_TEXEL = 3, LEAST_SIDE = 128 };
    const adj_frame *f = p->frame;
    if (!f->backdrop.show_environment || !f->environment)
        return f->backdrop.colour[3] >= 1 && min_i(p->width, p->height) >= LEAST_SIDE;
    float pixel_radians =
        SUBPIXELS * sqrtf(dot3(p->rays[0], p->rays[0]) / dot3(p->rays[2], p->rays[2]));
    return LEAST_PIXELS_A_TEXEL * pixel_radians < PI / (float)f->environment->size[0];
}

static int32_t scaled_side(const adj_frame *f, uint32_t side) {
    return f->scale > 0 ? max_i((int32_t)(f->scale * (float)side + 0.5f), 1) : (int32_t)side;
}

pass adj_camera_view(const adj_frame *f) {
    const adj_target *t = &f->target;
    bool shades = t->pixels || t->light;
    pass p = {.rules.shades = shades,
              .frame = f,
              .samples = f->samples ? (int32_t)f->samples : 1,
              .clip_plane_count = f->clip_plane_count,
              .needs_normals = t->normals,
              .needs_linear_light = t->light,
              .tone_maps =
                  f->tone_map && (f->shading == ADJ_SHADING_PBR || f->backdrop.show_environment),
              .exposure = f->exposure != 0 ? f->exposure : 1,
              .sampling = {f->anisotropy > 1 ? f->anisotropy : 0, ANISOTROPIC_FOOTPRINT,
                           .keeps_coverage = f->keep_coverage, .filter = f->texture_filter,
                           .what_if = f->debug ? f->debug->what_if : ADJ_WHAT_IF_NOTHING},
              .debug = f->debug ? *f->debug : (adj_debug){0}};
    p.needs_records =
        shades || t->ids || t->w || t->normals || p.debug.inspection || p.debug.close_up;
    p.traversal = p.debug.find_pixels ? ADJ_TRAVERSAL_BBOX : p.debug.traversal;
    p.what_if = p.debug.what_if;
    p.keeps_hidden = p.debug.keep_hidden || p.what_if || p.debug.find_pixels;
    p.takes_slow_routes = p.debug.on_square || p.what_if || p.debug.find_pixels;
    p.times_stages = f->stats || p.debug.on_tile;
    memcpy(p.clip_planes, f->clip_planes, sizeof f->clip_planes);
    matrix view = adj_matrix_from(f->camera.view);
    matrix projection = adj_matrix_from(f->camera.projection);
    set_screen(&p, scaled_side(f, t->width), scaled_side(f, t->height),
               adj_matrix_product(&projection, &view), f->camera.depth_range);
    find_origin(&p, view);
    find_rays(&p);
    p.takes_shortcuts =
        f->shortcuts && shades && !f->refinement.passes && !p.debug.on_fragment && !p.debug.what_if;
    p.sampling.one_level =
        p.takes_shortcuts && p.sampling.max_segments && f->texture_filter != ADJ_TEXTURES_NEAREST;
    p.backdrop_on_lattice = p.takes_shortcuts && suits_lattice(&p);
    return p;
}

static void join_row(const pass_context *c, pass *p) {
    p->type = c->type;
    p->rules = c->type->rules;
    p->inputs = c->inputs;
    p->output = c->output;
}

pass adj_picture_view(const pass_context *c) {
    pass p = *c->camera;
    join_row(c, &p);
    p.rules.shades = c->camera->rules.shades;
    return p;
}

bool adj_choose_target(const pass_context *c, int32_t width, int32_t height, adj_target *out) {
    *out = c->camera->frame->target;
    if (c->is_read_later) {
        if (!buffer_reserve(c->memory, 4 * (size_t)width * (size_t)height, 0)) return false;
        *out =
            (adj_target){c->memory->data, (uint32_t)width, (uint32_t)height, .format = out->format};
    }
    if (!out->pitch) out->pitch = 4 * (ptrdiff_t)out->width;
    *(adj_target *)c->output = *out;
    return true;
}

pass adj_view_through(const pass_context *c, matrix to_clip, int32_t width, int32_t height) {
    const pass *camera = c->camera;
    bool shades = c->type->rules.shades;
    pass p = {.frame = camera->frame,
              .draws = camera->draws,
              .lights = camera->lights,
              .fill = camera->fill,
              .slots = camera->slots,
              .samples = 1,
              .clip_plane_count = camera->clip_plane_count,
              .needs_records = shades,
              .needs_linear_light = shades,
              .exposure = 1};
    join_row(c, &p);
    memcpy(p.origin, camera->origin, sizeof p.origin);
    memcpy(p.clip_planes, camera->clip_planes, sizeof p.clip_planes);
    p.takes_shortcuts = camera->takes_shortcuts && shades && !p.rules.from_a_light;
    p.sampling = (sampling){0,
                            1,
                            camera->sampling.keeps_coverage,
                            p.takes_shortcuts && camera->sampling.one_level,
                            camera->sampling.filter,
                            ADJ_WHAT_IF_NOTHING};
    set_screen(&p, width, height, to_clip, ADJ_DEPTH_ONE_TO_ZERO);
    find_rays(&p);
    return p;
}

static matrix without_screen(const pass *p) {
    matrix m = p->to_clip;
    for (int i = 0; i < 4; i++) {
        m.m[0][i] /= p->width * (SUBPIXELS / 2.0);
        m.m[1][i] /= p->height * (SUBPIXELS / -2.0);
    }
    return m;
}

pass adj_resized_view(const pass_context *c, int32_t width, int32_t height) {
    return adj_view_through(c, without_screen(c->camera), width, height);
}

/* The range is in whites: a brighter sample would make its whole texel glare, and undo the
 * antialiasing. */
void adj_antialias_copy(const pass *camera, pass *copy) {
    const float range = 4;
    copy->samples = camera->samples;
    if (copy->samples == 1) return;
    copy->needs_linear_light = false;
    copy->light_range = clamp_f(range / camera->exposure, 1 / MOST_LIGHT, MOST_LIGHT);
}

pass adj_lattice_view(const pass_context *c) {
    const pass *camera = c->camera;
    const int32_t full[2] = {camera->width, camera->height};
    int32_t size[2];
    matrix m = without_screen(camera);
    for (int k = 0; k < 2; k++) {
        size[k] = (full[k] + TILE - 1) / TILE * TILE_QUADS + 1;
        /* The centres of the two first pixels are to meet. In clip space y runs upwards. */
        double scale = full[k] / (double)(QUAD * size[k]),
               shift = (1.0 / size[k] - 1) - scale * (1.0 / full[k] - 1);
        for (int i = 0; i < 4; i++)
            m.m[k][i] = scale * m.m[k][i] + (k ? -shift : shift) * m.m[3][i];
    }
    return adj_view_through(c, m, size[0], size[1]);
}

pass adj_mirrored_view(const pass_context *c, const float plane[4], int32_t width, int32_t height) {
    matrix reflection = {.m[3][3] = 1}, view = without_screen(c->camera);
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < 4; i++)
            reflection.m[row][i] = (row == i) - 2.0 * plane[row] * plane[i] / dot3(plane, plane);
    for (int i = 0; i < 4; i++) view.m[0][i] = -view.m[0][i];
    pass p = adj_view_through(c, adj_matrix_product(&view, &reflection), width, height);
    memcpy(p.clip_planes[p.clip_plane_count++], plane, sizeof *p.clip_planes);
    return p;
}

static void set_row(double row[4], const float axis[3], const float zero_at[3], double scale,
                    double offset) {
    row[3] = offset;
    for (int i = 0; i < 3; i++) {
        row[i] = axis[i] * scale;
        row[3] -= row[i] * zero_at[i];
    }
}

pass adj_box_view(const pass_context *c, const float axes[3][3], const float centre[3],
                  const float half_sides[3], int32_t width, int32_t height) {
    matrix to_clip = {.m[3][3] = 1};
    for (int row = 0; row < 2; row++)
        set_row(to_clip.m[row], axes[row], centre, 1.0 / half_sides[row], 0);
    set_row(to_clip.m[2], axes[2], centre, 0.5 / half_sides[2], 0.5);
    return adj_view_through(c, to_clip, width, height);
}

pass adj_parallel_view(const pass_context *c, const float axes[3][3], sphere around, int32_t size) {
    assert(around.radius > 0);
    const float half_sides[3] = {around.radius, around.radius, around.radius};
    return adj_box_view(c, axes, around.centre, half_sides, size, size);
}

pass adj_cascade_view(const pass_context *c, const float axes[3][3], const cascade *around,
                      sphere farthest, int32_t size) {
    matrix to_clip = {.m[3][3] = 1};
    for (int row = 0; row < 2; row++) {
        double *terms = to_clip.m[row];
        set_row(terms, axes[row], around->centre, 1.0 / around->radius, 0);
        terms[3] = floor(terms[3] * size / 2 + 0.5) * 2 / size;
    }
    sphere all = c->shadow->casters;
    double above = dot3(axes[2], all.centre) - dot3(axes[2], farthest.centre) + all.radius,
           length = max_d(above, farthest.radius) + farthest.radius;
    set_row(to_clip.m[2], axes[2], farthest.centre, 1 / length, farthest.radius / length);
    return adj_view_through(c, to_clip, size, size);
}

/* Returns the cosine of the angle that a spot light's map must reach from `backwards`. That is its
 * cone's, unless the casters take up less. */
static float aim_spot_map(const adj_light *light, sphere casters, float backwards[3]) {
    const float margin = 1.02f; /* so that the map's border is empty */
    float cone = clamp_f(light->outer_cone_cos, 0.2f, 0.9999f), away[3];
    for (int k = 0; k < 3; k++) away[k] = light->position[k] - casters.centre[k];
    float sine = margin * casters.radius / sqrtf(dot3(away, away)),
          cosine = sine < 1 ? sqrtf(1 - sine * sine) : 0;
    if (!(cosine > cone) || !normalize3(away)) return cone;
    memcpy(backwards, away, sizeof away);
    return min_f(cosine, 0.9999f);
}

static pass directional_view(const pass_context *c, const adj_light *light, const float axes[3][3],
                             int face, int32_t size) {
    const shadow_aim *aim = c->shadow;
    pass view = (uint32_t)face < aim->cascade_count
                    ? adj_cascade_view(c, axes, &aim->cascades[face], aim->casters, size)
                    : adj_parallel_view(c, axes, aim->casters, size);
    if (!(light->flags & ADJ_LIGHT_SHADOW_STARTS_AT_POSITION)) return view;
    float *near_plane = view.clip_planes[view.clip_plane_count++];
    for (int k = 0; k < 3; k++) near_plane[k] = -axes[2][k];
    near_plane[3] = dot3(axes[2], light->position);
    return view;
}

pass adj_lamp_view(const pass_context *c, const adj_light *light, int face, int32_t size) {
    const float near_share = 1e5f; /* the near plane is the casters' radius over this */
    const float past_range = 1.1f; /* what lies farther than this many ranges shades nothing */
    const shadow_aim *aim = c->shadow;
    /* A cube's is of a little over 45 degrees, so that faces overlap by the filter's width. */
    float axes[3][3] = {{0}}, cosine = 0.7f;
    if (light->kind == ADJ_LIGHT_POINT) {
        axes[2][face / 2] = face % 2 ? 1 : -1;
    } else {
        for (int k = 0; k < 3; k++) axes[2][k] = -light->direction[k];
        normalize3(axes[2]);
    }
    if (light->kind == ADJ_LIGHT_SPOT) cosine = aim_spot_map(light, aim->casters, axes[2]);
    frame_about(axes[2], axes[0], axes[1]);
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return directional_view(c, light, axes, face, size);
    float tangent = sqrtf(1 - cosine * cosine) / cosine;
    matrix to_clip = {.m[2][3] = aim->casters.radius / near_share};
    for (int row = 0; row < 2; row++)
        set_row(to_clip.m[row], axes[row], light->position, 1 / tangent, 0);
    set_row(to_clip.m[3], axes[2], light->position, -1, 0);
    pass view = adj_view_through(c, to_clip, size, size);
    if (!(light->range > 0 && light->range < 2 * aim->casters.radius)) return view;
    float *far_plane = view.clip_planes[view.clip_plane_count++];
    memcpy(far_plane, axes[2], sizeof axes[2]);
    far_plane[3] = past_range * light->range - dot3(axes[2], light->position);
    return view;
}

void adj_shift_view(pass *p, float x_pixels, float y_pixels) {
    for (int i = 0; i < 4; i++) {
        p->to_clip.m[0][i] += x_pixels * SUBPIXELS * p->to_clip.m[3][i];
        p->to_clip.m[1][i] += y_pixels * SUBPIXELS * p->to_clip.m[3][i];
    }
    find_rays(p);
}

float adj_make_projector(const pass *p, projector out) {
    const double(*m)[4] = p->to_clip.m;
    for (int row = 0; row < 4; row++) {
        double middle = (row == 0 ? p->width : p->height) / 2.0 - 0.5, terms[4];
        for (int i = 0; i < 4; i++)
            terms[i] = row < 2 ? m[row][i] / SUBPIXELS + middle * m[3][i] : m[row][i];
        for (int i = 0; i < 3; i++) terms[3] += terms[i] * p->origin[i];
        for (int i = 0; i < 4; i++) out[row][i] = (float)terms[i];
    }
    return (float)(sqrt(m[1][0] * m[1][0] + m[1][1] * m[1][1] + m[1][2] * m[1][2]) / SUBPIXELS);
}
