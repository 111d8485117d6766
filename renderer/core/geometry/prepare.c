/* In: a draw and a pass. Out: its matrices, and the least that shading it must interpolate. */
#include "prepare.h"

#include "core/objects/texture.h"

#include <string.h>

/* In errors. Coarse points that are this wide leave no gaps between them. */
#define COARSE_POINT_WIDTH 2

/* Copies values that only matter up to a positive factor, scaled to be safe in float. */
static void copy_scaled(const double *from, float *to, int count, double sign) {
    double largest = 0;
    for (int i = 0; i < count; i++) largest = max_d(largest, fabs(from[i]));
    double scale = largest > 0 ? sign / largest : 0;
    for (int i = 0; i < count; i++) to[i] = (float)(from[i] * scale);
}

static void prepare_matrices(const pass *p, prepared_draw *d) {
    matrix model = adj_matrix_from(d->source->transform);
    matrix to_clip = adj_matrix_product(&p->to_clip, &model);
    for (int row = 0; row < 4; row++)
        for (int i = 0; i < 4; i++) d->to_clip[row][i] = (float)to_clip.m[row][i];
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < 4; i++)
            d->to_world[row][i] = (float)(model.m[row][i] - (i == 3 ? p->origin[row] : 0));

    double cofactors[3][3], values[4];
    d->mirrored = adj_matrix_cofactors(&model, cofactors) < 0;
    d->scale = adj_matrix_scale(&model);
    double sign = d->mirrored ? -1 : 1;
    copy_scaled((const double *)cofactors, (float *)d->normal_to_world, 9, sign);
    adj_matrix_eye(&to_clip, values);
    copy_scaled(values, d->eye, 4, -sign); /* y is flipped in to_clip */

    for (uint32_t k = 0; k < p->clip_plane_count; k++) {
        const float *plane = p->clip_planes[k];
        for (int i = 0; i < 4; i++)
            values[i] = plane[0] * model.m[0][i] + plane[1] * model.m[1][i] +
                        plane[2] * model.m[2][i] + plane[3] * model.m[3][i];
        bool leaves_it_whole = d->source->unclipped && k < p->frame->clip_plane_count;
        copy_scaled(leaves_it_whole ? (double[]){0, 0, 0, 1} : values, d->clip_planes[k], 4, 1);
    }
}

static lighting choose_lighting(const pass *p, const prepared_draw *d) {
    const adj_material *m = d->material;
    if (p->rules.lighting != LIGHTING_OF_MATERIAL) return p->rules.lighting;
    if (m->shadow_catcher) return LIGHTING_CATCHER;
    if (shown_channel(p)) return LIGHTING_PBR; /* for all of its maps */
    if (m->shader) return LIGHTING_CUSTOM;
    bool has_no_normal = !d->mesh->kind.has_area && !d->mesh->layout.normal;
    if (p->inputs->occlusion.relief && is_cloud_without_normals(d) && !m->unlit)
        return LIGHTING_RELIEF;
    if (!p->rules.shades || m->unlit || has_no_normal || p->frame->shading == ADJ_SHADING_UNLIT)
        return LIGHTING_NONE;
    return p->frame->shading == ADJ_SHADING_PBR ? LIGHTING_PBR : LIGHTING_LAMBERT;
}

static uint32_t varying_bits(varying first, int count) { return ((1U << count) - 1) << first; }

static uint32_t uv_bits(const adj_map *map) {
    return map->texture ? varying_bits(VARYING_UV + 2 * (map->uv_set & 1), 2) : 0;
}

