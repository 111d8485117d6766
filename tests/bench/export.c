/* Writes a built-in scene as a GLB, for programs that lack it. It knows only what the atrium uses.
 * Usage: export SCENE OUT.glb [sun] */
#include "sources.h"
#include "view/content.h"

#include <jansson.h>
#include <stdlib.h>

typedef struct document {
    json_t *root;
    FILE *binary;
    const char *path;
} document;

static int append(document *d, const char *list, json_t *item) {
    if (!json_object_get(d->root, list)) json_object_set_new(d->root, list, json_array());
    json_array_append_new(json_object_get(d->root, list), item);
    return (int)json_array_size(json_object_get(d->root, list)) - 1;
}

static int add_view(document *d, const void *data, size_t size) {
    long start = ftell(d->binary);
    fwrite(data, 1, size, d->binary);
    fwrite("\0\0", 1, -size % 4, d->binary);
    return append(
        d, "bufferViews",
        json_pack("{sisisi}", "buffer", 0, "byteOffset", (int)start, "byteLength", (int)size));
}

static json_t *add_accessor(document *d, const void *values, size_t count, size_t width) {
    static const char *const types[] = {NULL, "SCALAR", "VEC2", "VEC3"};
    if (!values) return NULL;
    return json_integer(append(
        d, "accessors",
        json_pack("{sisisssi}", "bufferView", add_view(d, values, 4 * count * width), "count",
                  (int)count, "type", types[width], "componentType", width == 1 ? 5125 : 5126)));
}

static char *read_whole(FILE *file, size_t *size) {
    fseek(file, 0, SEEK_END);
    char *bytes = allocate(*size = (size_t)ftell(file), 1);
    rewind(file);
    if (fread(bytes, 1, *size, file) != *size) abort();
    fclose(file);
    return bytes;
}

/* The PNG passes through the output's own path. */
static json_t *add_texture(document *d, const adj_material *m, const adj_map *map) {
    if (!map->texture) return NULL;
    adj_texture_desc t = source_of_map(m, map);
    adj_write_desc how = {d->path, ADJ_FILE_PNG, .alpha = m->alpha_mode && !t.linear};
    if (adj_picture_write(&(adj_picture){t.width, t.height, .pixels = (void *)t.pixels}, &how,
                          NULL) != ADJ_OK)
        abort();
    size_t size;
    char *png = read_whole(fopen(d->path, "rb"), &size);
    int image =
        append(d, "images",
               json_pack("{siss}", "bufferView", add_view(d, png, size), "mimeType", "image/png"));
    free(png);
    return json_pack("{si}", "index", append(d, "textures", json_pack("{si}", "source", image)));
}

static int add_material(document *d, const adj_material *m) {
    json_t *pbr =
        json_pack("{so*so*sfsf}", "baseColorTexture", add_texture(d, m, &m->base_colour_map),
                  "metallicRoughnessTexture", add_texture(d, m, &m->metallic_roughness_map),
                  "metallicFactor", m->metallic, "roughnessFactor", m->roughness);
    return append(d, "materials",
                  json_pack("{soso*sssb}", "pbrMetallicRoughness", pbr, "normalTexture",
                            add_texture(d, m, &m->normal_map), "alphaMode",
                            m->alpha_mode ? "MASK" : "OPAQUE", "doubleSided", m->double_sided));
}

static int add_mesh(document *d, const adj_mesh *mesh, int material) {
    const adj_mesh_desc *g = source_of_mesh(mesh);
    json_t *attributes =
        json_pack("{soso*so*}", "POSITION", add_accessor(d, g->positions, g->vertex_count, 3),
                  "NORMAL", add_accessor(d, g->normals, g->vertex_count, 3), "TEXCOORD_0",
                  add_accessor(d, g->uvs[0], g->vertex_count, 2));
    return append(d, "meshes",
                  json_pack("{s[{soso*si}]}", "primitives", "attributes", attributes, "indices",
                            add_accessor(d, g->indices, g->index_count, 1), "material", material));
}

static void add_draws(document *d, const adj_draw *draws, size_t count) {
    int *materials = allocate(2 * count, sizeof *materials), *meshes = materials + count;
    for (size_t i = 0; i < count; i++) {
        size_t same_material = 0, same_mesh = 0;
        while (draws[same_material].material != draws[i].material) same_material++;
        while (draws[same_mesh].mesh != draws[i].mesh) same_mesh++;
        materials[i] =
            same_material < i ? materials[same_material] : add_material(d, draws[i].material);
        meshes[i] = same_mesh < i ? meshes[same_mesh] : add_mesh(d, draws[i].mesh, materials[i]);
        json_t *matrix = json_array();
        for (size_t k = 0; k < 16; k++)
            json_array_append_new(matrix, json_real(draws[i].transform[k]));
        append(d, "nodes", json_pack("{siso}", "mesh", meshes[i], "matrix", matrix));
    }
    free(materials);
}

static void add_sun(document *d) {
    const char *name = "KHR_lights_punctual";
    json_object_set_new(
        d->root, "extensions",
        json_pack("{s{s[{sssi}]}}", name, "lights", "type", "directional", "intensity", 3));
    append(d, "extensionsUsed", json_string(name));
    append(d, "nodes",
           json_pack("{s[ffff]s{s{si}}}", "rotation", -0.38, -0.42, -0.2, 0.8, "extensions", name,
                     "light", 0));
}

static bool write_glb(document *d) {
    size_t size;
    char *binary = read_whole(d->binary, &size);
    append(d, "buffers", json_pack("{si}", "byteLength", (int)size));
    char *text = json_dumps(d->root, JSON_COMPACT);
    uint32_t length = ((uint32_t)strlen(text) + 3) / 4 * 4;
    FILE *out = fopen(d->path, "wb");
    fwrite((uint32_t[]){0x46546c67, 2, 28 + length + (uint32_t)size, length, 0x4e4f534a}, 4, 5,
           out);
    fprintf(out, "%-*s", (int)length, text);
    fwrite((uint32_t[]){(uint32_t)size, 0x4e4942}, 4, 2, out);
    fwrite(binary, 1, size, out);
    free(binary);
    free(text);
    return fclose(out) == 0;
}

int main(int argc, char **argv) {
    failure f = {0};
    content e;
    bool named = argc > 2 || fail_usage(&f, "expected a scene and a file");
    if (!named || !open_content(NULL, (load_options){.scene = argv[1]},
                                (adj_load_desc){.threads = 2}, &e, &f))
        return report_failure(&f);
    document d = {json_pack("{s{ss}}", "asset", "version", "2.0"), tmpfile(), argv[2]};
    place_set(e.set);
    add_draws(&d, e.set->draws, e.facts->draw_count);
    if (argc > 3) add_sun(&d);
    return write_glb(&d) ? EXIT_SUCCESS : EXIT_FAILURE;
}
