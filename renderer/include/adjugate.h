/* Adjugate: a real-time 3D renderer that needs no GPU.
 *
 * Make a renderer, meshes and textures once. Then describe each picture in an adj_frame and call
 * adj_render(). The same frame gives the same bytes on any CPU and any number of threads.
 *
 * Structs    Zero every struct you fill in (a designated initializer does). Zero means the default
 *            given beside the field. `reserved` must stay zero: new fields will take its place.
 * Ownership  A create function copies all it needs, so its input may be freed when it returns.
 *            What you create, you destroy; destroying NULL does nothing. adj_render() keeps no
 *            pointer after it returns.
 * Threads    There is no global state. A renderer draws one frame at a time, and may be called from
 *            any thread. Meshes, textures and environments belong to no renderer, and any number of
 *            renderers may read them at once.
 * Errors     Functions return an adj_status and never print or exit. After a failure nothing has
 *            leaked, the object to be created is NULL, and the renderer is still usable.
 *            To learn the field and the cause, point the struct's `error` at an adj_error.
 * Space      Matrices are column-major, as in cglm and OpenGL. Front faces wind anticlockwise.
 *            Pixel (0, 0) and texture coordinate (0, 0) are the top left. Float colours are linear.
 *            A NaN or infinite colour or exposure gives no error, and the same pixels everywhere.
 */
#ifndef ADJUGATE_H
#define ADJUGATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(ADJ_EXPORTING)
#define ADJ_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define ADJ_API __attribute__((visibility("default")))
#else
#define ADJ_API
#endif

/* Of these headers. adj_version() gives that of the library which is running. */
#define ADJ_VERSION_MAJOR 1
#define ADJ_VERSION_MINOR 3
#define ADJ_VERSION_PATCH 0
#define ADJ_VERSION_AT_LEAST(major, minor) \
    (ADJ_VERSION_MAJOR > (major) || (ADJ_VERSION_MAJOR == (major) && ADJ_VERSION_MINOR >= (minor)))

#define ADJ_MAX_SIZE 16384 /* pixels a side, for targets and textures */
#define ADJ_MAX_THREADS 256
#define ADJ_MAX_CLIP_PLANES 8
#define ADJ_MAX_SHADOWED_LAMPS 32 /* in one frame */
#define ADJ_NONE UINT32_MAX       /* the draw and triangle of a pixel that shows neither */

typedef enum adj_status {
    ADJ_OK,
    ADJ_ERROR_ARGUMENT,    /* a missing pointer, or a size or enum out of range */
    ADJ_ERROR_INDEX,       /* a vertex or joint index out of range */
    ADJ_ERROR_MEMORY,      /* memory could not be had */
    ADJ_ERROR_UNSUPPORTED, /* this CPU lacks the instruction set */
    ADJ_CANCELLED,         /* a should_cancel function returned true */
    ADJ_ERROR_FILE         /* from adjugate_model.h: a file cannot be read or written */
} adj_status;

/* It is written only by a call that fails. */
typedef struct adj_error {
    adj_status status;
    char text[2044]; /* one line, which names the field or the file, and the cause */
} adj_error;

/* Both return a string that is never freed. */
ADJ_API const char *adj_status_text(adj_status status);
ADJ_API const char *adj_version(void);

/* ---- Renderer: worker threads and the scratch memory of a frame ---- */

typedef struct adj_renderer adj_renderer;

typedef enum adj_isa {
    ADJ_ISA_AUTO, /* the best this CPU has */
    ADJ_ISA_PORTABLE,
    ADJ_ISA_AVX2,
    ADJ_ISA_AVX512,
    ADJ_ISA_NEON
} adj_isa;

typedef struct adj_renderer_desc {
    uint32_t threads; /* at most, the caller's included; default: adj_available_cores() */
    adj_isa isa;
    adj_error *error;
    uint64_t reserved[6];
} adj_renderer_desc;

ADJ_API adj_status adj_renderer_create(const adj_renderer_desc *desc, adj_renderer **renderer);
ADJ_API void adj_renderer_destroy(adj_renderer *renderer);
ADJ_API bool adj_isa_supported(adj_isa isa);

