#include "sky.h"

#include "pieces.h"

#include <string.h>

/* For each face of OpenGL's cube: the ways across it, down it and to it, in MuJoCo's world. */
static const float faces[CUBE_FACES][3][3] = {
    {{0, 1, 0}, {0, 0, -1}, {1, 0, 0}},  {{0, -1, 0}, {0, 0, -1}, {-1, 0, 0}},
    {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},  {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
    {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}, {{-1, 0, 0}, {0, 0, -1}, {0, 1, 0}}};

static piece *add_backdrop(simulation_view *v, const geom *g, mesh_kind kind, placing how) {
    piece *p = add_piece(v, g, mesh_at(&v->assets, kind, 0), how);
    if (!p) return NULL;
    p->material.unlit = p->material.double_sided = true;
    p->surface.geom = NULL;
    if (v->lighting.fog && v->settings.is_pbr == 0) p->material.shader = shade_surface;
    p->material.shader_user = &p->surface;
    return p;
}

static void add_haze(simulation_view *v) {
    const geom *g = v->geoms, *end = g + v->geom_count;
    while (g < end && !(g->type == GEOM_PLANE && g->size[0] == 0 && g->size[1] == 0)) g++;
    float height = g < end ? height_over(g, v->eye.position) : 0;
    if (!(height > 0)) return;
    geom around = *g;
    memcpy(around.position, v->eye.position, sizeof around.position);
    piece *p = add_backdrop(v, &around, MESH_HAZE,
                            (placing){{sky_distance(v), sky_distance(v), height}, {0, 0, -height}});
    if (p) p->material.alpha_mode = ADJ_ALPHA_BLEND;
}

void add_sky(simulation_view *v) {
    /* The faces overlap a little, since each has a transform of its own. */
    const float distance = v->eye.far, overlap = 1.001f;
    const held_texture *t = texture_at(&v->assets, (int32_t)v->settings.sky_texture);
    if (t) {
        for (int i = 0; i < CUBE_FACES; i++) {
            geom face = {0};
            memcpy(face.position, v->eye.position, sizeof face.position);
            for (int k = 0; k < 9; k++) face.axes[k / 3][k % 3] = faces[i][k % 3][k / 3];
            piece *p = add_backdrop(
                v, &face, MESH_SQUARE,
                (placing){{overlap * distance, overlap * distance, 1}, {0, 0, distance}});
            if (p)
                p->material.base_colour_map = (adj_map){
                    t->faces[i], .transform = {{overlap / 2, 0, 0.5f}, {0, overlap / 2, 0.5f}}};
        }
    }
    if (v->flags & WITH_HAZE) add_haze(v);
}
