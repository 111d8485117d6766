/* Adjugate's model library: a file in, a picture out.
 *
 * Load a model and make a composer (adj_stage) once. Then describe each picture in an adj_view, and
 * call adj_stage_render(). A view with nothing but its model gives the default look.
 *
 * The conventions of adjugate.h apply, and these:
 * Threads    Only adj_model_update() changes a model, so many composers may draw it at once.
 *            A composer draws one picture at a time. Callbacks run on the calling thread.
 * Errors     `error` may be NULL. Its text, like all that the library returns, is printable UTF-8.
 * Paths      On Windows they are UTF-8.
 * Hosts      It does not depend on the locale, handles no signals and never calls fork(). Assimp
 *            and Open CASCADE run in helper programs, so a file that crashes one is only refused.
 * Space      Points, directions and distances are in the model's own units and axes.
 */
#ifndef ADJUGATE_MODEL_H
#define ADJUGATE_MODEL_H

#include "adjugate.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Models ---- */

typedef struct adj_model adj_model;

typedef struct adj_load_desc {
    const char *path; /* with `data` it is only a name, and may be NULL */
    const void *data; /* the file's bytes; no file is then opened */
    size_t size;

    /* Gives a file that the model names, such as a texture, or returns false. Other spellings of
     * the name are then tried. The bytes are copied at once. Default: the files beside `path`. */
    bool (*read_companion)(void *user, const char *name, const void **data, size_t *size);
    /* Called up to 50 times a second, with a share from 0 to 1. Returning false cancels. */
    bool (*on_progress)(void *user, float share);
    void *user;

    uint32_t threads;      /* default: adj_available_cores() */
    uint32_t scene;        /* of a glTF file, counted from 1; default: the file's choice */
    double assimp_limit_s; /* of a helper's processor time; default: by the file's size */
    bool facts_only;       /* quicker, but it cannot be drawn */
    bool compact;          /* as in adj_texture_desc: for a model that is drawn only a few times */
    bool measurable;       /* with `facts_only`: keep what adj_model_measure() needs */
    double limit_scale;    /* multiplies the limits on what a file may expand to; default 1 */
    /* Told of each file that the model names and that cannot be had, even if it is then refused. */
    void (*on_missing)(void *user, const char *name);
    uint64_t reserved[6];
} adj_load_desc;

ADJ_API adj_status adj_model_load(const adj_load_desc *desc, adj_model **model, adj_error *error);

/* A kind of file that adj_model_load() reads. The lists are words with spaces between them. */
typedef struct adj_model_format {
    const char *name;       /* such as "glTF"; neighbours may share it */
    const char *extensions; /* in lower case, with no dot */
    const char *mime_types; /* the usual one first; may be empty */
    uint64_t reserved[4];
} adj_model_format;

/* Those that this build reads, from the fullest format down; then NULL. They are never freed. */
ADJ_API const adj_model_format *adj_model_format_at(uint32_t index);

typedef struct adj_part {
    adj_mesh_desc mesh;           /* not homogeneous, and with no skin or morph targets */
    const adj_material *material; /* its textures must outlast the model; default: matt grey */
    float transform[16];          /* default: identity */
    const char *name;             /* of its node */
    uint64_t reserved[3];
} adj_part;

typedef struct adj_model_desc {
    const adj_part *parts;
    uint32_t part_count;
    uint32_t threads; /* default: adj_available_cores() */
    bool z_up;        /* default: +Y is up */
    uint64_t reserved[6];
} adj_model_desc;

ADJ_API adj_status adj_model_create(const adj_model_desc *desc, adj_model **model,
                                    adj_error *error);
/* Moves the vertices of a model that was made from arrays, and measures it anew. `desc` is as
 * before, but for the values of positions and normals. No composer may be drawing it meanwhile. */
ADJ_API adj_status adj_model_update(adj_model *model, const adj_model_desc *desc, adj_error *error);