/* The cores this process may use, given its CPU affinity and its container's CPU quota. */
ADJ_API uint32_t adj_available_cores(void);

/* ---- Meshes ---- */

typedef struct adj_mesh adj_mesh;

typedef enum adj_topology { ADJ_TRIANGLES, ADJ_LINES, ADJ_POINTS, ADJ_SPLATS } adj_topology;

/* What makes each vertex a Gaussian splat; see docs/splats.md. They are blended in the order of
 * their centres, and no material, light or tone curve changes them. A draw that has `width_pixels`
 * shows them as points instead. */
typedef struct adj_splats {
    const float *scales;    /* standard deviations along three axes */
    const float *rotations; /* of those axes: x, y, z, w, of any length */
    const float *colours;   /* r, g, b as a screen shows them, and not linear; then the opacity */
    const float
        *harmonics;   /* r, g, b for each of the 3, 8 or 15 coefficients after the constant one */
    uint32_t degree;  /* of the harmonics, up to 3; default: none */
    bool antialiased; /* as they were trained: a small splat fades as it is widened to a pixel */
    uint64_t reserved[4];
} adj_splats;

/* Offsets from the base mesh, three floats a vertex. Any may be NULL. */
typedef struct adj_morph_target {
    const float *positions, *normals, *tangents;
    uint64_t reserved[3];
} adj_morph_target;

/* Arrays are tightly packed, and all but `positions` are optional. A triangle with a NaN or
 * infinite position is not drawn. */
typedef struct adj_mesh_desc {
    const float *positions; /* x, y, z; and w if `homogeneous` */
    const float *normals;   /* x, y, z; default: flat triangles, and unlit points and lines */
    const float *tangents;  /* x, y, z, handedness; default: from the normal map's coordinates */
    const float *uvs[2];    /* u, v */
    const float *colours;   /* r, g, b, a */
    uint32_t vertex_count;
    uint32_t index_count;
    const uint32_t *indices; /* default: the vertices in order */
    adj_topology topology;
    bool homogeneous; /* with no camera and no transform, these are your own clip-space vertices */

    const uint16_t *joints; /* `influences` a vertex, indexing adj_draw.joints */
    const float *weights;   /* `influences` a vertex */
    uint32_t influences;    /* 0 for no skin; a homogeneous mesh cannot be skinned or morphed */
    uint32_t morph_target_count;
    const adj_morph_target *morph_targets;

    uint32_t threads;            /* how many may share the building of a large mesh; default 1 */
    const uint8_t *srgb_colours; /* in place of `colours`, in a quarter of the memory: r, g, b, a */
    adj_error *error;
    const adj_splats *splats; /* for ADJ_SPLATS, which cannot be skinned or morphed */
    uint64_t reserved[5];
} adj_mesh_desc;

ADJ_API adj_status adj_mesh_create(const adj_mesh_desc *desc, adj_mesh **mesh);
ADJ_API void adj_mesh_destroy(adj_mesh *mesh);

/* Replaces those of positions, normals, tangents, uvs and colours that are not NULL in `desc`. The
 * mesh must have been made with them, and with the same vertex_count; other fields are ignored.
 * It allocates nothing. No renderer may be drawing the mesh meanwhile. */
ADJ_API adj_status adj_mesh_update(adj_mesh *mesh, const adj_mesh_desc *desc);

/* ---- Levels of detail: coarser clusters that may stand in for a mesh's own ----
 *
 * The renderer only stores them and chooses among them. adjugate_model.h builds them for you. */

typedef struct adj_levels adj_levels;

#define ADJ_CLUSTER_VERTICES 64
#define ADJ_CLUSTER_TRIANGLES 128

/* What a mesh lacks is zero, except that the colour is then white. */
typedef struct adj_vertex {
    float position[3], normal[3], tangent[4], uvs[2][2], colour[4];
} adj_vertex;

/* Neighbouring triangles with their own vertices; or, with no triangles, neighbouring points. */
typedef struct adj_cluster {
    uint32_t vertex_count, triangle_count;
    adj_vertex vertices[ADJ_CLUSTER_VERTICES];
    uint8_t corners[ADJ_CLUSTER_TRIANGLES][3];
    uint32_t ids[ADJ_CLUSTER_TRIANGLES]; /* of each triangle or point, as in adj_id */
    uint64_t reserved[4];
} adj_cluster;

