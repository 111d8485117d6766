/* Version numbers do not say what an Assimp does, for distributions patch it. So it is given a
 * small file whose right answers are known. */
#include "fbx.h"

#include <assimp/cimport.h>
#include <string.h>

/* A camera of 60 degrees, and a bone at the origin that holds a mesh. The mesh is moved by 1 along
 * x, its parent by 2, and that one's parent by 4. */
#define MOVED(id, x)                                                                             \
    "Model: " #id ", \"Model::n" #id "\", \"Null\" {\nProperties70: {\nP: \"Lcl Translation\", " \
    "\"Lcl Translation\", \"\", \"A\"," #x ",0,0\n}\n}\n"
#define IDENTITY "*16 {\na: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1\n}\n"
static const char probe[] =
    "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n" MOVED(1, 1)
        MOVED(2, 2) MOVED(3, 4) MOVED(4, 0) MOVED(
            5,
            0) "Geometry: 6, \"Geometry::\", \"Mesh\" {\nVertices: *9 {\na: 0,0,0,1,0,0,0,1,0\n}\n"
               "PolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
               "Deformer: 7, \"Deformer::\", \"Skin\" {\nVersion: 101\n}\n"
               "Deformer: 8, \"SubDeformer::\", \"Cluster\" {\nIndexes: *1 {\na: 0\n}\nWeights: *1 "
               "{\na: 1\n}\n"
               "Transform: *16 {\na: 1,0,0,0,0,1,0,0,0,0,1,0,7,0,0,1\n}\nTransformLink: " IDENTITY
               "}\n"
               "NodeAttribute: 9, \"NodeAttribute::\", \"Camera\" {\nProperties70: {\n"
               "P: \"FieldOfView\", \"FieldOfView\", \"\", \"A\",60\n}\n}\n}\nConnections: {\n"
               "C: \"OO\",3,0\nC: \"OO\",2,3\nC: \"OO\",1,2\nC: \"OO\",4,0\nC: \"OO\",5,0\nC: "
               "\"OO\",6,1\n"
               "C: \"OO\",7,6\nC: \"OO\",8,7\nC: \"OO\",4,8\nC: \"OO\",9,5\n}\n";

/* Which of a mesh's transforms Assimp has put into its bones' offsets. */
enum { OWN = 1, PARENT = 2, ALL = 7 };

static const struct aiMatrix4x4 identity = {.a1 = 1, .b2 = 1, .c3 = 1, .d4 = 1};

static struct aiMatrix4x4 times(struct aiMatrix4x4 a, struct aiMatrix4x4 b) {
    aiMultiplyMatrix4(&a, &b);
    return a;
}

/* Assimp gives a node's pivots nodes of their own, above it and named after it. */
static bool is_pivot_of(const struct aiNode *pivot, const struct aiNode *node) {
    size_t length = node->mName.length;
    return pivot && !strncmp(pivot->mName.data, node->mName.data, length) &&
           !strncmp(pivot->mName.data + length, "_$AssimpFbx$", 12);
}

/* What takes the place of the transforms that are `included`, to make the whole. */
static struct aiMatrix4x4 correction(const struct aiNode *node, int included) {
    struct aiMatrix4x4 own = node->mTransformation, whole;
    const struct aiNode *above = node->mParent;
    for (; is_pivot_of(above, node); above = above->mParent)
        own = times(above->mTransformation, own);
    struct aiMatrix4x4 taken = times(above && included & PARENT ? above->mTransformation : identity,
                                     included & OWN ? own : identity);
    for (whole = own; above; above = above->mParent) whole = times(above->mTransformation, whole);
    aiMatrix4Inverse(&taken);
    return times(taken, whole);
}

static const struct aiNode *first_node_with(const struct aiNode *node, unsigned mesh) {
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        if (node->mMeshes[i] == mesh) return node;
    const struct aiNode *found = NULL;
    for (unsigned i = 0; !found && i < node->mNumChildren; i++)
        found = first_node_with(node->mChildren[i], mesh);
    return found;
}

static void correct_bones(const struct aiScene *model, int included) {
    for (unsigned i = 0; i < model->mNumMeshes; i++) {
        const struct aiMesh *mesh = model->mMeshes[i];
        const struct aiNode *node = mesh->mNumBones ? first_node_with(model->mRootNode, i) : NULL;
        for (unsigned k = 0; node && k < mesh->mNumBones; k++)
            mesh->mBones[k]->mOffsetMatrix =
                times(mesh->mBones[k]->mOffsetMatrix, correction(node, included));
    }
}

bool is_fbx(const struct aiScene *model) {
    const struct aiMetadata *facts = model->mMetaData;
    for (unsigned i = 0; facts && i < facts->mNumProperties; i++)
        if (!strcmp(facts->mKeys[i].data, "SourceAsset_Format") &&
            facts->mValues[i].mType == AI_AISTRING)
            return strstr(((const struct aiString *)facts->mValues[i].mData)->data, "FBX") != NULL;
    return false;
}

void even_out_fbx(const struct aiScene *model) {
    model->mRootNode->mTransformation = identity; /* the file has none there */
    const struct aiScene *known = aiImportFileFromMemory(probe, sizeof probe - 1, 0, "fbx");
    if (!known || !known->mNumCameras || !known->mNumMeshes || !known->mMeshes[0]->mNumBones)
        return;
    for (unsigned i = 0; known->mCameras[0]->mHorizontalFOV < 0.8f && i < model->mNumCameras; i++)
        model->mCameras[i]->mHorizontalFOV *= 2;
    int included = (int)(known->mMeshes[0]->mBones[0]->mOffsetMatrix.a4 + 0.5f);
    if (included != ALL) correct_bones(model, included);
}