typedef enum adj_shape {
    ADJ_SHAPE_BOX,
    ADJ_SHAPE_PLANE,
    ADJ_SHAPE_SPHERE,
    ADJ_SHAPE_CYLINDER,
    ADJ_SHAPE_CONE,
    ADJ_SHAPE_CAPSULE
} adj_shape;

/* It stands upright, with the middle of its box at the origin, and has texture coordinates. */
typedef struct adj_shape_desc {
    adj_shape shape;
    float size[3];                /* of that box along x, y and z; a plane has no height */
    const adj_material *material; /* as in adj_part */
    bool z_up;
    uint64_t reserved[4];
} adj_shape_desc;

ADJ_API adj_status adj_model_create_shape(const adj_shape_desc *desc, adj_model **model,
                                          adj_error *error);
ADJ_API void adj_model_destroy(adj_model *model);

typedef enum adj_axis {
    ADJ_AXIS_DEFAULT,
    ADJ_AXIS_X,
    ADJ_AXIS_Y,
    ADJ_AXIS_Z,
    ADJ_AXIS_MINUS_X,
    ADJ_AXIS_MINUS_Y,
    ADJ_AXIS_MINUS_Z
} adj_axis;

typedef struct adj_animation_facts {
    const char *name;
    double duration_s;
    uint32_t channels;
    double still_time_s; /* a moment that shows the model: 0, unless it grows from nothing */
    uint64_t reserved[1];
} adj_animation_facts;

typedef struct adj_camera_facts {
    const char *name;
    bool orthographic;
    uint64_t reserved[2];
} adj_camera_facts;

/* A place in the model's tree. The rest is of its own geometry, and not its children's. */
typedef struct adj_node_facts {
    const char *name; /* may be empty, and need not be the only one */
    uint32_t parent;  /* an earlier node, or ADJ_NONE */
    bool is_joint;    /* of a skin */
    uint32_t draw_count;
    uint64_t triangles;
    double low[3], high[3]; /* at rest, in the model's space; zero if it has no draws */
    uint64_t reserved[2];
} adj_node_facts;

typedef struct adj_model_facts {
    const char *name, *format;
    bool z_up;
    uint64_t triangles, lines, points, vertices; /* each counted as often as it is drawn */
    double low[3], high[3];                      /* the box around it, at rest */
    uint32_t draw_count, material_count, image_count, light_count, scene_count;
    uint32_t animation_count, camera_count, warning_count;
    const adj_animation_facts *animations;
    const adj_camera_facts *cameras;
    const char *const *warnings; /* what was wrong or left out, but did not stop the load */
    const char *unit;            /* of length, in a format that states it; otherwise NULL */
    const char *const *variants;
    uint32_t variant_count;
    uint32_t node_count, file_count;
    const adj_node_facts *nodes;
    const char *const *files; /* the paths that it was read from; they need not be UTF-8 */
    uint64_t splats;          /* how many of the points are Gaussian splats */
    bool y_down;              /* -Y is up, as in most captures of splats */
    /* Below 0 if its lights would burn the picture out, as those in real candela and lux do. They
     * are dimmed by this many stops in a look that has a tone curve and no exposure. */
    double light_stops;
    adj_axis up_axis; /* any of the six; the default stands for +Y */
    uint32_t reserved[1];
} adj_model_facts;

/* They last as long as the model. */
ADJ_API const adj_model_facts *adj_model_describe(const adj_model *model);

/* The names of the materials that it uses, each once; then NULL. One that has none is given one. */
ADJ_API const char *adj_model_material_name(const adj_model *model, uint32_t index);

/* Of its triangles, at rest. Corners are one if they lie within half a millionth of its size. */
typedef struct adj_measures {
    double area;
    bool closed;   /* triangles run along each edge as often one way as the other */
    double volume; /* 0 unless it is closed */
    uint64_t triangles;
    uint64_t reserved[4];
} adj_measures;