/* `index` must be below adj_mesh_facts.cluster_count. */
ADJ_API adj_status adj_mesh_read_cluster(const adj_mesh *mesh, uint32_t index,
                                         adj_cluster *cluster);

/* Some clusters, and the coarser ones that are drawn in their place while the group's error is
 * small enough on the screen. Both must have the same border, if a closed mesh is to stay closed.
 * Clusters are numbered with the mesh's own first, and then those that each group makes in turn. */
typedef struct adj_cluster_group {
    const uint32_t
        *replaced; /* made by earlier groups, or the mesh's own; no other replaces them */
    uint32_t replaced_count, made_count;
    /* In the mesh's units. The sphere holds all of the clusters. Both it and the error must exceed
     * those of any group that made a replaced cluster, by at least 1 part in 4096. */
    float centre[3], radius, error;
    uint64_t reserved[2];
} adj_cluster_group;

typedef struct adj_levels_desc {
    const adj_mesh *mesh;
    const adj_cluster_group *groups;
    uint32_t group_count;
    /* Fills in each cluster that the groups make, in order; `index` counts from 0. Triangles need
     * normals, even if the mesh has none. Other attributes are kept if the mesh has them. */
    void (*get_cluster)(void *user, uint32_t index, adj_cluster *cluster);
    void *user;
    adj_error *error;
    uint64_t reserved[4];
} adj_levels_desc;

/* Any number of renderers may be drawing the mesh meanwhile. */
ADJ_API adj_status adj_levels_create(const adj_levels_desc *desc, adj_levels **levels);
ADJ_API void adj_levels_destroy(adj_levels *levels);

/* ---- Textures ---- */

typedef struct adj_texture adj_texture;

typedef enum adj_filter { ADJ_FILTER_LINEAR, ADJ_FILTER_NEAREST } adj_filter;
typedef enum adj_mipmap { ADJ_MIPMAP_LINEAR, ADJ_MIPMAP_NEAREST, ADJ_MIPMAP_NONE } adj_mipmap;
/* For all the textures of a frame. The nearest texel suits pixel art. */
typedef enum adj_texture_filter {
    ADJ_TEXTURES_AS_MADE,
    ADJ_TEXTURES_NEAREST,
    ADJ_TEXTURES_LINEAR
} adj_texture_filter;
typedef enum adj_wrap { ADJ_WRAP_REPEAT, ADJ_WRAP_CLAMP, ADJ_WRAP_MIRROR } adj_wrap;

/* The default is sRGB colour, trilinear and repeating. */
typedef struct adj_texture_desc {
    const uint8_t *pixels; /* r, g, b, a with straight alpha, the top row first */
    uint32_t width, height;
    size_t pitch; /* bytes from row to row; default: 4 * width */
    bool linear;  /* the texels are data, such as normals or roughness, and not sRGB */
    bool compact; /* sRGB is decoded as it is drawn: the same pixels, slower, in half the memory */
    adj_filter magnify, minify;
    adj_mipmap mipmap;
    adj_wrap wrap_u, wrap_v;
    /* Any other maps of one material, with the same size and pitch. The texture is then opaque
     * sRGB colour, and also serves as each of those maps: much faster, in half the memory, and
     * true to half a level on average. Minified bumps lean a little less. */
    const uint8_t *normal_pixels, *metallic_roughness_pixels, *occlusion_pixels;
    adj_error *error;
    uint64_t reserved[2];
} adj_texture_desc;

ADJ_API adj_status adj_texture_create(const adj_texture_desc *desc, adj_texture **texture);
ADJ_API void adj_texture_destroy(adj_texture *texture);

/* Replaces the texels, and makes the mipmaps again. `desc` must have the same size, and other maps
 * if and only if the texture was made with any; how it is filtered and stored does not change. It
 * allocates nothing. No renderer may be drawing the texture meanwhile. */
ADJ_API adj_status adj_texture_update(adj_texture *texture, const adj_texture_desc *desc);

/* ---- Lighting, for ADJ_SHADING_PBR ---- */

