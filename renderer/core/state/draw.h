/* A draw as the stages see it: its geometry, its matrices, and what its shading needs. */
#ifndef ADJ_STATE_DRAW_H
#define ADJ_STATE_DRAW_H

#include "adjugate_debug.h"
#include "core/base/scalar.h"
#include "core/objects/levels.h"

/* What can be interpolated across a triangle. */
typedef enum varying {
    VARYING_UV,                      /* u and v of set 0, then of set 1 */
    VARYING_NORMAL = VARYING_UV + 4, /* this and the tangent reverse on a back face */
    VARYING_TANGENT = VARYING_NORMAL + 3,
    VARYING_POSITION = VARYING_TANGENT + 4,
    VARYING_COLOUR = VARYING_POSITION + 3,
    VARYING_BARYCENTRIC = VARYING_COLOUR + 4,
    VARYING_Z = VARYING_BARYCENTRIC + 3,
    VARYING_ONE, /* whose plane is 1/w */
    VARYING_COUNT
} varying;

enum { MOST_PLANES = (VARYING_COUNT + 6) / 4 * 4 }; /* in a record, with room for padding */

typedef enum map_slot {
    MAP_BASE_COLOUR,
    MAP_METALLIC_ROUGHNESS,
    MAP_NORMAL,
    MAP_OCCLUSION,
    MAP_EMISSIVE,
    MAP_SPECULAR,
    MAP_SPECULAR_COLOUR,
    MAP_CLEARCOAT,
    MAP_CLEARCOAT_ROUGHNESS,
    MAP_CLEARCOAT_NORMAL,
    MAP_SHEEN_COLOUR,
    MAP_SHEEN_ROUGHNESS,
    MAP_TRANSMISSION,
    MAP_THICKNESS, /* from here on they are in the layers */
    MAP_IRIDESCENCE,
    MAP_FILM_THICKNESS,
    MAP_ANISOTROPY,
    MAP_DIFFUSE_TRANSMISSION,
    MAP_DIFFUSE_TRANSMISSION_COLOUR,
    MAP_COUNT
} map_slot;

static inline const adj_layers *layers_of(const adj_material *m) {
    static const adj_layers none;
    return m->layers ? m->layers : &none;
}

static inline const adj_map *material_map(const adj_material *m, map_slot slot) {
    static const size_t offsets[MAP_COUNT] = {
        offsetof(adj_material, base_colour_map),
        offsetof(adj_material, metallic_roughness_map),
        offsetof(adj_material, normal_map),
        offsetof(adj_material, occlusion_map),
        offsetof(adj_material, emissive_map),
        offsetof(adj_material, specular_map),
        offsetof(adj_material, specular_colour_map),
        offsetof(adj_material, clearcoat_map),
        offsetof(adj_material, clearcoat_roughness_map),
        offsetof(adj_material, clearcoat_normal_map),
        offsetof(adj_material, sheen_colour_map),
        offsetof(adj_material, sheen_roughness_map),
        offsetof(adj_material, transmission_map),
        offsetof(adj_layers, thickness_map),
        offsetof(adj_layers, iridescence_map),
        offsetof(adj_layers, film_thickness_map),
        offsetof(adj_layers, anisotropy_map),
        offsetof(adj_layers, diffuse_transmission_map),
        offsetof(adj_layers, diffuse_transmission_colour_map)};
    const void *owner = slot < MAP_THICKNESS ? (const void *)m : layers_of(m);
    return (const adj_map *)(const void *)((const char *)owner + offsets[slot]);
}

static inline bool is_glass(const adj_frame *f, const adj_material *m) {
    return m->transmission > 0 && f->shading == ADJ_SHADING_PBR && !m->unlit && !m->shader;
}

/* Glass no rougher than this blurs what is behind it by less than a pixel or two. */
#define SMOOTH_GLASS_ROUGHNESS 0.1f

/* Thin, smooth glass is only blended, which is exact however many panes there are. */
static inline bool is_refractive(const adj_material *m) {
    return m->transmission > 0 && !m->unlit && !m->shader && m->ior != 1 &&
           (layers_of(m)->thickness > 0 || m->roughness > SMOOTH_GLASS_ROUGHNESS);
}

/* From this alpha up, a blended surface blocks a lamp as an opaque one does. */
#define SOLID_ALPHA 0.99f

static inline bool is_see_through(const adj_frame *f, const adj_material *m) {
    return m->alpha_mode == ADJ_ALPHA_BLEND || m->shadow_catcher || is_glass(f, m);
}

static inline bool is_emissive(const adj_material *m) { return !all_zero(m->emissive, 3); }
static inline bool has_sheen(const adj_material *m) { return !all_zero(m->sheen_colour, 3); }

static inline bool is_all_metal(const adj_material *m) {
    return m->metallic >= 1 && !m->metallic_roughness_map.texture;
}