ADJ_API adj_status adj_model_measure(const adj_model *model, adj_measures *measures,
                                     adj_error *error);

/* For work that may take seconds. Wherever one is asked for, it may be NULL. */
typedef struct adj_work_desc {
    uint32_t threads;                             /* default: adj_available_cores() */
    bool (*on_progress)(void *user, float share); /* as in adj_load_desc */
    void *user;
    uint64_t reserved[4];
} adj_work_desc;

/* Builds the levels of detail that adj_look.lod_pixels uses, unless the model has them. Composers
 * may be drawing the model meanwhile, but only one thread may build. adj_model_update() drops them.
 */
ADJ_API adj_status adj_model_build_levels(adj_model *model, const adj_work_desc *work,
                                          adj_error *error);

/* The same for a mesh of your own; see adj_draw.levels. It gives NULL for a mesh that cannot gain.
 * Borders stay exactly where they are, so that it still meets any other mesh that it met. */
ADJ_API adj_status adj_levels_build(const adj_mesh *mesh, const adj_work_desc *work,
                                    adj_levels **levels, adj_error *error);

/* Whether `path` is, by any name, the model's file or one of its companions. */
ADJ_API bool adj_model_was_read_from(const adj_model *model, const char *path);

/* From an equirectangular Radiance .hdr file. With 0 threads it uses adj_available_cores(). */
ADJ_API adj_status adj_environment_load(const char *path, uint32_t threads,
                                        adj_environment **environment, adj_error *error);

/* ---- Views ---- */

typedef enum adj_switch { ADJ_DEFAULT, ADJ_OFF, ADJ_ON } adj_switch;

/* With +Y up the front is seen from +Z, and with +Z up from -Y. +X is then to the right. */
typedef enum adj_side {
    ADJ_SIDE_DEFAULT,
    ADJ_SIDE_FRONT,
    ADJ_SIDE_BACK,
    ADJ_SIDE_LEFT,
    ADJ_SIDE_RIGHT,
    ADJ_SIDE_TOP,
    ADJ_SIDE_BOTTOM,
    ADJ_SIDE_ISOMETRIC
} adj_side;

typedef enum adj_projection {
    ADJ_PROJECTION_DEFAULT,
    ADJ_PERSPECTIVE,
    ADJ_ORTHOGRAPHIC
} adj_projection;

/* The camera. By default the whole model is in view, however it moves or the eye orbits. */
typedef struct adj_shot {
    uint32_t camera; /* one of the model's own, counted from 1; the rest overrides it */
    bool has_eye, has_target;
    double eye[3], target[3];
    double up[3];
    double fov_deg;               /* vertical; default 35 */
    double half_height;           /* of an orthographic view; default: perspective */
    double near_plane, far_plane; /* default: one to suit the model's size, and none */
    double orbit_deg; /* turns the eye about the target, anticlockwise seen from above */
    /* Whether the lights, the floor and the orbit take +Z as up. By default they follow the model's
     * format, however the camera tilts. They take +Y for an eye with no `up`, or for any `up`
     * unless the shading is PBR; and -Y for a PBR camera that has the axes of OpenCV's identity
     * pose. */
    adj_switch z_up;
    /* In place of the field of view, a calibrated camera's fx, fy, cx, cy and skew, in pixels. The
     * picture's top left corner is (0, 0). */
    double intrinsics[5];
    adj_axis up_axis; /* in place of `z_up`; for models only */
    adj_side side; /* a standard view, in place of the model's own camera; the rest overrides it */
    adj_projection projection; /* a `half_height` makes it orthographic whatever this says */
    /* In place of the lens: OpenGL's, from the eye's space, as 16 numbers in column-major order. */
    const double *projection_matrix;
    /* OpenCV's k1, k2, p1, p2, k3, k4, k5 and k6. Only adj_stage_render() applies them. */
    const double *distortion;
    uint64_t reserved[4];
} adj_shot;