typedef struct adj_environment adj_environment;

typedef struct adj_environment_desc {
    const float *pixels; /* r, g, b; equirectangular, with +Y at the top and +X in the middle */
    uint32_t width, height;
    uint32_t threads; /* how many may share the filtering; default 1 */
    adj_error *error;
    uint64_t reserved[4];
} adj_environment_desc;

ADJ_API adj_status adj_environment_create(const adj_environment_desc *desc,
                                          adj_environment **environment);
ADJ_API void adj_environment_destroy(adj_environment *environment);

typedef enum adj_light_kind {
    ADJ_LIGHT_DIRECTIONAL,
    ADJ_LIGHT_POINT,
    ADJ_LIGHT_SPOT
} adj_light_kind;

/* As in glTF's KHR_lights_punctual, in world space. */
typedef struct adj_light {
    adj_light_kind kind;
    float colour[3];    /* times the intensity */
    float position[3];  /* point and spot */
    float direction[3]; /* directional and spot: the way the light travels */
    float range;        /* default: unlimited */
    float inner_cone_cos, outer_cone_cos;
    uint64_t flags;
    uint64_t reserved[2];
} adj_light;

/* Within adj_shadow's sphere. If too many lights ask, those that matter most to the view do. */
#define ADJ_LIGHT_CASTS_SHADOW 1
/* With that, for a directional light other than the first: what is behind its `position` casts
 * none. */
#define ADJ_LIGHT_SHADOW_STARTS_AT_POSITION 2

/* The way that the environment's brightest light travels. If the frame's first light travels the
 * same way, even with no colour, its shadow is also that of the environment's sun or main lamp. */
ADJ_API void adj_environment_direction(const adj_environment *environment, float direction[3]);

/* Soft shadows from the frame's first light, if that is directional, or else from the environment's
 * sun or main lamp. Other lights get theirs by ADJ_LIGHT_CASTS_SHADOW. */
typedef struct adj_shadow {
    float centre[3], radius; /* a sphere around all that casts; default: no shadows */
    uint32_t resolution;     /* up to 4096; lower is softer; default 1024 */
    uint32_t padding;        /* is not read */
    /* A smaller sphere around what the camera sees best. Directional lights then get cascades: a
     * map for that, and ever wider ones out to the whole. */
    float focus[3], focus_radius;
    uint64_t lamp_resolution; /* of other lights' maps, rounded up; up to 4096; default 1024 */
} adj_shadow;

/* ---- Materials ---- */

typedef struct adj_map {
    const adj_texture *texture; /* default: none */
    uint32_t uv_set;            /* 0 or 1 */
    float strength;             /* of a normal or occlusion map; default 1 */
    float transform[2][3];      /* rows that take (u, v, 1) to the texture; default: identity */
} adj_map;

/* A batch of pixels of one draw, as a structure of arrays, each `count` long. */
typedef struct adj_fragments {
    uint32_t count;
    const float *x, *y;       /* in pixels; the centre of the top left one is (0.5, 0.5) */
    const float *position[3]; /* in world space */
    const float *normal[3];   /* in world space, of unit length, on the side that is seen */
    const float *uv[2];       /* u and v of set 0 */
    float *colour[4];         /* in: the base colour; out: yours, with straight alpha */
} adj_fragments;

/* Called from several threads at once. It may be called for a pixel more than once, or for one that
 * ends up hidden. Of the renderer's functions it may call only the two below. */
typedef void adj_shader(void *user, const adj_fragments *fragments);

/* For a frame that is made from a description of another's, so that shaders can keep to its terms.
 */
typedef struct adj_shader_space {
    double from_world[16];  /* for positions and normals: column-major, and only turns and moves */
    const uint32_t *lights; /* the frame's light for each number that a shader may use */
    uint32_t light_count;
    uint64_t reserved[3];
} adj_shader_space;

/* For a shader, with the pointer that it was given: the share of one of the frame's lights that its
 * shadow map lets reach each fragment. */
ADJ_API void adj_fragments_unshadowed(const adj_fragments *fragments, uint32_t light,
                                      float *shares);

