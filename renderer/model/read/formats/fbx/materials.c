#include "materials.h"

#include "model/read/shared/companions.h"
#include "model/read/shared/loose_material.h"
#include "model/read/shared/text/scan.h"

/* A program's own property is named like "3dsMax|main|baseColor", and is known by its last part.
 * These are those of 3ds Max's Physical, PBR and glTF materials, and of Maya's Stingray and
 * Standard Surface. */
static bool is_own_property(span name, const char *words) {
    size_t start = name.size;
    while (start && name.data[start - 1] != '|') start--;
    return start && token_is((span){name.data + start, name.size - start}, words);
}

/* Leaves `out` alone if there is none. */
static bool read_own(const fbx_object *material, const char *words, size_t count, float *out) {
    const fbx_record *all = child_named(material->record, "Properties70");
    for (const fbx_record *p = all ? all->first_child : NULL; p; p = p->next) {
        if (!is_own_property(value_at(p, 0).data, words) ||
            p->value_count < FIRST_PROPERTY_VALUE + count)
            continue;
        for (size_t k = 0; k < count; k++)
            out[k] = fmaxf(as_float(p->values[FIRST_PROPERTY_VALUE + k].number), 0);
        return true;
    }
    return false;
}

static const char *file_of(loader *l, const fbx_object *o) {
    span name = string_in(o->record, "RelativeFilename");
    if (!name.size) name = string_in(o->record, "FileName");
    if (!name.size) name = string_in(o->record, "Filename");
    return borrow_text(l, name.data, name.size);
}

/* As text, it is base64 in one string or several. */
static span content_of(const fbx_file *f, const fbx_object *video) {
    const fbx_record *content = child_named(video->record, "Content");
    if (!f->is_text || !content) return value_at(content, 0).data;
    size_t room = 0, size = 0;
    for (size_t i = 0; i < content->value_count; i++) room += content->values[i].data.size;
    char *joined = allocate_temporary(f->loader, room + 1, 1);
    for (size_t i = 0; i < content->value_count; i++) {
        span part = content->values[i].data;
        if (!decode_base64(copy_of(joined + size, part.data, part.size), &part.size))
            return (span){"", 0};
        size += part.size;
    }
    return (span){joined, size};
}

/* Of several videos with one name, only one has the content. */
void index_embedded_images(fbx_file *f) {
    for (size_t i = 0; i < f->objects.count; i++) {
        fbx_object *video = ((fbx_object **)f->objects.items)[i];
        span content = is_a(video, "Video", NULL) ? content_of(f, video) : (span){0};
        if (!content.size) continue;
        const char *name = file_of(f->loader, video);
        image *picture = video->made = add_image(f->loader, *name ? name : video->name);
        picture->encoded = content;
        *named(f->loader, &f->embedded_images, name) = picture;
    }
}

/* Of layers of textures, the lowest; and of 3ds Max's maps that only adjust another, that other. */
static const fbx_object *plain_texture(fbx_file *f, const fbx_object *o) {
    for (int depth = 0; o && depth < 8; depth++) {
        size_t place = 0;
        const fbx_object *inner = next_linked(o, &place, "Texture", NULL);
        if (!inner || string_in(o->record, "RelativeFilename").size) break;
        if (is_a(o, "LayeredTexture", NULL) && next_linked(o, &place, "Texture", NULL))
            warn(f->loader, "of each stack of layered textures, only the lowest is shown");
        o = inner;
    }
    return is_a(o, "Texture", NULL) ? o : NULL;
}

/* By a program's own property, or else by a standard one. */
static const fbx_object *find_map(fbx_file *f, const fbx_object *material, const char *own,
                                  const char *standard) {
    if (material) {
        for (int is_standard = 0; is_standard < 2; is_standard++) {
            for (size_t i = 0; i < material->links.count; i++) {
                const fbx_link *link = (const fbx_link *)material->links.items + i;
                bool matches = is_standard
                                   ? link->property.size && token_is(link->property, standard)
                                   : is_own_property(link->property, own);
                const fbx_object *texture = matches ? plain_texture(f, link->object) : NULL;
                if (texture) return texture;
            }
        }
    }
    return NULL;
}

