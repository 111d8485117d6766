/* In: the frame's camera, or its first light. Out: a pass's size and matrices. */
#include "views.h"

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

pass adj_camera_pass(const adj_frame *f) {
    pass p = {.frame = f,
              .debug = f->debug ? *f->debug : (adj_debug){0},
              .shades = f->target.pixels || f->target.light,
              .tone_maps =
                  f->tone_map && (f->shading == ADJ_SHADING_PBR || f->backdrop.show_environment),
              .samples = f->samples ? (int32_t)f->samples : 1,
              .exposure = f->exposure != 0 ? f->exposure : 1};
    matrix view = adj_matrix_from(f->camera.view);
    matrix projection = adj_matrix_from(f->camera.projection);
    set_screen(&p, (int32_t)f->target.width, (int32_t)f->target.height,
               adj_matrix_product(&projection, &view), f->camera.depth_range);
    find_origin(&p, view);
    find_rays(&p);
    return p;
}

/* An orthographic view down the light that just holds the sphere.  */
pass adj_shadow_pass(const pass *camera, shadow_map *map) {
    pass result = *camera, *p = &result;
    const adj_shadow *sphere = &p->frame->shadow;

    float(*axes)[3] = map->light_axes;
    for (int i = 0; i < 3; i++) axes[2][i] = -p->frame->lights[0].direction[i];
    normalize3(axes[2]);
    frame_about(axes[2], axes[0], axes[1]);

    matrix to_clip = {.m[3][3] = 1};
    for (int row = 0; row < 3; row++) {
        double scale = (row == 2 ? 0.5 : 1) / sphere->radius, *m = to_clip.m[row];
        m[3] = row == 2 ? 0.5 : 0;
        for (int i = 0; i < 3; i++) {
            m[i] = axes[row][i] * scale;
            m[3] -= m[i] * sphere->centre[i];
        }
    }
    set_screen(p, map->size, map->size, to_clip, ADJ_DEPTH_ONE_TO_ZERO);
    p->samples = 1;
    p->casts_shadows = true;
    p->shades = false;
    p->debug = (adj_debug){0};

    for (int row = 0; row < 3; row++) {
        const double *m = p->to_clip.m[row];
        double scale = row == 2 ? SHADOW_DEPTHS : 1.0 / SUBPIXELS;
        double offset = row == 2 ? SHADOW_FAR : map->size / 2.0 - 0.5 + SHADOW_BORDER;
        for (int i = 0; i < 3; i++) {
            map->to_map[row][i] = (float)(m[i] * scale);
            offset += m[i] * p->origin[i] * scale;
        }
        map->to_map[row][3] = (float)(offset + m[3] * scale);
    }
    for (int i = 0; i < 3; i++) axes[1][i] = -axes[1][i]; /* rows run downwards */
    p->shadow = *map;
    return result;
}
