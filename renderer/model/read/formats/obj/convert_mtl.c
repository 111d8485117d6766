/* Phong's materials as metallic-roughness ones. */
#include "model/read/shared/companions.h"
#include "model/read/shared/loose_material.h"
#include "mtl_source.h"

#include <string.h>

static float value_or(const mtl_source *m, mtl_key key, float fallback) {
    return m->has[key] ? m->values[key][0] : fallback;
}

static loose_map map_in(loader *l, const mtl_source *m, mtl_slot slot) {
    char path[PATH_SIZE];
    const mtl_map *map = &m->maps[slot];
    loose_map out = {.is_moved = false};
    if (!map->name) return out;
    snprintf(path, sizeof path, "%s%s", map->name[0] == '/' ? "" : m->folder, map->name);
    out.picture = (ingredient){find_texture(l, path), .channel = map->channel};
    out.wrap_u = out.wrap_v = map->clamps ? ADJ_WRAP_CLAMP : ADJ_WRAP_REPEAT;
    place_map(&out, map->scale, 0, map->offset);
    return out;
}

/* Blender writes a roughness r as Ns = 1000 (1 - r)^2, or with 900 before version 2.93. It writes a
 * metal as illumination model 3, or 6 if it is see-through, with the metalness in Ka. */
static void read_finish(loader *l, const mtl_source *m, loose_material *out) {
    bool by_blender = m->blender_version >= 2.8,
         reflects = value_or(m, ILLUM, 0) == 3 || value_or(m, ILLUM, 0) == 6;
    float smoothest = m->blender_version < 2.93 ? 900 : 1000;
    out->roughness =
        value_or(m, PR,
                 by_blender && m->has[NS] ? 1 - sqrtf(fminf(m->values[NS][0] / smoothest, 1))
                                          : roughness_of_shininess(value_or(m, NS, 0)));
    out->metalness = value_or(m, PM, by_blender && reflects ? fminf(value_or(m, KA, 0), 1) : 0);
    out->roughness_map = map_in(l, m, MAP_PR);
    out->metalness_map = map_in(l, m, by_blender && !m->maps[MAP_PM].name ? MAP_REFL : MAP_PM);
    if (out->roughness_map.picture.image || m->has[PR] || !m->maps[MAP_NS].name) return;
    out->roughness_map = map_in(l, m, MAP_NS);
    out->has_gloss_map = !by_blender && !mentions(m->maps[MAP_NS].name, SIZE_MAX, "rough");
}

static void add_layers(loader *l, const mtl_source *m, adj_material *out) {
    loose_map specular = map_in(l, m, MAP_KS), sheen = map_in(l, m, MAP_PS);
    if (attach_map(l, &specular, false, &out->specular_colour_map)) {
        out->has_specular = true;
        out->specular = 1;
        glm_vec3_fill(out->specular_colour, 2); /* so that a middle value is the usual 4% */
    }
    out->clearcoat = value_or(m, PC, 0);
    out->clearcoat_roughness = value_or(m, PCR, 0);
    bool sheen_map = attach_map(l, &sheen, false, &out->sheen_colour_map);
    glm_vec3_fill(out->sheen_colour, sheen_map ? 1 : fminf(value_or(m, PS, 0), 1));
    out->sheen_roughness = 0.5f;
}

adj_material *convert_mtl(loader *l, const mtl_source *m, bool coloured) {
    mtl_slot bumps = m->maps[MAP_NORM].name ? MAP_NORM : MAP_BUMP;
    loose_material loose = {.colour = {0.6f, 0.6f, 0.6f},
                            .opacity = value_or(m, DISSOLVE, 1 - value_or(m, TR, 0)),
                            .bump_scale = (float)m->maps[bumps].bump_scale,
                            .has_vertex_colours = coloured};
    if (m->has[KD]) memcpy(loose.colour, m->values[KD], sizeof loose.colour);
    memcpy(loose.emission, m->values[KE], sizeof loose.emission);
    loose.colour_map = map_in(l, m, MAP_KD);
    loose.opacity_map = map_in(l, m, MAP_D);
    read_finish(l, m, &loose);
    loose.bump_map = map_in(l, m, bumps);
    loose.occlusion_map = map_in(l, m, MAP_AO);
    loose.emission_map = map_in(l, m, MAP_KE);
    adj_material *out = add_loose_material(l, &loose);
    add_layers(l, m, out);
    return name_material(l, out, m->title);
}
