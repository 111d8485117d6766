/* Assimp's materials, most of them Phong, as the nearest metallic-roughness ones. */
#include "parts.h"

#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

/* An embedded picture that is already decoded is given a TGA header. */
static json_int_t embed(converter *c, const struct aiTexture *t) {
    if (!t->mHeight) return append_view(&c->glb, t->pcData, t->mWidth);
    size_t size = 4 * (size_t)t->mWidth * t->mHeight;
    const uint16_t header[9] = {0, 2, [6] = (uint16_t)t->mWidth, (uint16_t)t->mHeight, 0x2820};
    char *file = must_allocate(sizeof header + size, 1);
    memcpy(file, header, sizeof header);
    memcpy(file + sizeof header, t->pcData, size);
    json_int_t view = append_view(&c->glb, file, sizeof header + size);
    free(file);
    return view;
}

static json_t *image_for(converter *c, const char *name) {
    for (unsigned i = 0; i < c->model->mNumTextures; i++) {
        const struct aiTexture *t = c->model->mTextures[i];
        if (name[0] == '*' ? strtoul(name + 1, NULL, 10) == i
                           : !strcmp(file_name_of(name), file_name_of(t->mFilename.data)))
            return json_pack("{sI}", "bufferView", embed(c, t));
    }
    char uri[3 * sizeof(struct aiString)];
    char *out = uri; /* escaping carries a name in any code page through JSON */
    for (; *name; name++) {
        bool plain = *name >= ' ' && *name <= '~' && *name != '%' && *name != '"';
        if (*name != '"') out += snprintf(out, 4, plain ? "%c" : "%%%02x", (unsigned char)*name);
    }
    *out = 0;
    return json_pack("{ss}", "uri", uri);
}

static bool convert_map(converter *c, const struct aiMaterial *m, enum aiTextureType type,
                        json_t *owner, const char *key) {
    struct aiString name;
    unsigned uv_set = 0;
    if (aiGetMaterialTexture(m, type, 0, &name, NULL, &uv_set, NULL, NULL, NULL, NULL) !=
            aiReturn_SUCCESS ||
        !name.length)
        return false;
    if (!json_object_get(c->textures_by_name, name.data)) {
        json_int_t picture = append_entry(&c->glb, "images", image_for(c, name.data));
        json_object_set_new_nocheck(
            c->textures_by_name, name.data,
            json_integer(append_entry(&c->glb, "textures", json_pack("{sI}", "source", picture))));
    }
    json_object_set_new(owner, key,
                        json_pack("{sOsi}", "index",
                                  json_object_get(c->textures_by_name, name.data), "texCoord",
                                  uv_set == 1));
    return true;
}

static float number(const struct aiMaterial *m, const char *key, unsigned type, unsigned index,
                    float fallback) {
    float value = fallback;
    aiGetMaterialFloatArray(m, key, type, index, &value, NULL);
    return isfinite(value) ? value : fallback;
}

/* Assimp makes up a material where the file has none; white would lose its shape in the light. */
static bool is_made_up(const struct aiMaterial *m) {
    struct aiString name;
    return aiGetMaterialString(m, AI_MATKEY_NAME, &name) == aiReturn_SUCCESS &&
           !strcmp(name.data, AI_DEFAULT_MATERIAL_NAME);
}

static json_t *convert_material(converter *c, const struct aiMaterial *m, bool vertex_colours) {
    struct aiColor4D colour = {0.55f, 0.55f, 0.55f, 1}, glow = {0};
    json_t *pbr = json_object();
    json_t *json = json_pack("{sosb}", "pbrMetallicRoughness", pbr, "doubleSided", 1);
    bool real = m && !is_made_up(m), textured = false;
    float metallic = 0, roughness = 0.5f, opacity = 1;
    struct aiString name;
    if (real && aiGetMaterialString(m, AI_MATKEY_NAME, &name) == aiReturn_SUCCESS)
        json_object_set_new(json, "name", json_string(name.data));
    if (real) {
        if (aiGetMaterialColor(m, AI_MATKEY_BASE_COLOR, &colour) != aiReturn_SUCCESS)
            aiGetMaterialColor(m, AI_MATKEY_COLOR_DIFFUSE, &colour);
        float shininess = fmaxf(number(m, AI_MATKEY_SHININESS, 0), 0);
        float stated = number(m, AI_MATKEY_ROUGHNESS_FACTOR, 0);
        roughness = stated > 0 ? stated : glm_clamp(sqrtf(sqrtf(2 / (shininess + 2))), 0.25f, 0.8f);
        metallic = number(m, AI_MATKEY_METALLIC_FACTOR, 0);
        opacity = number(m, AI_MATKEY_OPACITY, 1);
        aiGetMaterialColor(m, AI_MATKEY_COLOR_EMISSIVE, &glow);
    }
    if (m) {
        textured = convert_map(c, m, aiTextureType_BASE_COLOR, pbr, "baseColorTexture") ||
                   convert_map(c, m, aiTextureType_DIFFUSE, pbr, "baseColorTexture");
        convert_map(c, m, aiTextureType_NORMALS, json, "normalTexture");
        if (convert_map(c, m, aiTextureType_EMISSIVE, json, "emissiveTexture") &&
            glow.r + glow.g + glow.b == 0)
            glow = (struct aiColor4D){1, 1, 1, 1};
    }
    if (textured || vertex_colours) colour = (struct aiColor4D){1, 1, 1, 1};
    /* Exporters that invert opacity leave whole models at zero. */
    colour.a = opacity > 0 && opacity < 1 ? opacity : 1;
    bool cut_out = textured && aiGetMaterialTextureCount(m, aiTextureType_OPACITY);
    json_object_set_new(json, "alphaMode",
                        json_string(colour.a < 1 ? "BLEND"
                                    : cut_out    ? "MASK"
                                                 : "OPAQUE"));
    json_object_set_new(json, "emissiveFactor", json_floats(&glow.r, 3));
    json_object_set_new(pbr, "baseColorFactor", json_floats(&colour.r, 4));
    json_object_set_new(pbr, "metallicFactor", json_real(metallic));
    json_object_set_new(pbr, "roughnessFactor", json_real(roughness));
    return json;
}

void convert_materials(converter *c) {
    for (unsigned i = 0; i < 2 * c->model->mNumMaterials + 2; i++)
        append_entry(
            &c->glb, "materials",
            convert_material(
                c, i / 2 < c->model->mNumMaterials ? c->model->mMaterials[i / 2] : NULL, i % 2));
}
