/* Assimp's node and morph animations as linear glTF channels. */
#include "parts.h"

#include <stdlib.h>
#include <string.h>

typedef struct keys {
    float *times_s, *values;
    size_t count, width;
    double ticks_per_s;
} keys;

static keys start_keys(const struct aiAnimation *source, size_t most, size_t width) {
    return (keys){must_allocate(most, sizeof(float)), must_allocate(most * width, sizeof(float)), 0,
                  width, source->mTicksPerSecond > 0 ? source->mTicksPerSecond : 25};
}

/* Returns the place for its values. A key that is out of order is moved up to the one before. */
static float *add_key(keys *k, double ticks) {
    float earliest = k->count ? k->times_s[k->count - 1] : -1e30f;
    k->times_s[k->count] = fminf(fmaxf((float)(ticks / k->ticks_per_s), earliest), 1e30f);
    return k->values + k->width * k->count++;
}

static void add_channel(converter *c, json_t *json, json_int_t node, const char *path, keys k) {
    json_t *samplers = json_object_get(json, "samplers");
    bool scalars = !strcmp(path, "weights");
    if (k.count && node >= 0) {
        json_int_t input = append_accessor(&c->glb, k.times_s, k.count, 1, false);
        json_int_t output = append_accessor(
            &c->glb, k.values, scalars ? k.count * k.width : k.count, scalars ? 1 : k.width, false);
        json_array_append_new(json_object_get(json, "channels"),
                              json_pack("{sIs{sIss}}", "sampler",
                                        (json_int_t)json_array_size(samplers), "target", "node",
                                        node, "path", path));
        json_array_append_new(samplers, json_pack("{sIsI}", "input", input, "output", output));
    }
    free(k.times_s);
    free(k.values);
}

static keys vector_keys(const struct aiAnimation *source, const struct aiVectorKey *list,
                        unsigned count) {
    keys k = start_keys(source, count, 3);
    for (unsigned i = 0; i < count; i++)
        memcpy(add_key(&k, list[i].mTime), &list[i].mValue, sizeof(vec3));
    return k;
}

static void convert_motion(converter *c, const struct aiAnimation *source,
                           const struct aiNodeAnim *motion, json_t *json) {
    json_int_t node = node_named(c, &motion->mNodeName);
    add_channel(c, json, node, "translation",
                vector_keys(source, motion->mPositionKeys, motion->mNumPositionKeys));
    add_channel(c, json, node, "scale",
                vector_keys(source, motion->mScalingKeys, motion->mNumScalingKeys));
    keys k = start_keys(source, motion->mNumRotationKeys, 4);
    for (unsigned i = 0; i < motion->mNumRotationKeys; i++) {
        struct aiQuaternion q = motion->mRotationKeys[i].mValue;
        memcpy(add_key(&k, motion->mRotationKeys[i].mTime), (float[]){q.x, q.y, q.z, q.w},
               4 * sizeof(float));
    }
    add_channel(c, json, node, "rotation", k);
}

/* A morph channel names a node, perhaps with "*0" after it. That node's meshes are its children
 * here. */
static void convert_morphing(converter *c, const struct aiAnimation *source,
                             const struct aiMeshMorphAnim *morph, json_t *json) {
    struct aiString name = morph->mName;
    name.data[strcspn(name.data, "*")] = 0;
    const json_t *nodes = json_object_get(c->glb.root, "nodes"), *child;
    size_t index;
    json_array_foreach (
        json_object_get(json_array_get(nodes, (size_t)node_named(c, &name)), "children"), index,
        child) {
        const json_t *mesh =
            json_object_get(json_array_get(nodes, (size_t)json_integer_value(child)), "mesh");
        if (!mesh || json_integer_value(mesh) >= c->model->mNumMeshes) continue;
        keys k = start_keys(source, morph->mNumKeys,
                            c->model->mMeshes[json_integer_value(mesh)]->mNumAnimMeshes);
        for (const struct aiMeshMorphKey *key = morph->mKeys;
             k.width && key < morph->mKeys + morph->mNumKeys; key++) {
            float *weights = add_key(&k, key->mTime);
            for (unsigned i = 0; i < key->mNumValuesAndWeights; i++)
                if (key->mValues[i] < k.width) weights[key->mValues[i]] = (float)key->mWeights[i];
        }
        add_channel(c, json, json_integer_value(child), "weights", k);
    }
}

void convert_animations(converter *c) {
    for (unsigned i = 0; i < c->model->mNumAnimations; i++) {
        const struct aiAnimation *source = c->model->mAnimations[i];
        struct aiString name = source->mName;
        json_t *json =
            json_pack("{sss[]s[]}", "name", adj_make_printable(name.data), "channels", "samplers");
        for (unsigned k = 0; k < source->mNumChannels; k++)
            convert_motion(c, source, source->mChannels[k], json);
        for (unsigned k = 0; k < source->mNumMorphMeshChannels; k++)
            convert_morphing(c, source, source->mMorphMeshChannels[k], json);
        append_entry(&c->glb, "animations", json);
    }
}
