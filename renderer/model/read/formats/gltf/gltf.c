/* glTF 2.0: the GLB container, the JSON, its version and its extensions. */
#include "document.h"
#include "model/read/formats/readers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { GLB_HEADER_BYTES = 12, CHUNK_HEADER_BYTES = 8 };

static const char known_extensions[] =
#ifdef HAVE_DRACO
    "KHR_draco_mesh_compression "
#endif
    "KHR_texture_transform KHR_mesh_quantization KHR_lights_punctual KHR_materials_unlit "
    "KHR_materials_emissive_strength KHR_materials_ior KHR_materials_specular "
    "KHR_materials_clearcoat KHR_materials_sheen KHR_materials_transmission "
    "KHR_materials_pbrSpecularGlossiness EXT_meshopt_compression EXT_mesh_gpu_instancing "
    "KHR_materials_volume KHR_materials_dispersion KHR_materials_iridescence "
    "KHR_materials_anisotropy KHR_materials_diffuse_transmission KHR_materials_variants "
    "KHR_animation_pointer KHR_node_visibility KHR_xmp KHR_xmp_json_ld "
    "EXT_structural_metadata EXT_mesh_features EXT_instance_features "
    "KHR_gaussian_splatting KHR_gaussian_splatting_compression_spz_2 "
    "EXT_texture_webp KHR_texture_basisu KHR_meshopt_compression CESIUM_RTC VRM VRMC_vrm";

static size_t word_at(const char *at) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* Returns a copy of the JSON chunk. */
static bytes open_container(document *d, bytes file) {
    loader *l = d->loader;
    if (file.size < GLB_HEADER_BYTES + CHUNK_HEADER_BYTES)
        refuse(l, "the file is cut off inside its GLB header");
    size_t version = word_at(file.data + 4), length = word_at(file.data + 8);
    if (version != 2) refuse(l, "it is glTF version %zu; only version 2 is read", version);
    if (length > file.size)
        refuse(l, "the file is cut off: it has %zu of the %zu bytes that its header states",
               file.size, length);
    span json = {0};
    for (size_t at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= length;) {
        span chunk = {file.data + at + CHUNK_HEADER_BYTES, word_at(file.data + at)};
        if (chunk.size > length - at - CHUNK_HEADER_BYTES)
            refuse(l, "the GLB chunk at byte %zu runs past the end of the file", at);
        if (!json.data && !memcmp(file.data + at + 4, "JSON", 4)) json = chunk;
        if (!d->binary_chunk.data && !memcmp(file.data + at + 4, "BIN", 4)) d->binary_chunk = chunk;
        at += CHUNK_HEADER_BYTES + chunk.size;
    }
    if (!json.data) refuse(l, "the GLB has no JSON chunk");
    return (bytes){copy_of(allocate_temporary(l, json.size + 1, 1), json.data, json.size),
                   json.size};
}

static void release_json(void *json) { json_decref(json); }

static bool is_surrogate(const char *escape, const char *second_digits) {
    return !strncasecmp(escape, "\\ud", 3) && escape[1] == 'u' && escape[3] &&
           strchr(second_digits, escape[3]) && escape[4] && escape[5];
}

/* JSON's grammar allows half of a surrogate pair, but Jansson does not. */
static void mend_surrogates(bytes text) {
    const char *end = text.data + text.size;
    for (char *c = text.data; c < end && (c = memchr(c, '\\', (size_t)(end - c))); c += 2) {
        if (is_surrogate(c, "89abAB") && is_surrogate(c + 6, "cdefCDEF"))
            c += 6;
        else if (is_surrogate(c, "89abcdefABCDEF"))
            memcpy(c + 2, (char[]){'f', 'f', 'f', 'd'}, 4);
    }
}

static void parse(document *d, bytes text) {
    loader *l = d->loader;
    while (text.size && (unsigned char)text.data[text.size - 1] <= ' ') text.size--;
    if (!is_utf8(text)) {
        bytes converted = convert_to_utf8(text.data, text.size, "CP1252");
        text = converted.data ? converted : convert_to_utf8(text.data, text.size, "ISO-8859-1");
        if (!text.data) refuse(l, "its text is not UTF-8");
        release_later(l, text.data, free);
    }
    mend_surrogates(text);
    json_error_t error;
    errno = 0;
    d->root = json_loadb(text.data, text.size, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
    if (!d->root) {
        refuse_if_out_of_memory(l);
        bool cut = json_error_code(&error) == json_error_premature_end_of_input;
        refuse(l, "%s at line %d, column %d: %s", cut ? "the JSON is cut off" : "invalid JSON",
               error.line, error.column, error.text);
    }
    release_later(l, d->root, release_json);
}

static void check_version(document *d) {
    const json_t *asset = get_object(d, d->root, "asset");
    if (!asset) refuse(d->loader, "asset: is missing, so this JSON is not glTF 2.0");
    const json_t *number = json_object_get(asset, "version");
    double version = json_is_real(number) ? json_real_value(number)
                                          : strtod(get_string(d, asset, "version", "0"), NULL);
    if (version < 2 || version >= 3)
        refuse_at(d, asset, "version", "it is glTF %g; only version 2 is read", version);
    if (strtod(get_string(d, asset, "minVersion", "2"), NULL) > 2)
        refuse_at(d, asset, "minVersion", "it needs a version after glTF 2.0");
}

static void check_extensions(document *d, const char *list, bool required) {
    const json_t *names = get_array(d, d->root, list);
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!name) refuse_at(d, names, NULL, "expected strings");
        d->loader->scene->faces_back |= !strcmp(name, "VRM"); /* version 1 turned round */
        if (is_one_of(name, known_extensions)) continue;
        if (required) refuse_at(d, names, NULL, "the extension %.80s is not supported", name);
        warn(d->loader, "the extension %.80s is not supported, and is ignored", name);
    }
}

void read_gltf(loader *l, bytes file) {
    document *d = allocate_temporary(l, 1, sizeof *d);
    d->loader = l;
    bool binary = !strncmp(file.data, "glTF", 4);
    bytes text = as_unwrapped_text(l, binary ? open_container(d, file) : file);
    if (!binary && text.data[strspn(text.data, " \t\r\n")] != '{')
        refuse(l, "it is not glTF: it starts with neither a GLB header nor JSON");
    parse(d, text);
    check_version(d);
    check_extensions(d, "extensionsRequired", true);
    check_extensions(d, "extensionsUsed", false);

    d->buffers = allocate_temporary(l, list_length(d, "buffers"), sizeof *d->buffers);
    d->views = allocate_temporary(l, list_length(d, "bufferViews"), sizeof *d->views);
    d->accessors = allocate_temporary(l, list_length(d, "accessors"), sizeof *d->accessors);
    d->images = allocate_temporary(l, list_length(d, "images"), sizeof(image *));
    d->materials = allocate_temporary(l, list_length(d, "materials") + 1, sizeof(adj_material *));
    d->meshes = allocate_temporary(l, list_length(d, "meshes"), sizeof *d->meshes);
    d->skins = allocate_in_scene(l, list_length(d, "skins"), sizeof *d->skins);
    d->nodes = allocate_temporary(l, list_length(d, "nodes"), sizeof(node *));
    const json_t *lights = get_array(d, get_extension(d, d->root, "KHR_lights_punctual"), "lights");
    d->lights = allocate_temporary(l, json_array_size(lights), sizeof(owned_light *));
    read_variant_names(d);
    read_nodes(d);
    read_viewpoints(d);
    read_animations(d);
    l->scene->facts.format = "glTF";
}