const fbx_object *colour_texture_of(fbx_file *f, const fbx_object *material) {
    return find_map(f, material, "base_color_map baseColorMap TEX_color_map baseColor",
                    "DiffuseColor Diffuse");
}

/* Like a model, it is scaled about one pivot, turned about another, and then moved. */
static void place_texture(const fbx_object *texture, loose_map *map) {
    double scale[3], angles[3], offset[3], scaling_pivot[3], rotation_pivot[3], arm[2];
    vector_of(texture, "Scaling", 1, scale);
    vector_of(texture, "Rotation", 0, angles);
    vector_of(texture, "Translation", 0, offset);
    vector_of(texture, "TextureScalingPivot", 0, scaling_pivot);
    vector_of(texture, "TextureRotationPivot", 0, rotation_pivot);
    double turns = fmod(angles[2], 360) / 360, c = turns != 0 ? cosine(turns) : 1,
           s = turns != 0 ? adj_sine(turns) : 0;
    for (int k = 0; k < 2; k++) arm[k] = (1 - scale[k]) * scaling_pivot[k] - rotation_pivot[k];
    offset[0] += rotation_pivot[0] + c * arm[0] - s * arm[1];
    offset[1] += rotation_pivot[1] + s * arm[0] + c * arm[1];
    place_map(map, scale, turns, offset);
    if (number_of(texture, "UVSwap", 0) != 0) swap_coordinates(map);
}

static loose_map map_of(fbx_file *f, const fbx_object *texture) {
    loose_map map = {.is_moved = false};
    if (!texture) return map;
    const fbx_object *video = first_linked(texture, "Video", NULL);
    const char *name = file_of(f->loader, texture);
    if (!*name && video) name = file_of(f->loader, video);
    map.picture.image = video && video->made ? video->made
                        : *name              ? find_named(&f->embedded_images, name)
                                             : NULL;
    if (!map.picture.image && *name) map.picture.image = find_texture(f->loader, name);
    if (!map.picture.image && !*name)
        warn(f->loader, "a texture is left out: %.200s names no file", texture->name);
    place_texture(texture, &map);
    map.wrap_u = number_of(texture, "WrapModeU", 0) == 1 ? ADJ_WRAP_CLAMP : ADJ_WRAP_REPEAT;
    map.wrap_v = number_of(texture, "WrapModeV", 0) == 1 ? ADJ_WRAP_CLAMP : ADJ_WRAP_REPEAT;
    return map;
}

/* Blender writes a roughness r as a shininess of 100 (1 - r)^2, and its metalness as the
 * reflection. */
static void read_phong(const fbx_file *f, const fbx_object *m, loose_material *out) {
    double colour[3], glow[3], clear[3],
        shininess = number_of(m, "ShininessExponent", number_of(m, "Shininess", 0));
    vector_of(m, property_of(m, "DiffuseColor") ? "DiffuseColor" : "Diffuse", 0.8, colour);
    vector_of(m, "EmissiveColor", 0, glow);
    vector_of(m, "TransparentColor", 0, clear);
    for (int k = 0; k < 3; k++) {
        out->colour[k] = fmaxf(as_float(colour[k] * number_of(m, "DiffuseFactor", 1)), 0);
        out->emission[k] = fmaxf(as_float(glow[k] * number_of(m, "EmissiveFactor", 1)), 0);
    }
    out->opacity = as_float(number_of(m, "Opacity",
                                      1 - number_of(m, "TransparencyFactor", 0) *
                                              (clear[0] + clear[1] + clear[2]) / 3));
    out->roughness = f->is_by_blender ? 1 - sqrtf(glm_clamp_zo(as_float(shininess) / 100))
                                      : roughness_of_shininess(as_float(shininess));
    out->metalness =
        f->is_by_blender ? glm_clamp_zo(as_float(number_of(m, "ReflectionFactor", 0))) : 0;
}