typedef enum adj_look_shading { ADJ_LOOK_PBR, ADJ_LOOK_LAMBERT, ADJ_LOOK_UNLIT } adj_look_shading;

typedef enum adj_surroundings {
    ADJ_SURROUNDINGS_STUDIO,
    ADJ_SURROUNDINGS_SKY,
    ADJ_SURROUNDINGS_WHITE,
    ADJ_SURROUNDINGS_NONE
} adj_surroundings;

typedef enum adj_background {
    ADJ_BACKGROUND_DEFAULT, /* a grey that darkens towards the corners */
    ADJ_BACKGROUND_COLOUR,
    ADJ_BACKGROUND_TRANSPARENT,
    ADJ_BACKGROUND_ENVIRONMENT
} adj_background;

/* A `point_size` shows splats as points too. */
typedef enum adj_splat_look { ADJ_SPLATS_AS_GAUSSIANS, ADJ_SPLATS_AS_POINTS } adj_splat_look;

/* By default every switch is on, but for the floor on a transparent background. */
typedef struct adj_look {
    bool plain; /* changes the defaults: a black background, one sample, and every switch off */
    adj_look_shading shading;
    uint32_t samples; /* 1 or 4; default 4 */
    adj_surroundings surroundings;
    const adj_environment *environment; /* in their place */
    adj_background background;
    uint32_t background_rgb; /* 0xRRGGBB, for ADJ_BACKGROUND_COLOUR */
    adj_switch shadows, floor, tone_map, dither;
    adj_tone_curve tone_curve;
    double exposure_stops;
    double point_size; /* in pixels, of lines too; default: points grow to fill a cloud's gaps */
    adj_shadow shadow; /* default: around the whole model */
    adj_switch occlusion, refraction, keep_coverage, mirror;
    float mirror_plane[4];   /* for draws of your own, as in adj_frame */
    double occlusion_radius; /* default: by the model's size */
    uint32_t anisotropy;     /* 1 to 16; default 4, or 1 if plain */
    uint32_t refine;         /* passes, as in adj_refinement; default: the real-time frame */
    bool auto_exposure;      /* measures the picture's light; `exposure_stops` is added to that */
    adj_switch shortcuts;    /* as in adj_frame */

    /* These three are off by default. Edges and the grid are in no depth, normals or ids. */
    adj_switch edges; /* dark lines on outlines, borders and creases */
    adj_switch
        caps; /* a solid that a clip plane cuts shows a filled face, which is a draw of its own */
    adj_switch grid;   /* on the floor, with the axes */
    double crease_deg; /* the least angle between two faces that is a crease; default 30 */
    double grid_step;  /* default: a round number that suits the model's size */
    /* As in adj_frame. By default it is on for a pale, untextured model in the studio. */
    adj_switch depth_darkening;
    adj_splat_look splats;
    double environment_deg; /* turns it about the up axis, anticlockwise seen from above */
    /* As in adj_frame, for models whose levels have been built. Below 0 it is off, as it is by
     * default. */
    double lod_pixels;
    bool has_exposure; /* `exposure_stops` counts as given even if it is 0; see `light_stops` */
    /* Bounced light from probes, which the first picture fills. By default it is on only for a
     * refinement whose eye is indoors. */
    adj_switch bounce;
    /* As in adj_frame, for the pixels alone. A picture that has `light` is drawn at full size. */
    double scale;
    adj_switch lines;                  /* a model's own; on by default, even if plain */
    adj_texture_filter texture_filter; /* as in adj_frame */
    uint64_t reserved[1];
} adj_look;

/* Changes one of a model's nodes, for one view. Its visibility and its material hold for all below
 * it too, until another override says otherwise. A still model is framed as it then is. */
typedef struct adj_node_override {
    uint32_t node;      /* in adj_model_facts.nodes */
    adj_switch visible; /* of geometry; lights shine on */
    const adj_material *material;
    const double *transform; /* from its parent: 16 numbers, affine and column-major */
    bool highlighted;        /* it and all below it are tinted orange, as a selection is */
    uint64_t reserved[2];
} adj_node_override;

