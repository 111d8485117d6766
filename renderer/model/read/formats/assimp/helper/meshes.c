/* An Assimp mesh as a glTF mesh, with a primitive for each of its points, lines and triangles. */
#include "parts.h"

#include <stdlib.h>
#include <string.h>

enum { INFLUENCES = 8 };

static void convert_uvs(converter *c, const struct aiMesh *mesh, json_t *attributes) {
    vec2 *uvs = must_allocate(mesh->mNumVertices, sizeof *uvs);
    for (int set = 0; set < 2 && mesh->mTextureCoords[set]; set++) {
        for (unsigned i = 0; i < mesh->mNumVertices; i++)
            glm_vec2_copy(
                (vec2){mesh->mTextureCoords[set][i].x, 1 - mesh->mTextureCoords[set][i].y}, uvs[i]);
        set_index(attributes, set ? "TEXCOORD_1" : "TEXCOORD_0",
                  append_accessor(&c->glb, uvs, mesh->mNumVertices, 2, false));
    }
    free(uvs);
}

/* Scanners and paint tools store vertex colours as they are shown, in sRGB. */
static void convert_colours(converter *c, const struct aiMesh *mesh, json_t *attributes) {
    float *colours = (float *)mesh->mColors[0], table[256], largest = 0;
    size_t count = 4 * (size_t)mesh->mNumVertices;
    for (int code = 0; code < 256; code++) table[code] = srgb_to_linear((float)code / 255);
    for (size_t i = 0; i < count; i++)
        largest = i % 4 < 3 && colours[i] > largest ? colours[i] : largest;
    for (size_t i = 0; i < count; i++)
        if (i % 4 < 3)
            colours[i] =
                table[(int)fminf(fmaxf(colours[i] * (largest > 2 ? 1.0f : 255.0f), 0) + 0.5f, 255)];
    set_index(attributes, "COLOR_0",
              append_accessor(&c->glb, colours, mesh->mNumVertices, 4, false));
}

static bool has_usable_normals(const struct aiMesh *mesh) {
    size_t usable = 0;
    if (mesh->mNormals)
        for (unsigned i = 0; i < mesh->mNumVertices; i++)
            usable += glm_vec3_norm2((float *)&mesh->mNormals[i]) > 0;
    return usable > mesh->mNumVertices / 2;
}

/* A vertex keeps its strongest influences. They are stored as sets of four. */
static void add_influence(vec4 *joints, vec4 *weights, size_t vertices,
                          struct aiVertexWeight influence, unsigned joint) {
    if (influence.mVertexId >= vertices) return;
    size_t weakest = 4 * (size_t)influence.mVertexId;
    float *flat = (float *)weights;
    for (size_t k = 1; k < INFLUENCES; k++) {
        size_t at = 4 * (k / 4 * vertices + influence.mVertexId) + k % 4;
        if (flat[at] < flat[weakest]) weakest = at;
    }
    if (influence.mWeight <= flat[weakest]) return;
    flat[weakest] = influence.mWeight;
    ((float *)joints)[weakest] = (float)joint;
}

static json_int_t convert_skin(converter *c, const struct aiMesh *mesh, json_t *attributes) {
    size_t vertices = mesh->mNumVertices;
    vec4 *joints = must_allocate(vertices, INFLUENCES * sizeof(float));
    vec4 *weights = must_allocate(vertices, INFLUENCES * sizeof(float));
    mat4 *inverse_binds = must_allocate(mesh->mNumBones, sizeof(mat4));
    json_t *nodes = json_array();
    for (unsigned i = 0; i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        json_int_t node = node_named(c, &bone->mName);
        json_array_append_new(nodes, json_integer(node < 0 ? 0 : node));
        memcpy(inverse_binds[i], &bone->mOffsetMatrix, sizeof(mat4));
        glm_mat4_transpose(inverse_binds[i]);
        if (bone->mWeights)
            for (unsigned k = 0; k < bone->mNumWeights; k++)
                add_influence(joints, weights, vertices, bone->mWeights[k], i);
    }
    bool second_set = false;
    for (size_t i = 0; i < vertices; i++) second_set |= weights[vertices + i][0] > 0;
    for (size_t set = 0; set <= second_set; set++) {
        set_index(attributes, set ? "JOINTS_1" : "JOINTS_0",
                  append_accessor(&c->glb, joints + set * vertices, vertices, 4, false));
        set_index(attributes, set ? "WEIGHTS_1" : "WEIGHTS_0",
                  append_accessor(&c->glb, weights + set * vertices, vertices, 4, false));
    }
    json_int_t matrices = append_accessor(&c->glb, inverse_binds, mesh->mNumBones, 16, false);
    free(joints);
    free(weights);
    free(inverse_binds);
    return append_entry(&c->glb, "skins",
                        json_pack("{sosI}", "joints", nodes, "inverseBindMatrices", matrices));
}

