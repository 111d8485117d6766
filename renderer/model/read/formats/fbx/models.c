/* A model's matrix is T Roff Rp Rpre R Rpost' Rp' Soff Sp S Sp', where ' is the inverse, "off" is
 * an offset and "p" a pivot. */
#include "models.h"

#include <string.h>

/* The order is FBX's number for it, and names the axes in the order that they act. */
static affine euler_rotation(const double degrees[3], int order) {
    static const char orders[][4] = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
    affine product = NO_TRANSFORM;
    for (const char *axis = orders[order]; *axis; axis++) {
        const double direction[3] = {*axis == 'x', *axis == 'y', *axis == 'z'};
        if (degrees[*axis - 'x'] != 0)
            product = affine_product(rotation_about(direction, degrees[*axis - 'x']), product);
    }
    return product;
}

static affine translation_named(const fbx_object *o, const char *name, double sign) {
    double offset[3];
    vector_of(o, name, 0, offset);
    return translation_by((double[]){sign * offset[0], sign * offset[1], sign * offset[2]});
}

static affine rotation_named(const fbx_object *o, const char *name) {
    double degrees[3];
    vector_of(o, name, 0, degrees);
    return euler_rotation(degrees, 0);
}

affine geometric_transform(const fbx_object *source) {
    double scale[3];
    vector_of(source, "GeometricScaling", 1, scale);
    return affine_product(
        translation_named(source, "GeometricTranslation", 1),
        affine_product(rotation_named(source, "GeometricRotation"), scaling_by(scale)));
}

/* With a time of NAN, at rest. */
static void values_at(const fbx_model *m, property what, double time_s, double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] =
            isnan(time_s) ? m->rest[what][k] : curve_at(m->now[what][k], time_s, m->rest[what][k]);
}

/* What its parent's node is scaled by, and how much of that the model takes along its own axes. */
static void inherited_scale(const fbx_model *m, double time_s, double parents[3], double taken[3]) {
    double own[3];
    for (int k = 0; k < 3; k++) parents[k] = taken[k] = 1;
    if (!m->unscaler) return;
    inherited_scale(m->parent, time_s, (double[3]){0}, taken);
    values_at(m->parent, SCALE, time_s, own);
    for (int k = 0; k < 3; k++) parents[k] = taken[k] * own[k];
    if (m->inherits == SCALES_OWN_AXES) memcpy(taken, parents, sizeof own);
}

static affine local_transform(const fbx_model *m, double time_s) {
    double translation[3], degrees[3], scale[3];
    values_at(m, TRANSLATION, time_s, translation);
    values_at(m, ROTATION, time_s, degrees);
    values_at(m, SCALE, time_s, scale);
    affine scaling = scaling_by(scale);
    for (int k = 0; k < 3; k++) scaling.m[12 + k] = (1 - scale[k]) * m->scaling_pivot[k];
    affine turned = affine_product(m->before_rotation, euler_rotation(degrees, m->rotation_order));
    return affine_product(translation_by(translation),
                          affine_product(turned, affine_product(m->after_rotation, scaling)));
}

affine place_unscaler(const void *context, double time_s) {
    double parents[3];
    inherited_scale(context, time_s, parents, (double[3]){0});
    for (int k = 0; k < 3; k++) parents[k] = parents[k] != 0 ? 1 / parents[k] : 1;
    return affine_product(translation_by(local_transform(context, time_s).m + 12),
                          scaling_by(parents));
}

affine place_model(const void *context, double time_s) {
    const fbx_model *m = context;
    affine local = local_transform(m, time_s);
    if (!m->unscaler) return local;
    double taken[3];
    inherited_scale(m, time_s, (double[3]){0}, taken);
    local.m[12] = local.m[13] = local.m[14] = 0;
    return affine_product(local, scaling_by(taken));
}

/* The pre- and post-rotation and the order count only if the rotation is "active". */
static void read_transform(const fbx_object *o, fbx_model *m) {
    bool active = number_of(o, "RotationActive", 0) != 0;
    uint32_t order = index_below(number_of(o, "RotationOrder", 0), 6),
             inherits = index_below(number_of(o, "InheritType", 0), 3);
    m->rotation_order = active && order != ADJ_NONE ? (int)order : 0;
    m->inherits = inherits != ADJ_NONE ? (inheritance)inherits : SCALES_AS_USUAL;
    vector_of(o, "Lcl Translation", 0, m->rest[TRANSLATION]);
    vector_of(o, "Lcl Rotation", 0, m->rest[ROTATION]);
    vector_of(o, "Lcl Scaling", 1, m->rest[SCALE]);
    vector_of(o, "ScalingPivot", 0, m->scaling_pivot);
    m->before_rotation = affine_product(affine_product(translation_named(o, "RotationOffset", 1),
                                                       translation_named(o, "RotationPivot", 1)),
                                        active ? rotation_named(o, "PreRotation") : NO_TRANSFORM);
    m->after_rotation =
        affine_product(active ? transposed(rotation_named(o, "PostRotation")) : NO_TRANSFORM,
                       affine_product(translation_named(o, "RotationPivot", -1),
                                      translation_named(o, "ScalingOffset", 1)));
}

static bool has_scale_curves(fbx_file *f, const fbx_model *m) {
    static const char *const channels[] = {"d|X", "d|Y", "d|Z"};
    const fbx_object *curves;
    for (size_t place = 0; (curves = next_linked(m->source, &place, "AnimationCurveNode", NULL));)
        if (span_is(curves->owner_property, "Lcl Scaling"))
            for (int k = 0; k < 3; k++)
                if (departs_from(curve_of(f, curves, channels[k]), m->rest[SCALE][k])) return true;
    return false;
}

/* An even scale is the same before a rotation as after it. */
static bool needs_unscaler(const fbx_model *m) {
    if (!m->parent || m->inherits == SCALES_AS_USUAL) return false;
    const double *scale = m->parent->rest[SCALE],
                 wanted = m->inherits == IGNORES_SCALE ? 1 : scale[0];
    bool differs =
        m->parent->scale_varies || (m->parent->unscaler && m->inherits == SCALES_OWN_AXES);
    for (int k = 0; k < 3; k++) differs |= fabs(scale[k] - wanted) > 1e-5 * fabs(wanted);
    return differs;
}

fbx_model *add_model(fbx_file *f, fbx_object *source, const fbx_model *parent) {
    loader *l = f->loader;
    fbx_model *m = source->made = allocate_temporary(l, 1, sizeof *m);
    m->source = source;
    m->parent = parent;
    read_transform(source, m);
    m->scale_varies = has_scale_curves(f, m);
    node *above = parent ? parent->node : NULL;
    if (needs_unscaler(m)) {
        above = m->unscaler = add_node(l, above);
        set_matrix(l, m->unscaler, place_unscaler(m, NAN).m);
    }
    m->holder = m->node = add_node(l, above);
    m->node->name = keep_name(l, source->name);
    m->node->rest.hidden = number_of(source, "Visibility", 1) == 0;
    set_matrix(l, m->node, place_model(m, NAN).m);
    return m;
}