/* The same for all that has one material. */
typedef struct adj_material_override {
    uint32_t material; /* see adj_model_material_name() */
    bool hidden, highlighted;
    uint64_t reserved[3];
} adj_material_override;

/* What sets one showing of a model apart from another. */
typedef struct adj_instance {
    bool hidden;                     /* it is not framed either, but keeps its number */
    const adj_material *material;    /* for all of it, but for nodes whose overrides have one */
    float tint[4];                   /* multiplies its base colours; default: white */
    const char *animation, *variant; /* default: the view's */
    bool has_time;
    double time_s;
    const adj_node_override *overrides;
    uint32_t override_count;
    uint64_t reserved[6];
} adj_instance;

/* One of several models that are shown together. The transform is affine, and column-major. */
typedef struct adj_placed_model {
    const adj_model *model;
    double transform[16];         /* default: identity */
    const adj_instance *instance; /* may be NULL */
    uint64_t reserved[3];
} adj_placed_model;

typedef struct adj_view {
    const adj_model *model;
    const char *animation; /* its number or name, or "none"; default: the first */
    double time_s;         /* the animation loops */
    const char *variant;   /* of its materials, by name or number; default: none */

    /* In place of a model: several, or with a count of 0 none. The animation and the variant are
     * for those that have any, and the first says which way is up. */
    const adj_placed_model *models;
    uint32_t model_count;

    /* Or draws of your own, and the box around them. */
    const adj_draw *draws;
    uint32_t draw_count;
    double low[3], high[3];

    adj_shot shot;
    adj_look look;
    uint32_t clip_plane_count; /* as in adj_frame */
    double clip_planes[ADJ_MAX_CLIP_PLANES][4];

    bool (*should_cancel)(void *user); /* as in adj_frame */
    void *cancel_user;

    const adj_node_override *overrides; /* of `model`; of two for one thing, the later counts */
    uint32_t override_count;

    /* In the model's space, beside any of its own. The first directional one that casts a shadow
     * gets the soft one, which is otherwise the environment's. */
    uint32_t light_count;
    const adj_light *lights;

    const struct adj_view
        *next; /* for a picture's `flow`: the same models or ones with the same faces */

    /* For a window: the picture does not wait for the probes, which adj_stage_light() fills. Its
     * light only moves that share of the way to what they hold so far. */
    bool hurries_probes;
    float probe_fade;

    const adj_material_override *material_overrides; /* of `model` */
    uint32_t material_override_count;

    /* Shaders get positions and normals in the model's space, and name a light by its place in
     * `lights`. By default they get the composed frame's; see adj_stage_compose(). */
    bool shaders_in_model_space;
    uint64_t reserved[1];
} adj_view;

/* As adj_model_measure(), of what the view's overrides leave of its `model`. */
ADJ_API adj_status adj_view_measure(const adj_view *view, const adj_work_desc *work,
                                    adj_measures *measures, adj_error *error);

/* ---- Composers: a renderer, the built-in surroundings, and room to pose a model in ---- */

typedef struct adj_stage adj_stage;

/* `desc` may be NULL. */
ADJ_API adj_status adj_stage_create(const adj_renderer_desc *desc, adj_stage **composer,
                                    adj_error *error);
ADJ_API void adj_stage_destroy(adj_stage *composer);

/* Your own buffers, each of width * height with the top row first. Only those given are drawn. The
 * depth, normals, ids, instances and flow are of the nearest surface at each pixel's centre,
 * translucent or not. */