typedef struct adj_texture_lookup {
    const adj_map *map; /* with no texture, it is white */
    const float *uv[2]; /* for each fragment; default: the fragments' own */
    float mip_bias;     /* levels to add to those that the fragments' own coordinates call for */
    float *colour[4];   /* out: linear, for each fragment; any may be NULL */
    uint64_t reserved[4];
} adj_texture_lookup;

/* For a shader, likewise: filters a texture as the frame does, at each fragment. */
ADJ_API void adj_fragments_sample(const adj_fragments *fragments, const adj_texture_lookup *lookup);

typedef enum adj_alpha_mode {
    ADJ_ALPHA_OPAQUE,
    ADJ_ALPHA_MASK,
    ADJ_ALPHA_BLEND /* in linear light, in depth order at every sample */
} adj_alpha_mode;

/* The rarer parts of a material, as in glTF's KHR_materials extensions. Zero is off. */
typedef struct adj_layers {
    float thickness; /* of the volume behind the surface, in the mesh's units */
    adj_map thickness_map;
    float attenuation_colour[3], attenuation_distance; /* what is left of white so far inside */
    float dispersion;
    float iridescence, film_ior, film_thickness_nm[2]; /* the map chooses between these two */
    adj_map iridescence_map, film_thickness_map;
    float anisotropy, anisotropy_turns;
    adj_map anisotropy_map;
    float diffuse_transmission, diffuse_transmission_colour[3];
    adj_map diffuse_transmission_map, diffuse_transmission_colour_map;
    bool mirror; /* it lies in adj_frame.mirror_plane, and reflects the other draws */
    uint64_t reserved[24];
} adj_layers;

/* glTF's material. Each map multiplies the factor beside it, with the channels glTF gives it. */
typedef struct adj_material {
    float base_colour[4]; /* default: opaque white */
    adj_map base_colour_map;
    adj_alpha_mode alpha_mode;
    float alpha_cutoff; /* default 0.5 */
    bool double_sided;  /* default: back faces are culled */
    bool unlit;
    bool shadow_catcher; /* nothing is seen but shadows, which get the base colour and alpha */

    adj_shader *shader; /* takes the place of lighting */
    void *shader_user;

    /* The rest counts only with ADJ_SHADING_PBR. */
    float metallic, roughness;
    adj_map metallic_roughness_map, normal_map, occlusion_map;
    float emissive[3];
    adj_map emissive_map;
    float ior;         /* default 1.5 */
    bool has_specular; /* default: `specular` and `specular_colour` are 1 */
    float specular, specular_colour[3];
    adj_map specular_map, specular_colour_map;
    float clearcoat, clearcoat_roughness;
    adj_map clearcoat_map, clearcoat_roughness_map, clearcoat_normal_map;
    float sheen_colour[3], sheen_roughness;
    adj_map sheen_colour_map, sheen_roughness_map;
    float transmission;
    adj_map transmission_map;
    const adj_layers *layers; /* default: none */
    uint64_t reserved[31];
} adj_material;

/* ---- Frames ---- */

typedef struct adj_draw {
    const adj_mesh *mesh;
    const adj_material *material; /* default: a zeroed one */
    float transform[16]; /* object to world; default: identity. A mirror swaps the faces. */
    const float *joints; /* 16 floats each, applied before `transform`; default: no skinning */
    const float *morph_weights; /* one for each morph target; default: no morphing */
    uint32_t joint_count;
    float width_pixels; /* of points and lines, up to 256; default 1 */
    bool casts_no_shadow;
    uint8_t padding[7];     /* is not read */
    bool unclipped;         /* the frame's clip planes leave it whole */
    bool only_casts_shadow; /* the camera does not see it */
    bool moves;             /* it is lit by probes, but is left out when they are filled */
    /* For adj_frame.lod_pixels. They are ignored unless they were made for the mesh as it now is.
     */
    const adj_levels *levels;
    uint64_t reserved[2];
} adj_draw;

/* A mesh's triangles as it keeps them: in an order of its own, with neighbours together, and with
 * many vertices repeated. Both counts are 0 for points, lines, splats and a homogeneous mesh. */
