#include "mapping.h"

#include <math.h>
#include <string.h>

void take_material_texture(const simulation_view *v, geom *g) {
    if (g->material < 0 || (size_t)g->material >= v->material_count) {
        g->texture = -1;
        g->repeats[0] = g->repeats[1] = 0;
    } else if (g->texture < 0) {
        const material_texture *m = &v->materials[g->material];
        g->texture = (int32_t)m->texture;
        g->has_uniform_texture = m->is_uniform != 0;
        memcpy(g->repeats, m->repeats, sizeof g->repeats);
    }
}

/* The corners of a model's plane are in its own units, and those of any other shape reach to 1. */
static bool is_model_plane(const geom *g) { return g->type == GEOM_PLANE && g->data >= 0; }

static void set_axis(adj_map *map, int k, float scale, float shift) {
    map->transform[k][k] = scale;
    map->transform[k][2] = shift - floorf(shift);
}

/* With no coordinates of its own, a flat texture is laid along the geom's X and Y. */
static void project_texture(const geom *g, placing how, adj_map *map) {
    bool is_plane = is_model_plane(g);
    for (int k = 0; k < 2; k++) {
        float scale = (k ? -0.5f : 0.5f) * g->repeats[k];
        if (g->size[k] > 0 && g->data >= 0) scale /= g->size[k];
        if (g->size[k] > 0 && g->has_uniform_texture) scale *= g->size[k];
        set_axis(map, k, scale * (is_plane ? how.scale[k] : 1),
                 (is_plane ? scale * how.offset[k] : 0) - 0.5f);
    }
}

/* From version 3.12 on. The meshes of planes and triangles have their X and Y as coordinates, and
 * the other shapes have MuJoCo's own. A plane's run from a corner, or if it is endless from its
 * middle. */
static void repeat_texture(const geom *g, placing how, adj_map *map) {
    /* Version 3.12 scales by a flex's radius. The later ones whose geoms have `castshadow` do not.
     */
    bool ignores_size = (g->type == GEOM_FLEX || g->type == GEOM_SKIN) && g->casts_shadow >= 0,
         is_endless = g->type == GEOM_PLANE && (g->size[0] <= 0 || g->size[1] <= 0);
    for (int k = 0; k < 2; k++) {
        float repeats = g->repeats[k] > 0 ? g->repeats[k] : 1, sign = k ? -1 : 1, scale = 1,
              shift = 0;
        if (g->size[k] > 0 && g->has_uniform_texture && !ignores_size) repeats *= g->size[k];
        if (g->type == GEOM_PLANE) {
            float per_unit = sign / (g->size[k] > 0 ? 2 * g->size[k] : 2);
            scale = per_unit * how.scale[k];
            shift = per_unit * how.offset[k] + (g->size[k] > 0 ? 0.5f : 0);
        } else if (g->type == GEOM_TRIANGLE) {
            scale = sign;
            shift = (float)k;
        }
        set_axis(map, k, repeats * scale, repeats * shift - (is_endless ? 0.5f : 0));
    }
}

static void wrap_in_cube(const held_texture *t, placing how, surface *s) {
    const geom *g = s->geom;
    bool is_plane = is_model_plane(g);
    for (int k = 0; k < 3; k++) {
        float scale = (g->has_uniform_texture ? g->size[k] : 1) / (is_plane ? 1 : how.scale[k]);
        for (int i = 0; i < 3; i++) s->to_cube[k][i] = g->axes[i][k] * scale;
        s->to_cube[k][3] =
            -dot(s->to_cube[k], g->position) - (is_plane ? 0 : how.offset[k] * scale);
    }
    s->cube = t;
}

static bool may_lack_uvs(const geom *g) {
    return g->type == GEOM_HEIGHT_FIELD || g->type == GEOM_MESH || g->type == GEOM_SDF ||
           g->type == GEOM_FLEX || g->type == GEOM_SKIN;
}

void apply_texture(simulation_view *v, placing how, piece *p) {
    const geom *g = p->surface.geom;
    const held_texture *t = g->texture < 0 ? NULL : texture_at(&v->assets, g->texture);
    if (!t) return;
    if (t->kind != TEXTURE_FLAT) {
        if (!g->has_uvs) wrap_in_cube(t, how, &p->surface);
        return;
    }
    adj_map *map = &p->material.base_colour_map;
    map->texture = t->faces[0];
    if (v->settings.shapes_have_uvs != 0 && (g->has_uvs || !may_lack_uvs(g)))
        repeat_texture(g, how, map);
    else if (!g->has_uvs)
        project_texture(g, how, map);
}