typedef struct adj_picture {
    uint32_t width, height;
    void *pixels; /* as in adj_target, like the next two */
    adj_format format;
    float *light;
    float *depth;   /* along the view axis; infinite where there is nothing */
    float *normals; /* x, y, z, before normal mapping; zero where there is nothing */
    adj_id *ids;
    uint32_t *instances; /* the place in the view's `models`, or ADJ_NONE */
    /* A whole picture for each of those models: 1 where it would be if nothing hid it, or else 0.
     */
    uint8_t *amodal_masks;
    float *flow; /* the pixels that it moves across and down to the `next` view, or NaN */
    const void *background; /* is read: pixels like `pixels`, in place of the look's background */
    uint32_t *unshadowed_lamps; /* one number, as in adj_stats */
    uint64_t reserved[1];
} adj_picture;

ADJ_API adj_status adj_stage_render(adj_stage *composer, const adj_view *view,
                                    const adj_picture *picture, adj_error *error);

/* For the view and the picture that were drawn last, which must have `ids`: three weights for each
 * pixel, of the corners of its triangle in the order that they were given. A line has two and a
 * point one. The rest are 0, as they all are on the background, the floor and a cap. */
ADJ_API adj_status adj_stage_find_barycentrics(const adj_stage *composer, const adj_view *view,
                                               const adj_picture *picture, float *weights,
                                               adj_error *error);

/* The first half of adj_stage_render(), for a caller that will change the frame or add hooks to it.
 * Set the frame's target; the rest is filled in, and lasts until the composer is next used.
 * `settled`, if given, gets the view with its camera, switches and box decided.
 *
 * The frame is not in the model's space. Its draws, camera, lights and planes, and any normals that
 * it gives, are in a world that is turned to have +Y up, and may be moved nearer to the origin. */
ADJ_API adj_status adj_stage_compose(adj_stage *composer, const adj_view *view, adj_frame *frame,
                                     adj_view *settled, adj_error *error);

/* Finds the edges and the caps that the view asks for, which its first picture would otherwise do.
 * That takes seconds for a large model. */
ADJ_API adj_status adj_stage_prepare(adj_stage *composer, const adj_view *view,
                                     const adj_work_desc *work, adj_error *error);

typedef struct adj_lighting {
    bool is_indoors; /* a model hides most of the sky from the eye */
    /* No light reaches that room. Unless the look has an exposure or no tone curve, its picture is
     * then lit as if it had no roof. */
    bool is_dark;
    adj_probes_facts probes; /* zero unless the view has any */
    uint64_t reserved[4];
} adj_lighting;

/* Looks round from the view's eye, and fills the probes that the view needs, as its first picture
 * would otherwise do. A fill that is cancelled carries on in the next call. `lighting` may be NULL,
 * and is set even after cancelling. */
ADJ_API adj_status adj_stage_light(adj_stage *composer, const adj_view *view,
                                   const adj_work_desc *work, adj_lighting *lighting,
                                   adj_error *error);

ADJ_API adj_renderer *adj_stage_renderer(adj_stage *composer);

/* After a view was refused with ADJ_ERROR_ARGUMENT: the name of the wrong field, as the error's
 * text gives it, such as "animation". Otherwise NULL. It is never freed. */
ADJ_API const char *adj_stage_wrong_field(const adj_stage *composer);

/* What looked like a mistake in the last view, which was drawn anyway; or NULL. It is never freed.
 */
ADJ_API const char *adj_stage_warning(const adj_stage *composer);

/* From the last composed frame's world to the model's space. It only turns and moves. */
ADJ_API void adj_stage_to_model(const adj_stage *composer, double matrix[16]);

/* A camera as computer vision has it: it looks along its +Z, with +Y down. */
typedef struct adj_calibration {
    double pose[16];      /* from the camera to the model's space, column-major */
    double intrinsics[5]; /* as in adj_shot; an orthographic camera's are in pixels a unit */
    bool orthographic;
    uint64_t reserved[4];
} adj_calibration;

/* Of the last frame. */
ADJ_API adj_calibration adj_stage_calibration(const adj_stage *composer);

/* These tell of the last view of one `model` that the composer composed or drew. The first gives
 * the node of an id's draw, or ADJ_NONE for the floor, a cap and the like. The second gives a
 * node's posed transform, in the model's space, and is false if there is no such node. */