static void read_physical(const fbx_object *m, loose_material *out) {
    enum { GLTF_OPAQUE = 1, USES_GLOSS = 1 };
    float glow = 1, clarity = 0, alpha_mode = 0, inverts = 0, gloss_mode = 0;
    if (!read_own(m, "base_color baseColor", 3, out->colour)) return;
    read_own(m, "metalness metallic", 1, &out->metalness);
    read_own(m, "roughness specularRoughness", 1, &out->roughness);
    read_own(m, "roughness_inv", 1, &inverts);
    read_own(m, "useGlossiness", 1, &gloss_mode);
    out->has_gloss_map = inverts != 0 || gloss_mode == USES_GLOSS;
    if (read_own(m, "glossiness", 1, &out->roughness)) out->has_gloss_map = true;
    out->roughness = glm_clamp_zo(out->has_gloss_map ? 1 - out->roughness : out->roughness);
    out->metalness = glm_clamp_zo(out->metalness);
    read_own(m, "emission emissive_intensity", 1, &glow);
    if (read_own(m, "emit_color emissionColor emissive", 3, out->emission))
        glm_vec3_scale(out->emission, glow, out->emission);
    if (read_own(m, "transparency transmission", 1, &clarity))
        out->opacity = fmaxf(1 - clarity, 0.15f);
    if (read_own(m, "alphaMode", 1, &alpha_mode)) out->opacity = 1;
    if (alpha_mode > GLTF_OPAQUE) read_own(m, "Alpha", 1, &out->opacity);
}

static void read_maps(fbx_file *f, const fbx_object *m, loose_material *out) {
    float alpha_mode = 0;
    bool blender = f->is_by_blender;
    out->colour_map = map_of(f, colour_texture_of(f, m));
    out->opacity_map = map_of(f, find_map(f, m, "opacity_map cutout_map AlphaMap opacity",
                                          "TransparentColor TransparencyFactor"));
    if (read_own(m, "alphaMode", 1, &alpha_mode) && !out->opacity_map.picture.image)
        out->opacity_map = out->colour_map;
    if (alpha_mode == 1) out->opacity_map.picture.image = NULL;
    if (out->opacity_map.picture.image && alpha_mode == 0) out->opacity = 1;
    out->roughness_map = map_of(
        f, find_map(f, m,
                    "roughness_map roughnessMap glossiness_map TEX_roughness_map specularRoughness",
                    blender ? "ShininessExponent" : ""));
    out->metalness_map =
        map_of(f, find_map(f, m, "metalness_map metalnessMap TEX_metallic_map metalness",
                           blender ? "ReflectionFactor" : ""));
    const fbx_object *normals =
        find_map(f, m, "norm_map bump_map normalMap TEX_normal_map normalCamera", "NormalMap");
    out->bump_map = map_of(f, normals ? normals : find_map(f, m, "", "Bump"));
    out->occlusion_map = map_of(f, find_map(f, m, "ao_map ambientOcclusionMap TEX_ao_map", ""));
    out->emission_map =
        map_of(f, find_map(f, m, "emit_color_map emissionMap TEX_emissive_map emissionColor",
                           "EmissiveColor"));
}

adj_material *convert_fbx_material(fbx_file *f, fbx_object *material, bool has_vertex_colours) {
    if (!material) return add_default_material(f->loader, has_vertex_colours);
    if (material->made) {
        f->loader->scene->facts.material_count--; /* each mesh has a copy, but the file has one */
    } else {
        loose_material *m = material->made = allocate_temporary(f->loader, 1, sizeof *m);
        m->bump_scale = 1;
        read_phong(f, material, m);
        read_physical(material, m);
        read_maps(f, material, m);
    }
    loose_material m = *(const loose_material *)material->made;
    m.has_vertex_colours = has_vertex_colours;
    return name_material(f->loader, add_loose_material(f->loader, &m), material->name);
}