typedef struct adj_mesh_facts {
    size_t vertex_count, triangle_count;
    uint64_t version; /* changes with the mesh, and differs for a later one at its address */
    /* 0 unless it can have levels of detail: triangles or points, with no skin or morph targets. */
    uint32_t cluster_count;
    bool has_normals;
    uint32_t given_vertices, primitives, corners; /* the last is of each: 3, 2 or 1 */
    uint64_t reserved[1];
} adj_mesh_facts;

ADJ_API adj_mesh_facts adj_mesh_describe(const adj_mesh *mesh);

/* Gives x, y and z of each of those vertices, morphed and skinned as in the draw but without its
 * transform; and three indices for each triangle. Either array may be NULL. */
ADJ_API adj_status adj_mesh_read(const adj_draw *draw, float *positions, uint32_t *indices);

/* The same for any topology, and in the order that the mesh was given in, which is that of its ids.
 * There must be room for its `given_vertices`, and for `corners` indices for each of its
 * `primitives`. A vertex that none of those uses is left as it is. */
ADJ_API adj_status adj_mesh_read_as_given(const adj_draw *draw, float *positions,
                                          uint32_t *indices);

typedef enum adj_format { ADJ_FORMAT_RGBA8, ADJ_FORMAT_BGRA8 } adj_format;

typedef struct adj_id {
    uint32_t draw;     /* index into adj_frame.draws */
    uint32_t triangle; /* or line, point or splat, in the order of the mesh's indices */
} adj_id;

/* Give any of the buffers; every pixel of each is written. Without `pixels` or `light` nothing is
 * shaded. Depth, ids, w and normals are those of the nearest surface at a pixel's first sample.
 * That is one which is not blended, unless the frame has `surfaces_include_blended`. Even then,
 * a frame with no colour finds none in the holes of a blended texture. Splats are
 * blended; their surface is the centre of the one that makes the pixel half opaque, and has no
 * normal. */
typedef struct adj_target {
    void *pixels; /* sRGB with straight alpha, in `format`'s byte order */
    uint32_t width, height;
    ptrdiff_t pitch; /* bytes from a row of `pixels` to the one below; default: 4 * width */
    adj_format format;
    float *depth; /* width * height values of z/w; the far plane's where nothing was drawn */
    adj_id *ids;  /* width * height */
    float *light; /* width * height of linear r, g, b, a, times alpha; above 1 unless tone mapped */
    float *w;     /* width * height of clip-space w; infinite where nothing was drawn */
    float *normals; /* width * height of x, y, z in world space, before normal mapping; or zeros */
    uint64_t reserved[1];
} adj_target;

/* What the projection makes of z/w, from the near plane to the far one. */
typedef enum adj_depth_range {
    ADJ_DEPTH_MINUS_ONE_TO_ONE, /* OpenGL's, and cglm's default */
    ADJ_DEPTH_ZERO_TO_ONE,
    ADJ_DEPTH_ONE_TO_ZERO /* reversed: by far the most precise */
} adj_depth_range;

typedef struct adj_camera {
    float view[16];       /* world to eye, which looks along -Z; default: identity */
    float projection[16]; /* eye to clip space; default: identity */
    adj_depth_range depth_range;
    uint64_t reserved[3];
} adj_camera;

typedef enum adj_shading {
    ADJ_SHADING_LAMBERT, /* base colour * (0.25 + 0.75 * max(0, n . normalize(1, 2, 1))) */
    ADJ_SHADING_UNLIT,   /* base colour: factor * texture * vertex colour */
    ADJ_SHADING_PBR      /* glTF metallic-roughness, under the frame's environment and lights */
} adj_shading;

typedef enum adj_tone_curve {
    ADJ_TONE_NEUTRAL, /* Khronos PBR Neutral: base colours stay as they are */
    ADJ_TONE_ACES,    /* filmic, with more contrast */
    ADJ_TONE_AGX      /* filmic and soft; bright colours go to white without changing hue */
} adj_tone_curve;

typedef struct adj_backdrop {
    float colour[4];       /* with straight alpha, never tone mapped; default: transparent */
    float vignette;        /* 0 to 1: how much darker the colour is in the corners */
    bool show_environment; /* in place of the colour */
    uint64_t reserved[4];
} adj_backdrop;