/* Assimp gives each target whole, and glTF wants its difference from the base. */
static json_t *convert_targets(converter *c, const struct aiMesh *mesh) {
    json_t *targets = json_array();
    for (unsigned i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[i];
        json_t *target = json_object();
        if (shape->mNumVertices == mesh->mNumVertices) {
            for (int k = 0; k < 2; k++) {
                struct aiVector3D *moved = k ? shape->mNormals : shape->mVertices;
                struct aiVector3D *base = k ? mesh->mNormals : mesh->mVertices;
                if (!moved || !base) continue;
                for (unsigned v = 0; v < mesh->mNumVertices; v++)
                    glm_vec3_sub((float *)&moved[v], (float *)&base[v], (float *)&moved[v]);
                set_index(target, k ? "NORMAL" : "POSITION",
                          append_accessor(&c->glb, moved, mesh->mNumVertices, 3, false));
            }
        }
        json_array_append_new(targets, target);
    }
    return targets;
}

/* Indices that merely count up are left out, which tells the reader to weld. */
static void convert_faces(converter *c, const struct aiMesh *mesh, const json_t *model,
                          json_t *primitives) {
    static const int modes[] = {[1] = 0, [2] = 1, [3] = 4};
    uint32_t *indices = must_allocate(mesh->mNumFaces, 3 * sizeof *indices);
    for (unsigned corners = 1; corners <= 3; corners++) {
        size_t count = 0;
        bool in_order = true;
        for (const struct aiFace *face = mesh->mFaces;
             face && face < mesh->mFaces + mesh->mNumFaces; face++) {
            if (face->mNumIndices == corners) {
                for (unsigned k = 0; k < corners; k++, count++) {
                    indices[count] = face->mIndices[k];
                    in_order &= indices[count] == count;
                }
            }
        }
        bool cloud = corners == 1 && (!mesh->mNumFaces || !mesh->mFaces);
        if (!count && !cloud) continue;
        json_t *primitive = json_deep_copy(model);
        set_index(primitive, "mode", modes[corners]);
        if (!cloud && (!in_order || count != mesh->mNumVertices))
            set_index(primitive, "indices", append_accessor(&c->glb, indices, count, 1, true));
        json_array_append_new(primitives, primitive);
    }
    free(indices);
}

json_int_t convert_mesh(converter *c, const struct aiMesh *mesh) {
    json_t *primitives = json_array(), *attributes = json_object();
    append_entry(&c->glb, "meshes", json_pack("{so}", "primitives", primitives));
    if (!mesh->mVertices || !mesh->mNumVertices) return -1;
    set_index(attributes, "POSITION",
              append_accessor(&c->glb, mesh->mVertices, mesh->mNumVertices, 3, false));
    if (has_usable_normals(mesh))
        set_index(attributes, "NORMAL",
                  append_accessor(&c->glb, mesh->mNormals, mesh->mNumVertices, 3, false));
    if (mesh->mTextureCoords[0]) convert_uvs(c, mesh, attributes);
    if (mesh->mColors[0]) convert_colours(c, mesh, attributes);
    json_int_t skin = mesh->mNumBones ? convert_skin(c, mesh, attributes) : -1;

    /* Each material is written twice; the second is white, for meshes that bring their colours. */
    json_int_t material = mesh->mMaterialIndex < c->model->mNumMaterials ? mesh->mMaterialIndex
                                                                         : c->model->mNumMaterials;
    convert_faces(c, mesh,
                  json_pack("{sososI}", "attributes", attributes, "targets",
                            convert_targets(c, mesh), "material",
                            2 * material + (mesh->mColors[0] != NULL)),
                  primitives);
    return skin;
}