/* It needs no shadow or occlusion: the mirror's picture shows just what hides the light from it. */
static inline bool is_pure_mirror(const adj_material *m) {
    return layers_of(m)->mirror && is_all_metal(m) && m->clearcoat == 0;
}

/* How a pass filters textures. */
typedef struct sampling {
    uint32_t max_segments; /* of anisotropic filtering; 0 for plain trilinear filtering */
    float footprint_scale; /* of a segment's squared length: a quarter is one mip level sharper */
    bool keeps_coverage;
    bool one_level; /* a shortcut; see one_level_lookup.h */
    adj_texture_filter filter;
    adj_what_if what_if;
} sampling;

typedef enum lighting {
    LIGHTING_OF_MATERIAL, /* in a pass's rules: each draw gets one of the others */
    LIGHTING_NONE,
    LIGHTING_LAMBERT,
    LIGHTING_PBR,
    LIGHTING_CATCHER,
    LIGHTING_CUSTOM,
    LIGHTING_RELIEF, /* points that have no normals, lit by the slope of the depths around them */
    LIGHTING_TINT,   /* no colour, only what it lets through of a light */
    LIGHTING_BOUNCE  /* matt, and on both sides */
} lighting;

/* A mirror's plane is one more than the caller may give. */
enum { MAX_PASS_PLANES = ADJ_MAX_CLIP_PLANES + 1 };

/* A draw, worked out for one pass. */
typedef struct prepared_draw {
    /* These last the whole frame. */
    const adj_draw *source;
    const adj_mesh *mesh;
    const adj_material *material;
    uint32_t id; /* the place of `source` in the frame's draws */
    uint32_t first_share, first_pack, first_triangle,
        first_slot; /* among all the frame's; the middle two may wrap round */
    /* A draw with levels of detail is listed twice: in its own place, and with their coarse
     * clusters for its mesh after all of the frame's. */
    const adj_levels *levels;
    uint32_t coarse_draw;
    bool is_coarse;
    const struct primitive *primitive; /* that it is drawn as */
    bool is_sorted;                    /* see slots.h */
    const pack *packs;                 /* the mesh's, or posed ones */
    channel *geometry;                 /* positions, normals and tangents, likewise */
    uint32_t geometry_stride;
    bool posed;
    float radius; /* of its box, in the world; known only for refractive glass */

    /* How it is rasterized. */
    bool skipped;
    bool masked;      /* its samples are alpha tested */
    bool dithered;    /* against a screen door, in place of `alpha_cutoff` */
    bool translucent; /* its samples go in the A-buffer */
    bool double_sided, mirrored;
    float alpha_cutoff;
    int32_t half_width_subpixels;          /* of points and lines; 0 for triangles */
    float to_clip[4][4];                   /* rows give x and y in subpixels, z and w */
    float eye[4];                          /* in object space; see adj_matrix_eye() */
    float clip_planes[MAX_PASS_PLANES][4]; /* in object space */

    /* How it is shaded. */
    lighting lighting;
    bool transmits;       /* it is glass, and has a transmittance for each colour */
    bool refracts;        /* it looks up what is behind it in a render texture */
    bool joins_patches;   /* see shade/patches.h */
    bool position_on_ray; /* it follows from w and the pixel, and is not interpolated */
    float to_world[3][4], normal_to_world[3][3];
    float scale; /* from the mesh's units to the world's */
    float base_colour[4];
    uint32_t tangent_uv_set;
    uint32_t maps;               /* a bit for each slot that has a texture */
    uint32_t varyings;           /* a bit for each that is needed */
    uint8_t planes[MOST_PLANES]; /* the varying of each plane in a record */
    int32_t record_floats;
} prepared_draw;

/* A triangle's record holds the planes of its varyings. It comes in chunks of eight floats: two
 * planes (a, b, c) and two spare words. Those of the first chunk say whose record it is. */
enum { CHUNK_FLOATS = 8, RECORD_GROUP = 6, RECORD_TRIANGLE = 7 };

/* If a pass joins patches, every record has a second chunk. This word of it is the same for
 * triangles that may be shaded as one. */
enum { RECORD_PATCH = CHUNK_FLOATS + RECORD_GROUP };

static inline int32_t plane_count(const prepared_draw *d) { return d->record_floats >> 2; }

static inline bool needs(const prepared_draw *d, varying v) { return d->varyings >> v & 1; }

static inline bool is_cloud_without_normals(const prepared_draw *d) {
    return d->mesh->kind.is_vertex && !d->is_sorted && !d->mesh->layout.normal;
}

/* How many pieces its binning is shared out in. */
static inline uint32_t shares_of(const prepared_draw *d) {
    return d->is_coarse ? 0 : d->levels ? share_count(d->levels) : pack_count(d->mesh);
}

static inline channel *cluster_geometry(const prepared_draw *d, uint32_t index) {
    return d->geometry + (size_t)index * d->geometry_stride;
}

#endif
