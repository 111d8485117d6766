/* Materials, with their textures, samplers and images. */
#include "document.h"
#include "model/read/shared/image/recipes.h"
#include "properties.h"

#include <string.h>

enum { NEAREST = 9728, BILINEAR, NEAREST_MIPMAP_NEAREST = 9984, TRILINEAR = 9987 };
enum { CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

/* NULL, after a warning, if its file cannot be read. */
static image *read_image(document *d, entry source) {
    image **picture = &d->images[source.index];
    if (*picture) return (*picture)->encoded.data ? *picture : NULL;
    const char *uri = get_string(d, source.json, "uri", NULL);
    char name[32];
    snprintf(name, sizeof name, "images[%zu]", source.index);
    *picture = add_image(d->loader, uri && strncasecmp(uri, "data:", 5) != 0 ? uri : name);
    span data =
        uri ? (span){0} : read_view(d, need_entry(d, source.json, "bufferView", "bufferViews"));
    adj_error f;
    if (uri && !read_uri(d, uri, &data, &f))
        warn(d->loader, "a texture is left out: %.400s", f.text);
    (*picture)->encoded = data;
    return data.data ? *picture : NULL;
}

static adj_wrap read_wrap(document *d, const json_t *sampler, const char *key) {
    size_t mode = get_size(d, sampler, key, 0);
    return mode == CLAMP_TO_EDGE     ? ADJ_WRAP_CLAMP
           : mode == MIRRORED_REPEAT ? ADJ_WRAP_MIRROR
                                     : ADJ_WRAP_REPEAT;
}

static adj_texture_desc read_sampler(document *d, const json_t *sampler, encoding kind) {
    size_t minify = get_size(d, sampler, "minFilter", TRILINEAR);
    if (minify != NEAREST && minify != BILINEAR &&
        (minify < NEAREST_MIPMAP_NEAREST || minify > TRILINEAR))
        minify = TRILINEAR;
    /* In OpenGL's numbers, bit 0 is the filter within a level and bit 1 that between levels. */
    return (adj_texture_desc){
        .linear = kind == DATA,
        .magnify = get_size(d, sampler, "magFilter", BILINEAR) == NEAREST ? ADJ_FILTER_NEAREST
                                                                          : ADJ_FILTER_LINEAR,
        .minify = minify & 1 ? ADJ_FILTER_LINEAR : ADJ_FILTER_NEAREST,
        .mipmap = minify <= BILINEAR ? ADJ_MIPMAP_NONE
                  : minify & 2       ? ADJ_MIPMAP_LINEAR
                                     : ADJ_MIPMAP_NEAREST,
        .wrap_u = read_wrap(d, sampler, "wrapS"),
        .wrap_v = read_wrap(d, sampler, "wrapT"),
    };
}

void get_uv_transform(document *d, const json_t *texture_info, float out[FIELD_NUMBERS]) {
    const json_t *json = get_extension(d, texture_info, "KHR_texture_transform");
    memcpy(out, (float[]){0, 0, get_float(d, json, "rotation", 0), 1, 1},
           FIELD_NUMBERS * sizeof *out);
    get_floats(d, json, "offset", 2, out);
    get_floats(d, json, "scale", 2, out + 3);
}

void get_emission(document *d, const json_t *material, float out[FIELD_NUMBERS]) {
    if (!get_floats(d, material, "emissiveFactor", 3, out)) glm_vec3_zero(out);
    out[3] = get_float(d, get_extension(d, material, "KHR_materials_emissive_strength"),
                       "emissiveStrength", 1);
}

/* A recipe, if given, gets the image as its first ingredient. */
static void read_mixed_map(document *d, const json_t *owner, const char *key, encoding kind,
                           recipe *how, adj_map *map) {
    const json_t *info = get_object(d, owner, key);
    if (!info) return;
    const json_t *texture = need_entry(d, info, "index", "textures").json;
    const json_t *moved = get_extension(d, info, "KHR_texture_transform");
    size_t uv_set = get_size(d, moved, "texCoord", get_size(d, info, "texCoord", 0));
    if (uv_set > 1)
        warn(d->loader,
             "only two sets of texture coordinates are read; set 0 stands in for set %zu", uv_set);
    map->uv_set = uv_set == 1;
    map->strength = not_zero(get_float(d, info, "scale", get_float(d, info, "strength", 1)));
    float numbers[FIELD_NUMBERS];
    get_uv_transform(d, info, numbers);
    if (moved) set_animated_field(TO_UV_TRANSFORM, numbers, FIELD_NUMBERS, (float *)map->transform);

    entry source = get_entry(d, get_extension(d, texture, "EXT_texture_webp"), "source", "images");
    if (!source.json) source = get_entry(d, texture, "source", "images");
    if (!source.json)
        source = get_entry(d, get_extension(d, texture, "KHR_texture_basisu"), "source", "images");
    if (!source.json)
        warn(d->loader, "a texture is left out: it has no image in a supported format");
    image *picture = source.json ? read_image(d, source) : NULL;
    if (picture && how) {
        how->ingredients[0].image = picture;
        picture = mix_images(d->loader, *how);
    }
    if (picture)
        use_image(d->loader, picture, map,
                  read_sampler(d, get_entry(d, texture, "sampler", "samplers").json, kind));
}

static void read_map(document *d, const json_t *owner, const char *key, encoding kind,
                     adj_map *map) {
    read_mixed_map(d, owner, key, kind, NULL, map);
}

/* It is exactly a dielectric whose reflectance is all in its specular colour. */
static void read_specular_glossiness(document *d, const json_t *json, adj_material *m) {
    get_floats(d, json, "diffuseFactor", 4, m->base_colour);
    read_map(d, json, "diffuseTexture", COLOUR, &m->base_colour_map);
    m->ior = not_zero(0);
    m->has_specular = true;
    m->specular = 1;
    if (!get_floats(d, json, "specularFactor", 3, m->specular_colour))
        glm_vec3_one(m->specular_colour);
    read_map(d, json, "specularGlossinessTexture", COLOUR, &m->specular_colour_map);
    float gloss = glm_clamp_zo(get_float(d, json, "glossinessFactor", 1));
    recipe roughness = {GLOSS_AND_METAL, {{.channel = 'm'}}, (uint32_t)(255 * gloss + 0.5f)};
    read_mixed_map(d, json, "specularGlossinessTexture", DATA, &roughness,
                   &m->metallic_roughness_map);
    m->roughness = roughness.ingredients[0].image ? 1 : 1 - gloss;
}

static void read_base(document *d, const json_t *json, adj_material *m) {
    const json_t *pbr = get_object(d, json, "pbrMetallicRoughness");
    const json_t *glossy = get_extension(d, json, "KHR_materials_pbrSpecularGlossiness");
    if (glossy) {
        read_specular_glossiness(d, glossy, m);
    } else {
        get_floats(d, pbr, "baseColorFactor", 4, m->base_colour);
        read_map(d, pbr, "baseColorTexture", COLOUR, &m->base_colour_map);
        m->metallic = get_float(d, pbr, "metallicFactor", 1);
        m->roughness = get_float(d, pbr, "roughnessFactor", 1);
        read_map(d, pbr, "metallicRoughnessTexture", DATA, &m->metallic_roughness_map);
    }
    m->base_colour[0] = not_zero(m->base_colour[0]);
    m->alpha_mode = (adj_alpha_mode)get_choice(d, json, "alphaMode",
                                               (const char *[]){"OPAQUE", "MASK", "BLEND", NULL});
    m->alpha_cutoff = get_float(d, json, "alphaCutoff", 0.5f);
    if (m->alpha_mode == ADJ_ALPHA_MASK && m->alpha_cutoff <= 0) m->alpha_mode = ADJ_ALPHA_OPAQUE;
    m->double_sided = get_flag(d, json, "doubleSided");
    m->unlit = get_extension(d, json, "KHR_materials_unlit") != NULL;
    read_map(d, json, "normalTexture", DATA, &m->normal_map);
    read_map(d, json, "occlusionTexture", DATA, &m->occlusion_map);
    read_map(d, json, "emissiveTexture", COLOUR, &m->emissive_map);
    float emission[FIELD_NUMBERS];
    get_emission(d, json, emission);
    set_animated_field(TO_SCALED_COLOUR, emission, 4, m->emissive);
}

static void read_layers(document *d, const json_t *json, owned_material *m) {
    for (const number_property *p = number_properties; p->key; p++) {
        if (!p->extension) continue;
        const json_t *layer = get_extension(d, json, p->extension);
        float *field = field_of(m, p->offset);
        *field = p->count == 1 ? get_float(d, layer, p->key, p->fallback) : 0;
        if (p->count == 3 && !get_floats(d, layer, p->key, 3, field))
            glm_vec3_fill(field, p->fallback);
        if (p->kind != AS_GIVEN) set_animated_field(p->kind, field, 1, field);
        if (layer && p->offset >= offsetof(owned_material, layers)) m->material.layers = &m->layers;
    }
    for (const map_property *p = map_properties; p->key; p++)
        if (p->extension)
            read_map(d, get_extension(d, json, p->extension), p->key, p->encoding,
                     field_of(m, p->offset));
    m->material.ior = not_zero(m->material.ior);
    m->material.has_specular = get_extension(d, json, "KHR_materials_specular") != NULL;
}

adj_material *read_material(document *d, entry material) {
    adj_material **m = &d->materials[material.json ? material.index : list_length(d, "materials")];
    if (*m) return *m;
    *m = add_material(d->loader, &(adj_material){.base_colour = {1, 1, 1, 1}});
    name_material(d->loader, *m, json_string_value(json_object_get(material.json, "name")));
    read_layers(d, material.json, (owned_material *)*m);
    read_base(d, material.json, *m);
    return *m;
}
