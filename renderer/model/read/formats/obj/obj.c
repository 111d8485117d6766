/* Wavefront OBJ: gives each run of faces its material and its smoothing group. */
#include "model/read/formats/readers.h"
#include "model/read/shared/soup/parts.h"
#include "mtl.h"
#include "objects.h"

#include <stdlib.h>

typedef struct document {
    loader *loader;
    obj_geometry geometry;
    mtl_library library;
} document;

static adj_material *make_material(void *context, uint32_t index) {
    document *d = context;
    return make_mtl_material(d->loader, &d->library, index,
                             d->geometry.soup.values[COLOUR] != NULL);
}

static void read_libraries(document *d) {
    const obj_geometry *g = &d->geometry;
    bool named = false, used = false;
    for (size_t i = 0; i < g->setting_count; i++) {
        line n = g->settings[i].text;
        span keyword = next_token(&n);
        used |= token_is(keyword, "usemtl");
        named |= token_is(keyword, "mtllib");
        if (token_is(keyword, "mtllib")) read_mtl_files(d->loader, &d->library, n);
    }
    if ((named || used) && !d->library.materials.count)
        read_mtl_of_same_name(d->loader, &d->library);
}

static void fill_run(loader *l, const soup *s, uint32_t **values, size_t from, size_t to,
                     uint32_t value) {
    if (!value || from == to) return;
    if (!*values) *values = allocate_temporary(l, s->triangle_count, sizeof **values);
    while (from < to) (*values)[from++] = value;
}

static uint32_t smoothing_group(line n) {
    double group;
    if (!scan_number(&n, &group)) return token_is(next_token(&n), "on");
    return group >= 1 && group < UINT32_MAX ? (uint32_t)group : 0;
}

static void apply_settings(document *d) {
    obj_geometry *g = &d->geometry;
    soup *s = &g->soup;
    size_t done[3] = {0};
    uint32_t material = 0, group = 0;
    for (size_t i = 0; i <= g->setting_count; i++) {
        line n = g->settings[i].text;
        span keyword = i < g->setting_count ? next_token(&n) : (span){"", 0};
        if (token_is(keyword, "o g")) continue;
        const size_t *now = g->settings[i].primitives;
        fill_run(d->loader, s, &s->materials, done[0], now[0], material);
        fill_run(d->loader, s, &s->smoothing_groups, done[0], now[0], g->lacks_normals ? group : 0);
        for (size_t k = ADJ_LINES; k <= ADJ_POINTS; k++)
            add_loose_part(d->loader, s, (adj_topology)k, g->loose[k] + (3 - k) * done[k],
                           (3 - k) * (now[k] - done[k]), material);
        memcpy(done, now, sizeof done);
        if (token_is(keyword, "s")) group = smoothing_group(n);
        if (token_is(keyword, "usemtl")) material = find_mtl_material(d->loader, &d->library, n);
    }
    if (done[0] + done[1] + done[2] == 0)
        add_loose_part(d->loader, s, ADJ_POINTS, NULL, s->value_counts[POSITION], material);
}

/* Some writers fill them in with zeros. */
static bool has_real_normals(const soup *s) {
    size_t real = 0, tried = 0;
    for (size_t i = 0; i < s->value_counts[NORMAL];
         i += 1 + s->value_counts[NORMAL] / 1000, tried++)
        real += glm_vec3_norm2(((vec3 *)s->values[NORMAL])[i]) > 0;
    return real > tried / 2;
}

/* ZBrush gives each vertex a mask, red, green and blue, in hexadecimal, in comments. */
static void read_polypaint(loader *l, const char *text, soup *s) {
    static const char mark[] = "\n#MRGB ", digits[] = "0123456789abcdefABCDEF";
    if (s->values[COLOUR] || !strstr(text, mark)) return;
    size_t count = s->value_counts[POSITION], done = 0;
    allocate_values(l, s, COLOUR, count);
    uint8_t *colours = s->values[COLOUR];
    if (count) memset(colours, 255, 4 * count);
    while ((text = strstr(text, mark))) {
        text += strlen(mark);
        for (size_t left = strspn(text, digits) / 8; left && done < count;
             left--, done++, text += 8)
            for (size_t k = 0; k < 3; k++)
                colours[4 * done + k] =
                    (uint8_t)strtoul((char[]){text[2 + 2 * k], text[3 + 2 * k], 0}, NULL, 16);
    }
}

void read_obj(loader *l, bytes file) {
    file = as_unwrapped_text(l, file);
    document d = {l, .geometry.soup = {.make_material = make_material, .context = &d}};
    soup *s = &d.geometry.soup;
    node *faces = add_node(l, NULL);
    read_statements(l, file, &d.geometry);
    if (d.geometry.has_curves) warn(l, "its free-form curves and surfaces are left out");
    if (!has_real_normals(s)) {
        s->values[NORMAL] = s->corners[NORMAL] = NULL;
        s->value_counts[NORMAL] = 0;
        d.geometry.lacks_normals = true;
    }
    read_polypaint(l, file.data, s);
    read_libraries(&d);
    s->material_count = (uint32_t)d.library.materials.count;
    name_objects(l, &d.geometry, faces);
    apply_settings(&d);
    arena_drop(&l->temporary, file.data);
    add_soup(l, s, faces);
    l->scene->facts.format = "OBJ";
}