/* One of the passes that a frame may run; see docs/light.md. */
typedef struct adj_pass_facts {
    const char *name;
    const char *summary; /* what it draws, as a phrase */
    bool draws_picture;  /* otherwise it draws a texture, which later passes read */
    uint64_t reserved[4];
} adj_pass_facts;

/* In the order in which they run, and then NULL. They are never freed. */
ADJ_API const adj_pass_facts *adj_pass_at(uint32_t index);

/* One of the passes that a frame ran. The last is "picture", unless the frame has a `scale`. */
typedef struct adj_pass_stats {
    const char *name;       /* never freed */
    double ms;              /* that the threads shared; the rest of it is in `serial_ms` */
    uint32_t width, height; /* of what it drew; of the first, if it drew several maps */
    uint64_t reserved[2];
} adj_pass_stats;

/* Times are elapsed milliseconds, and the seven stages add up to the whole call. `shadow_ms` has
 * all the passes that prepare light for the picture. */
typedef struct adj_stats {
    double serial_ms, pose_ms, shadow_ms, bin_ms, raster_ms, shade_ms, resolve_ms;
    uint64_t triangles;       /* submitted; a point, line or splat counts as two */
    uint64_t triangles_drawn; /* that survived culling */
    uint64_t pixels_tested;   /* against a triangle's edges, one by one */
    uint64_t pixels_covered;  /* found inside a triangle, whether tested or accepted wholesale */
    uint64_t pixels_shaded;
    uint32_t tiles;
    uint32_t active_tiles; /* in which a pixel was covered */
    uint32_t threads;
    adj_isa isa;
    /* With `serial_ms` and `pose_ms` these add up to the whole call too. They belong to the
     * renderer, and last until it is next used. */
    const adj_pass_stats *passes;
    uint32_t pass_count;
    uint32_t unshadowed_lamps; /* that reach the view and ask for a shadow, but go without */
    uint64_t reserved[6];
} adj_stats;

/* A still picture as the mean of several passes, each a little shifted and lit by other rays. It
 * has true soft shadows, occlusion and bounced light, in place of the frame's `samples`, `shadow`,
 * `occlusion_radius` and `debug`. Each multiple of 16 passes is especially even. */
typedef struct adj_refinement {
    uint32_t passes; /* to draw now; default: no refinement */
    /* To carry on, how many the renderer has just drawn of the same frame, with none cancelled. */
    uint32_t passes_before;
    float centre[3], radius; /* a sphere around all that blocks light; default: only antialiasing */
} adj_refinement;

/* Of two surfaces at the same depth, the first submitted hides the other, unless both are blended:
 * then the later one lies on top. */
typedef struct adj_frame {
    adj_target target;
    adj_camera camera;
    const adj_draw *draws;
    uint32_t draw_count;
    uint32_t samples; /* 1 or 4 a pixel; default 1 */
    adj_shading shading;
    adj_backdrop backdrop;

    /* Only world points with ax + by + cz + d >= 0 for every plane (a, b, c, d) are drawn. */
    uint32_t clip_plane_count;
    float clip_planes[ADJ_MAX_CLIP_PLANES][4];

    const adj_environment *environment; /* default: darkness */
    const adj_light *lights;
    uint32_t light_count;
    adj_shadow shadow;
    float exposure; /* multiplies what PBR shading lights; default 1 */
    bool tone_map;  /* the same, at each sample, once all its layers are blended; default: clamp */
    bool dither;

    /* Polled often, on the calling thread only. Cancelling leaves the target partly drawn. */
    bool (*should_cancel)(void *user);
    void *cancel_user;

    adj_stats *stats;              /* filled in, if given */
    const struct adj_debug *debug; /* see adjugate_debug.h */

    adj_tone_curve tone_curve;

    /* Effects. Each is off by default, and then costs nothing. */
    uint32_t anisotropy;    /* the most taps of anisotropic filtering, up to 16 */
    float occlusion_radius; /* surfaces this near hide the environment; bare points get relief */
    bool keep_coverage;     /* a distant cut-out is dithered, so that it does not thin or thicken */
    bool refraction;        /* glass bends and blurs what is behind it, and tints its shadow */
    float mirror_plane[4];  /* as a clip plane, with the eye on the side that is kept */
    adj_refinement refinement;

    bool surfaces_include_blended; /* see adj_target; a shadow catcher is never a surface */
    /* Shades less often where that is hard to see; see docs/light.md. Coverage, depth and ids stay
     * exact, and the bytes still depend on this frame alone. A refinement takes none. */
    bool shortcuts;
    /* With occlusion: darkens what lies just behind an edge, more than real light would, so that
     * the steps of a bare surface can be told apart. A refinement has none. */
    bool depth_darkening;
    adj_error *error;
    float environment_turns; /* about +Y, anticlockwise seen from above */
    /* Colours are taken as a screen shows them, and are blended and written with no sRGB curve, as
     * in fixed-function OpenGL. Textures should then be `linear`. */
    bool display_values;
    /* From 0.25 to 1: the picture is drawn at that times the target's size, and then enlarged. The
     * target may have only `pixels`, and the counts and hooks tell of the smaller picture.
     * Default: 1. */
    float scale;
    /* Draws that have `levels` may be off by this many of each pass's own pixels or texels. An id
     * is then that of one of the triangles or points that the coarser one stands for. Whatever
     * `debug` inspects is exact. Default: all is exact. */
    float lod_pixels;
    /* For PBR shading: bounced light, and how much of the environment each place sees. The
     * `occlusion_radius` should then be two of their cells. A refinement takes its later bounces
     * from them. */
    const struct adj_probes *probes;
    const adj_shader_space *shader_space; /* default: the frame's own world and lights */
    adj_texture_filter texture_filter;
    uint64_t reserved[2];
} adj_frame;

