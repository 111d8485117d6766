/* Phong's materials as metallic-roughness ones. A map takes the place of its factor, since
 * writers leave any value there, black included. */
#include "model/read/companions.h"
#include "model/read/image/recipes.h"
#include "mtl_source.h"

#include <string.h>

static float value_or(const mtl_source *m, mtl_key key, float fallback) {
    return m->has[key] ? m->values[key][0] : fallback;
}

static ingredient image_in(loader *l, const mtl_source *m, mtl_slot slot) {
    char path[PATH_SIZE];
    const mtl_map *map = &m->maps[slot];
    if (!map->name) return (ingredient){0};
    snprintf(path, sizeof path, "%s%s", map->name[0] == '/' ? "" : m->folder, map->name);
    return (ingredient){find_texture(l, path), map->channel};
}

/* Returns whether there is a picture. The file's v runs upwards, and the renderer's downwards. */
static bool attach(loader *l, image *picture, const mtl_map *from, bool linear, adj_map *to) {
    if (!picture) return false;
    const double *s = from->scale, *o = from->offset;
    const float rows[2][3] = {{(float)s[0], 0, (float)o[0]},
                              {0, (float)s[1], (float)(1 - s[1] - o[1])}};
    if (s[0] != 1 || s[1] != 1 || o[0] != 0 || o[1] != 0) memcpy(to->transform, rows, sizeof rows);
    adj_wrap wrap = from->clamps ? ADJ_WRAP_CLAMP : ADJ_WRAP_REPEAT;
    use_image(l, picture, to, (adj_texture_desc){.linear = linear, .wrap_u = wrap, .wrap_v = wrap});
    return true;
}

static void convert_colour(loader *l, const mtl_source *m, bool coloured, adj_material *out) {
    ingredient colour = image_in(l, m, MAP_KD), mask = image_in(l, m, MAP_D);
    image *picture =
        mask.image ? mix_images(l, (recipe){WITH_OPACITY, {colour, mask}, 0}) : colour.image;
    attach(l, picture, &m->maps[colour.image ? MAP_KD : MAP_D], false, &out->base_colour_map);
    for (int k = 0; k < 3; k++)
        out->base_colour[k] = colour.image || coloured ? 1 : m->has[KD] ? m->values[KD][k] : 0.6f;
    /* Exporters that invert opacity leave whole models at zero. */
    float opacity = value_or(m, DISSOLVE, 1 - value_or(m, TR, 0));
    out->base_colour[3] = opacity > 0 && opacity < 1 ? opacity : 1;
    out->alpha_mode = out->base_colour[3] < 1 ? ADJ_ALPHA_BLEND
                      : mask.image            ? ADJ_ALPHA_MASK
                                              : ADJ_ALPHA_OPAQUE;
    if (mask.image) picture->uses->blends_if_soft = &out->alpha_mode;
}

/* Blinn's lobe of exponent n is as wide as GGX's of alpha sqrt(2 / (n + 2)). */
static void convert_finish(loader *l, const mtl_source *m, adj_material *out) {
    ingredient rough = image_in(l, m, MAP_PR), metal = image_in(l, m, MAP_PM);
    float phong = glm_clamp(sqrtf(sqrtf(2 / (value_or(m, NS, 0) + 2))), 0.25f, 0.8f);
    mtl_slot slot = rough.image ? MAP_PR : MAP_PM;
    recipe_kind kind = ROUGHNESS_AND_METAL;
    if (!rough.image && !m->has[PR] && (rough = image_in(l, m, MAP_NS)).image) {
        slot = MAP_NS;
        if (!mentions(m->maps[slot].name, SIZE_MAX, "rough"))
            kind = GLOSS_AND_METAL; /* Blender's is roughness */
    }
    out->roughness = rough.image ? 1 : value_or(m, PR, phong);
    out->metallic = metal.image ? 1 : value_or(m, PM, 0);
    if (rough.image || metal.image)
        attach(l, mix_images(l, (recipe){kind, {rough, metal}, 255}), &m->maps[slot], true,
               &out->metallic_roughness_map);
    if (attach(l, image_in(l, m, MAP_KS).image, &m->maps[MAP_KS], false,
               &out->specular_colour_map)) {
        out->has_specular = true;
        out->specular = 1;
        glm_vec3_fill(out->specular_colour, 2); /* so that a middle value is the usual 4% */
    }
    out->clearcoat = value_or(m, PC, 0);
    out->clearcoat_roughness = value_or(m, PCR, 0);
    bool sheen_map =
        attach(l, image_in(l, m, MAP_PS).image, &m->maps[MAP_PS], false, &out->sheen_colour_map);
    glm_vec3_fill(out->sheen_colour, sheen_map ? 1 : fminf(value_or(m, PS, 0), 1));
    out->sheen_roughness = 0.5f;
}

adj_material *convert_mtl(loader *l, const mtl_source *m, bool coloured) {
    adj_material *out = add_default_material(l, coloured);
    convert_colour(l, m, coloured, out);
    convert_finish(l, m, out);
    mtl_slot slot = m->maps[MAP_NORM].name ? MAP_NORM : MAP_BUMP;
    ingredient bumps = image_in(l, m, slot);
    if (bumps.image)
        attach(l, mix_images(l, (recipe){NORMALS_OR_HEIGHTS, {bumps}, 0}), &m->maps[slot], true,
               &out->normal_map);
    out->normal_map.strength =
        m->maps[slot].bump_scale != 0 ? (float)m->maps[slot].bump_scale : 1e-12f;
    attach(l, image_in(l, m, MAP_AO).image, &m->maps[MAP_AO], true, &out->occlusion_map);
    memcpy(out->emissive, m->values[KE], sizeof out->emissive);
    if (attach(l, image_in(l, m, MAP_KE).image, &m->maps[MAP_KE], false, &out->emissive_map) &&
        glm_vec3_norm2(out->emissive) == 0)
        glm_vec3_one(out->emissive);
    return out;
}