static uint32_t varyings_for_shading(const pass *p, const prepared_draw *d) {
    const adj_material *m = d->material;
    if (!p->rules.shades && !d->masked) return 0;
    uint32_t normal = varying_bits(VARYING_NORMAL, 3), position = varying_bits(VARYING_POSITION, 3);
    uint32_t bits = uv_bits(&m->base_colour_map);
    if (d->mesh->layout.colour || d->mesh->layout.srgb_colour)
        bits |= varying_bits(VARYING_COLOUR, d->masked || d->translucent || m->shader ? 4 : 3);
    if (p->debug.on_fragment) bits |= normal | varying_bits(VARYING_BARYCENTRIC, 4);
    if (shown_channel(p) == ADJ_CHANNEL_UV)
        bits |= varying_bits(VARYING_UV + 2 * (m->base_colour_map.uv_set & 1), 2);
    switch (d->lighting) {
    case LIGHTING_OF_MATERIAL:
    case LIGHTING_NONE:
    case LIGHTING_RELIEF: return bits;
    case LIGHTING_TINT:
        if (!d->translucent && !d->masked) return 0;
        return bits | normal | (is_perspective(p) ? position : 0);
    case LIGHTING_BOUNCE: return bits | normal | position | uv_bits(&m->emissive_map);
    case LIGHTING_LAMBERT: return bits | normal;
    case LIGHTING_CATCHER: return bits | normal | position;
    case LIGHTING_CUSTOM: return bits | normal | position | varying_bits(VARYING_UV, 2);
    case LIGHTING_PBR: break;
    }
    for (uint32_t maps = d->maps; maps; maps &= maps - 1)
        bits |= uv_bits(material_map(m, lowest_bit(maps)));
    if (m->normal_map.texture || m->clearcoat_normal_map.texture || layers_of(m)->anisotropy > 0)
        bits |= varying_bits(VARYING_TANGENT, 4);
    return bits | normal | position;
}

/* 1/w comes first. Each uv set gets a chunk to itself, for its derivatives need both planes. */
static void lay_out_record(const pass *p, prepared_draw *d) {
    uint32_t uvs = d->varyings & varying_bits(VARYING_UV, 4), others = d->varyings & ~uvs;
    int count = 0;
    memset(d->planes, VARYING_ONE, sizeof d->planes);
    if (others) d->planes[1] = (uint8_t)lowest_bit(others);
    others &= others - 1;
    for (uint32_t left = uvs | others; left; left &= left - 1)
        d->planes[2 + count++] = (uint8_t)lowest_bit(left);
    d->record_floats = max_i((count + 3) / 2, finds_patches(p) ? 2 : 1) * CHUNK_FLOATS;
}

static void choose_blending(const pass *p, prepared_draw *d) {
    const adj_material *m = d->material;
    bool see_through = is_see_through(p->frame, m);
    bool alpha_tested = see_through && p->rules.see_through != SEE_THROUGH_BLENDED;
    d->masked = m->alpha_mode == ADJ_ALPHA_MASK || alpha_tested;
    d->dithered = alpha_tested && p->rules.see_through == SEE_THROUGH_DITHERED &&
                  m->alpha_mode != ADJ_ALPHA_MASK;
    if (m->alpha_mode == ADJ_ALPHA_MASK)
        d->alpha_cutoff = m->alpha_cutoff != 0 ? m->alpha_cutoff : 0.5f;
    else
        d->alpha_cutoff = SOLID_ALPHA;
    const adj_texture *texture = m->base_colour_map.texture;
    if (!p->rules.shades && !p->rules.from_a_light && p->frame->surfaces_include_blended &&
        m->alpha_mode == ADJ_ALPHA_BLEND && texture && texture->hole_alpha > 0) {
        d->masked = true;
        d->alpha_cutoff =
            texture->hole_alpha * (all_zero(m->base_colour, 4) ? 1 : m->base_colour[3]);
    }
    d->translucent = p->rules.keeps_every_surface || (see_through && p->rules.shades);
    /* A colour from the debug hook stands for the whole surface. */
    d->transmits = is_glass(p->frame, m) && !p->debug.on_fragment &&
                   (d->lighting == LIGHTING_PBR || d->lighting == LIGHTING_TINT);
    bool has_far_light =
        p->frame->environment && p->frame->refraction && d->lighting == LIGHTING_PBR;
    d->refracts =
        d->transmits && is_refractive(m) && (p->inputs->behind_glass.texels || has_far_light);
    /* It lets nothing through to be blended, and the opaque layer is far quicker. The light is the
     * same. */
    bool in_surfaces = wants_surfaces(&p->frame->target) && !p->frame->surfaces_include_blended;
    bool would_refract =
        p->debug.on_fragment && is_glass(p->frame, m) && is_refractive(m) && has_far_light;
    if ((d->refracts || would_refract) && m->alpha_mode == ADJ_ALPHA_OPAQUE && !in_surfaces)
        d->translucent = false;
}