/* Returns when the picture is finished. It allocates only for a frame that needs more scratch
 * memory than any before it. */
ADJ_API adj_status adj_render(adj_renderer *renderer, const adj_frame *frame);

/* ---- Probes: a grid that holds the light of a room; see docs/rooms.md ---- */

typedef struct adj_probes adj_probes;

typedef struct adj_probes_desc {
    float low[3], high[3]; /* a box around all that stands still */
    /* A smaller box, which gets a finer grid of its own. Default: none. */
    float focus_low[3], focus_high[3];
    /* The x and z of the boxes' own x axis, if they are turned about +Y. Walls are lit most truly
     * when the grid is square to them. Default: 1, 0. */
    float heading[2];
    uint32_t bundles; /* of rays, that a whole fill takes; more are smoother; default 256 */
    adj_error *error;
    uint64_t reserved[6];
} adj_probes_desc;

/* They begin by seeing the whole environment, with no bounced light. */
ADJ_API adj_status adj_probes_create(const adj_probes_desc *desc, adj_probes **probes);
ADJ_API void adj_probes_destroy(adj_probes *probes);

/* Carries the fill on by at most that many bundles, and does nothing once it is complete. It starts
 * again if the frame's light or still draws are not those that it began with. The frame's target,
 * camera and effects count for nothing, and the result does not depend on how the fill was split
 * up. No renderer may be drawing with the probes meanwhile. */
ADJ_API adj_status adj_probes_fill(adj_renderer *renderer, const adj_frame *frame,
                                   uint32_t most_bundles, adj_probes *probes);

/* Of the finest grid. In its own axes, probe (i, j, k) is at low + cell_size * (i, j, k). */
typedef struct adj_probes_facts {
    float low[3], cell_size, heading[2];
    uint32_t counts[3];
    uint32_t rounds; /* how often this fill has improved them; 2 make a fair picture */
    float filled;    /* the share of the fill that is done */
    uint64_t reserved[4];
} adj_probes_facts;

ADJ_API adj_probes_facts adj_probes_describe(const adj_probes *probes);

/* The r, g, b that a white matt surface with that unit normal has from the nearest probe. It leaves
 * out what lamps and the key light give directly. */
ADJ_API void adj_probes_light(const adj_probes *probes, const float position[3],
                              const float normal[3], float light[3]);

/* Moves the light of `shown` that share of the way to that of `wanted`, which may have another
 * box. With the same desc and a share of 1, both then give the same pixels. */
ADJ_API void adj_probes_fade(adj_probes *shown, const adj_probes *wanted, float share);

#ifdef __cplusplus
}
#endif
#endif
