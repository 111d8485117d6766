#include "loose_material.h"

#include "image/recipes.h"

#include <string.h>

/* Blinn's lobe of exponent n is as wide as GGX's of alpha sqrt(2 / (n + 2)). */
float roughness_of_shininess(float exponent) {
    return glm_clamp(sqrtf(sqrtf(2 / (fmaxf(exponent, 0) + 2))), 0.25f, 0.8f);
}

void place_map(loose_map *map, const double scale[2], double turns, const double offset[2]) {
    double c = turns != 0 ? cosine(turns) : 1, s = turns != 0 ? adj_sine(turns) : 0;
    const double rows[2][3] = {{c * scale[0], -s * scale[1], offset[0]},
                               {s * scale[0], c * scale[1], offset[1]}};
    map->is_moved =
        scale[0] != 1 || scale[1] != 1 || turns != 0 || offset[0] != 0 || offset[1] != 0;
    for (int i = 0; i < 6; i++) map->is_moved &= fabs(rows[i / 3][i % 3]) < 1e30;
    memcpy(map->rows, rows, sizeof rows);
}

void swap_coordinates(loose_map *map) {
    if (!map->is_moved) memcpy(map->rows, (double[2][3]){{1, 0, 0}, {0, 1, 0}}, sizeof map->rows);
    for (int row = 0; row < 2; row++) {
        double along_u = map->rows[row][0];
        map->rows[row][0] = map->rows[row][1];
        map->rows[row][1] = along_u;
    }
    map->is_moved = true;
}

/* The renderer's v runs downwards, in the mesh and in the picture. */
static bool attach_image(loader *l, image *picture, const loose_map *from, bool linear,
                         adj_map *to) {
    if (!picture) return false;
    const double *u = from->rows[0], *v = from->rows[1];
    const float rows[2][3] = {{(float)u[0], (float)-u[1], (float)(u[1] + u[2])},
                              {(float)-v[0], (float)v[1], (float)(1 - v[1] - v[2])}};
    if (from->is_moved) memcpy(to->transform, rows, sizeof rows);
    use_image(l, picture, to,
              (adj_texture_desc){.linear = linear, .wrap_u = from->wrap_u, .wrap_v = from->wrap_v});
    return true;
}

bool attach_map(loader *l, const loose_map *from, bool linear, adj_map *to) {
    return attach_image(l, from->picture.image, from, linear, to);
}

static void convert_colour(loader *l, const loose_material *m, adj_material *out) {
    ingredient colour = m->colour_map.picture, mask = m->opacity_map.picture;
    image *picture =
        mask.image
            ? mix_images(l, (recipe){WITH_OPACITY, {colour, mask}, .number = m->has_clarity_map})
            : colour.image;
    attach_image(l, picture, colour.image ? &m->colour_map : &m->opacity_map, false,
                 &out->base_colour_map);
    for (int k = 0; k < 3; k++)
        out->base_colour[k] = colour.image || m->has_vertex_colours ? 1 : m->colour[k];
    /* Exporters that invert opacity leave whole models at zero. */
    out->base_colour[3] = m->opacity > 0 && m->opacity < 1 ? m->opacity : 1;
    out->alpha_mode = out->base_colour[3] < 1 ? ADJ_ALPHA_BLEND
                      : mask.image            ? ADJ_ALPHA_MASK
                                              : ADJ_ALPHA_OPAQUE;
    if (mask.image) picture->uses->blends_if_soft = &out->alpha_mode;
}

static void convert_finish(loader *l, const loose_material *m, adj_material *out) {
    ingredient rough = m->roughness_map.picture, metal = m->metalness_map.picture;
    recipe_kind kind = rough.image && m->has_gloss_map ? GLOSS_AND_METAL : ROUGHNESS_AND_METAL;
    out->roughness = rough.image ? 1 : m->roughness;
    out->metallic = metal.image ? 1 : m->metalness;
    if (rough.image || metal.image)
        attach_image(l, mix_images(l, (recipe){kind, {rough, metal}, .number = 255}),
                     rough.image ? &m->roughness_map : &m->metalness_map, true,
                     &out->metallic_roughness_map);
}

adj_material *add_loose_material(loader *l, const loose_material *m) {
    adj_material *out = add_default_material(l, m->has_vertex_colours);
    convert_colour(l, m, out);
    convert_finish(l, m, out);
    if (m->bump_map.picture.image)
        attach_image(
            l, mix_images(l, (recipe){NORMALS_OR_HEIGHTS, {m->bump_map.picture}, .number = 0}),
            &m->bump_map, true, &out->normal_map);
    out->normal_map.strength = m->bump_scale != 0 ? m->bump_scale : 1e-12f;
    attach_map(l, &m->occlusion_map, true, &out->occlusion_map);
    memcpy(out->emissive, m->emission, sizeof out->emissive);
    if (attach_map(l, &m->emission_map, false, &out->emissive_map) &&
        glm_vec3_norm2(out->emissive) == 0)
        glm_vec3_one(out->emissive);
    return out;
}
