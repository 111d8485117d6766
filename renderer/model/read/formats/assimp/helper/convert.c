/* The node tree with its cameras. */
#include "convert.h"

#include "parts.h"

#include <stdlib.h>
#include <string.h>

/* In these formats Assimp's root only turns the model upright and into metres. It is left out, so
 * that the model keeps its own units and axes. */
static bool root_is_conversion(const char *extension) {
    return is_one_of(extension, "3ds ase ifc dxf");
}

bool stands_on_z(const struct aiScene *model, const char *extension) {
    const struct aiMatrix4x4 *root = &model->mRootNode->mTransformation;
    if (root_is_conversion(extension)) return root->b3 > fabsf(root->b2) + fabsf(root->b1);
    return is_one_of(extension, "amf blend");
}

static json_int_t convert_tree(converter *c, const struct aiNode *source) {
    struct aiString name = source->mName;
    json_t *json = json_pack("{ss}", "name", adj_make_printable(name.data));
    json_int_t index = append_entry(&c->glb, "nodes", json);
    if (node_named(c, &source->mName) < 0)
        json_object_set_new_nocheck(c->nodes_by_name, source->mName.data, json_integer(index));
    mat4 matrix;
    memcpy(matrix, &source->mTransformation, sizeof matrix);
    glm_mat4_transpose(matrix);
    bool upright_only = !source->mParent && root_is_conversion(c->extension) &&
                        fabsf(matrix[0][1]) <= fabsf(matrix[0][0]);
    if (!upright_only) json_object_set_new(json, "matrix", json_floats((float *)matrix, 16));
    for (unsigned i = 0; i < source->mNumMeshes; i++) /* a glTF node has only one */
        append_to(json, "children",
                  json_integer(append_entry(&c->glb, "nodes",
                                            json_pack("{sssI}", "name", name.data, "mesh",
                                                      (json_int_t)source->mMeshes[i]))));
    for (unsigned i = 0; i < source->mNumChildren; i++)
        append_to(json, "children", json_integer(convert_tree(c, source->mChildren[i])));
    return index;
}

static void convert_meshes(converter *c) {
    json_int_t *skins = must_allocate(c->model->mNumMeshes, sizeof *skins);
    for (unsigned i = 0; i < c->model->mNumMeshes; i++)
        skins[i] = convert_mesh(c, c->model->mMeshes[i]);
    size_t index;
    json_t *json;
    json_array_foreach (json_object_get(c->glb.root, "nodes"), index, json) {
        const json_t *mesh = json_object_get(json, "mesh");
        if (mesh && json_integer_value(mesh) < c->model->mNumMeshes &&
            skins[json_integer_value(mesh)] >= 0)
            set_index(json, "skin", skins[json_integer_value(mesh)]);
    }
    free(skins);
}

static void convert_camera(converter *c, const struct aiCamera *source) {
    json_int_t parent = node_named(c, &source->mName);
    /* Assimp's readers disagree on whether this is half the angle; most give it whole. */
    double half_turns = source->mHorizontalFOV / TURN / 2;
    double aspect = source->mAspect > 0 ? source->mAspect : 16.0 / 9;
    double fov = 2 * TURN * adj_angle_of(cosine(half_turns) * aspect, adj_sine(half_turns));
    if (parent < 0 || !isfinite(fov)) return;
    mat4 place = GLM_MAT4_IDENTITY_INIT;
    glm_vec3_normalize_to((vec3){-source->mLookAt.x, -source->mLookAt.y, -source->mLookAt.z},
                          place[2]);
    glm_vec3_crossn((vec3){source->mUp.x, source->mUp.y, source->mUp.z}, place[2], place[0]);
    glm_vec3_cross(place[2], place[0], place[1]);
    memcpy(place[3], &source->mPosition, sizeof(vec3));
    json_int_t lens =
        append_entry(&c->glb, "cameras",
                     json_pack("{sss{sf}}", "type", "perspective", "perspective", "yfov", fov));
    json_int_t holder = append_entry(
        &c->glb, "nodes",
        json_pack("{sIso}", "camera", lens, "matrix", json_floats((float *)place, 16)));
    append_to(json_array_get(json_object_get(c->glb.root, "nodes"), (size_t)parent), "children",
              json_integer(holder));
}

bytes convert_to_glb(const struct aiScene *model, const char *extension) {
    converter c = {model, extension, json_object(), .textures_by_name = json_object()};
    start_glb(&c.glb);
    convert_tree(&c, model->mRootNode);
    convert_materials(&c);
    convert_meshes(&c);
    for (unsigned i = 0; i < model->mNumCameras; i++) convert_camera(&c, model->mCameras[i]);
    convert_animations(&c);
    return finish_glb(&c.glb);
}
