/* FBX 7, binary and text. The model keeps the file's own units and axes. */
#include "materials.h"
#include "meshes.h"
#include "model/read/formats/readers.h"
#include "takes.h"

typedef struct tree {
    fbx_file *file;
    list models, shown; /* pointers to all, and to those whose meshes are wanted */
    list cameras;
} tree;

/* Of a group of levels of detail, the first is the finest. */
static void add_subtree(tree *t, fbx_object *source, const fbx_model *parent, bool is_shown,
                        int depth) {
    loader *l = t->file->loader;
    if (source->made) return;
    if (depth > MAX_NESTING)
        refuse(l, "its models are nested deeper than the limit of %d", MAX_NESTING);
    fbx_model *m = add_model(t->file, source, parent);
    *(fbx_model **)append(l, &t->models, sizeof(fbx_model *)) = m;
    if (is_shown) *(fbx_model **)append(l, &t->shown, sizeof(fbx_model *)) = m;
    for (size_t i = 0, children = 0; i < source->links.count; i++) {
        const fbx_link *link = (const fbx_link *)source->links.items + i;
        if (!is_a(link->object, "Model", NULL) || link->property.size) continue;
        bool is_coarser = children++ && span_is(source->kind, "LodGroup");
        if (is_coarser) warn(l, "of its levels of detail, only the finest is shown");
        add_subtree(t, link->object, m, is_shown && !is_coarser, depth + 1);
    }
}

static double widened_deg(double degrees, double factor) {
    return 720 * adj_angle_of(cosine(degrees / 720), adj_sine(degrees / 720) * factor);
}

/* By its aperture mode, the angle is one of two, is across, is down, or follows from the focal
 * length. A camera with a fixed resolution fits its film's width to that. */
static float vertical_fov_deg(const fbx_object *camera) {
    enum { BOTH, ACROSS, DOWN, FIXED_RESOLUTION = 2 };
    double mode = number_of(camera, "ApertureMode", DOWN),
           height_in = number_of(camera, "FilmHeight", 0.612);
    double film_aspect = number_of(camera, "FilmWidth", 0.816) / height_in;
    double degrees =
        fmin(fmax(number_of(camera, mode == BOTH ? "FieldOfViewY" : "FieldOfView", 40), 1), 179);
    if (mode == ACROSS) degrees = widened_deg(degrees, 1 / film_aspect);
    if (mode > DOWN)
        degrees = 720 * adj_angle_of(2 * number_of(camera, "FocalLength", 35), 25.4 * height_in);
    if (number_of(camera, "AspectRatioMode", 0) == FIXED_RESOLUTION && degrees > 0 && degrees < 180)
        degrees = widened_deg(degrees, film_aspect * number_of(camera, "AspectHeight", 3) /
                                           number_of(camera, "AspectWidth", 4));
    return degrees > 0 && degrees < 180 ? (float)degrees : 0;
}

/* Autodesk's programs show 30 units across at a zoom of 1, and Blender shows one. */
static lens lens_of(const fbx_file *f, const fbx_object *camera) {
    enum { ORTHOGRAPHIC = 1 };
    if (number_of(camera, "CameraProjectionType", 0) != ORTHOGRAPHIC)
        return (lens){.fov_deg = vertical_fov_deg(camera)};
    double width = number_of(camera, "OrthoZoom", 1) * (f->is_by_blender ? 1 : 30),
           aspect = number_of(camera, "AspectWidth", 1) / number_of(camera, "AspectHeight", 1);
    float half_height = as_float(width / fmax(aspect, 1) / 2);
    return (lens){.half_height = half_height > 0 ? half_height : 1};
}

/* It looks along its X axis. */
static void add_camera(tree *t, const fbx_model *m, const fbx_object *camera) {
    loader *l = t->file->loader;
    node *turned = add_node(l, m->node);
    set_matrix(l, turned, (double[16]){0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1});
    *(viewpoint *)append(l, &t->cameras, sizeof(viewpoint)) =
        (viewpoint){m->node->name, turned, .lens = lens_of(t->file, camera)};
}

static void attach(tree *t, fbx_model *m) {
    const fbx_object *camera = first_linked(m->source, "NodeAttribute", "Camera");
    fbx_object *geometry = first_linked(m->source, "Geometry", NULL);
    if (camera) add_camera(t, m, camera);
    if (is_a(geometry, "Geometry", "Mesh") || is_a(geometry, "Geometry", "Line"))
        attach_geometry(t->file, m, geometry);
    else if (geometry)
        warn(t->file->loader,
             "its NURBS curves and surfaces are left out; convert them to polygons");
}

static adj_axis up_axis_of(const fbx_object *settings) {
    static const adj_axis axes[2][3] = {{ADJ_AXIS_X, ADJ_AXIS_DEFAULT, ADJ_AXIS_Z},
                                        {ADJ_AXIS_MINUS_X, ADJ_AXIS_MINUS_Y, ADJ_AXIS_MINUS_Z}};
    uint32_t axis = index_below(number_of(settings, "UpAxis", 1), 3);
    return axis == ADJ_NONE ? ADJ_AXIS_DEFAULT
                            : axes[number_of(settings, "UpAxisSign", 1) < 0][axis];
}

void read_fbx(loader *l, bytes file) {
    fbx_file *f = allocate_temporary(l, 1, sizeof *f);
    read_objects(l, file, f);
    index_embedded_images(f);
    tree t = {.file = f};
    fbx_object *root;
    for (size_t place = 0; (root = next_linked(&f->scene, &place, "Model", NULL));)
        add_subtree(&t, root, NULL, true, 1);
    for (size_t i = 0; i < t.shown.count; i++) attach(&t, ((fbx_model **)t.shown.items)[i]);
    list animations = {0};
    read_takes(f, &t.models, &animations);
    if (!l->scene->parts && animations.count)
        refuse(l, "it holds only animation, with no mesh for it to move");
    keep_animations_and_cameras(l, &animations, &t.cameras);
    show_if_all_hidden(l);
    l->scene->facts.format = "FBX";
    l->scene->facts.up_axis = up_axis_of(&f->settings);
}