static float width_pixels(const pass *p, const prepared_draw *d) {
    if (p->rules.from_a_light) return 1;
    float width = d->source->width_pixels > 0 ? d->source->width_pixels : 1;
    bool scaled = p->cloud_width_scale > 0 && is_cloud_without_normals(d);
    return scaled ? max_f(width * p->cloud_width_scale, 1) : width;
}

static uint32_t slots_with_textures(const adj_material *m) {
    uint32_t slots = 0;
    for (map_slot slot = 0; slot < MAP_COUNT; slot++)
        if (material_map(m, slot)->texture) slots |= 1U << slot;
    return slots;
}

/* Glass, or shiny metal: shaded once a pixel, a thin ring of either turns ropey. Only the
 * factors are looked at, so a metal that is shiny only by its map is shaded as any other surface.
 */
static bool has_fine_reflections(const prepared_draw *d) {
    const adj_material *m = d->material;
    bool shiny_metal = m->metallic > 0.5f && m->roughness < 0.35f;
    return d->lighting == LIGHTING_PBR && (d->transmits || shiny_metal);
}

/* One may be blurred by up to two pixels beyond its cluster's box. */
static void prepare_sorted(const pass *p, prepared_draw *d) {
    d->skipped = !p->rules.takes_sorted || !(p->rules.shades || p->frame->surfaces_include_blended);
    d->half_width_subpixels = 2 * SUBPIXELS;
    d->double_sided = true;
    if (!d->skipped) prepare_matrices(p, d);
}

void adj_prepare_draw(const pass *p, prepared_draw *d) {
    if (d->is_sorted) {
        prepare_sorted(p, d);
        return;
    }
    const adj_material *m = d->material;
    d->skipped = !p->rules.takes(p, d) || (d->source->only_casts_shadow && !p->rules.from_a_light);
    d->lighting = choose_lighting(p, d);
    choose_blending(p, d);
    if (d->skipped) return;
    bool widened = !d->mesh->kind.has_area;
    float width =
        max_f(width_pixels(p, d), d->is_coarse ? COARSE_POINT_WIDTH * p->frame->lod_pixels : 0);
    d->half_width_subpixels = widened ? (int32_t)clamp_f(width * SUBPIXELS / 2, 1, 1 << 15) : 0;
    d->double_sided = m->double_sided || widened || p->rules.from_a_light;
    bool white = all_zero(m->base_colour, 4);
    for (int c = 0; c < 4; c++) d->base_colour[c] = white ? 1 : bounded_light(m->base_colour[c]);
    d->tangent_uv_set =
        (m->normal_map.texture ? m->normal_map : m->clearcoat_normal_map).uv_set & 1;
    d->maps = 0;
    if (d->lighting == LIGHTING_PBR) d->maps = slots_with_textures(m);
    d->varyings = varyings_for_shading(p, d);
    if (p->needs_normals) d->varyings |= varying_bits(VARYING_NORMAL, 3);
    d->position_on_ray = needs(d, VARYING_POSITION) && is_perspective(p) &&
                         !p->rules.from_a_light && !widened && !d->mesh->homogeneous &&
                         p->what_if != ADJ_WHAT_IF_AFFINE && !p->debug.find_pixels;
    if (d->position_on_ray) d->varyings &= ~varying_bits(VARYING_POSITION, 3);
    d->joins_patches =
        finds_patches(p) && d->mesh->layout.patch && !has_fine_reflections(d) && !m->shader;
    lay_out_record(p, d);
    prepare_matrices(p, d);
}