ADJ_API uint32_t adj_stage_node_of(const adj_stage *composer, uint32_t draw);
ADJ_API bool adj_stage_node_transform(const adj_stage *composer, uint32_t node, double matrix[16]);

/* What a triangle of the last view belongs to. A cap belongs to the solid that it closes. */
typedef struct adj_source {
    uint32_t instance;       /* the place in the view's `models`, or 0 for its `model` */
    uint32_t node, material; /* all three are ADJ_NONE for the floor and the like */
    bool is_cap;
    uint32_t corners; /* of each of its draw's primitives: 3, 2 or 1 */
    uint64_t reserved[3];
} adj_source;

ADJ_API adj_source adj_stage_source_of(const adj_stage *composer, adj_id id);

/* As adj_stage_node_transform(), for any instance. It is in the space that the models share. */
ADJ_API bool adj_stage_instance_node_transform(const adj_stage *composer, uint32_t instance,
                                               uint32_t node, double matrix[16]);

typedef struct adj_circle {
    double centre[3], normal[3], radius;
} adj_circle;

/* What there is to measure from, in the model's space. */
typedef struct adj_features {
    const double (*corners)[3]; /* where the outline of a clip plane's cut turns */
    const adj_circle *circles;  /* and arcs, along that outline or along creases */
    uint32_t corner_count, circle_count;
    uint64_t reserved[4];
} adj_features;

/* Those of one draw of the last view, or for a cap those of the whole cut. Some may be hidden or
 * clipped away. They last until the next call of this. */
ADJ_API adj_status adj_stage_find_features(adj_stage *composer, uint32_t draw,
                                           adj_features *features, adj_error *error);

/* ---- Image files ---- */

typedef enum adj_file_format {
    ADJ_FILE_UNKNOWN,
    ADJ_FILE_PNG,
    ADJ_FILE_JPEG,
    ADJ_FILE_PFM,
    ADJ_FILE_EXR
} adj_file_format;

/* By its extension. */
ADJ_API adj_file_format adj_file_format_of(const char *path);

typedef enum adj_layer {
    ADJ_LAYER_COLOUR, /* `pixels` as PNG or JPEG, or `light` as PFM or EXR */
    ADJ_LAYER_DEPTH,  /* as PFM or EXR */
    ADJ_LAYER_NORMALS /* the same, or as a PNG of (n + 1) / 2 that is clear where there is none */
} adj_layer;

typedef struct adj_write_desc {
    const char *path;
    adj_file_format format; /* default: by the path's extension */
    adj_layer layer;
    bool alpha; /* keep it, in the colour of a PNG or EXR */
    bool (*should_cancel)(void *user);
    void *cancel_user;
    void *stream; /* a FILE * to write to, which stays open; `path` is then only a name */
    uint64_t reserved[5];
} adj_write_desc;

/* The file appears whole or not at all, and a failure leaves an earlier one as it was. */
ADJ_API adj_status adj_picture_write(const adj_picture *picture, const adj_write_desc *desc,
                                     adj_error *error);

/* Any other file, in the same way. Of `desc` it reads only the path and `should_cancel`. */
ADJ_API adj_status adj_file_write(const void *data, size_t size, const adj_write_desc *desc,
                                  adj_error *error);

/* ---- For programs that make scenes or messages of their own ---- */

/* The C library's functions round differently from one CPU to the next, and so would the pixels of
 * a scene built with them. These do not. Angles are in turns. */
ADJ_API double adj_sine(double turns);
ADJ_API double adj_angle_of(double x, double y);
ADJ_API double adj_raise(double base, double exponent); /* 0 unless the base is above 0 */

/* Puts '?' in place of control characters and broken UTF-8, and returns its argument. */
ADJ_API char *adj_make_printable(char *text);

#ifdef __cplusplus
}
#endif
#endif
