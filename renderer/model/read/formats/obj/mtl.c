#include "mtl.h"

#include "model/read/shared/companions.h"
#include "mtl_source.h"

#include <stdlib.h>

static const char *const key_names[MTL_KEYS] = {
    "Kd", "Ks", "Ke", "Tf Kt", "Ns", "Ni", "d", "Tr", "illum", "Pr", "Pm", "Ps", "Pc", "Pcr", "Ka"};
static const char *const slot_names[MTL_SLOTS] = {"map_Kd",
                                                  "map_Ks",
                                                  "map_Ke map_emissive",
                                                  "map_Ns",
                                                  "map_d map_opacity",
                                                  "map_Pr",
                                                  "map_Pm",
                                                  "map_Ps",
                                                  "map_bump bump",
                                                  "norm map_norm map_normal map_Kn",
                                                  "map_ao",
                                                  "map_refl refl"};

/* A file's name may start with digits, so a number must be a whole word; and before the name, not
 * the last. */
static void take_option_numbers(line *n, bool name_follows, double *out, size_t most) {
    double value;
    for (line ahead = *n; most-- && scan_number(&ahead, &value) && is_blank(*ahead.at) &&
                          (!name_follows || has_more(&ahead));
         *n = ahead)
        *out++ = value;
}

/* Returns what follows them. */
static line read_options(line n, bool name_follows, mtl_map *map) {
    for (line ahead = n;; n = ahead) {
        span option = next_token(&ahead);
        if (token_is(option, "-s"))
            take_option_numbers(&ahead, name_follows, map->scale, 3);
        else if (token_is(option, "-o"))
            take_option_numbers(&ahead, name_follows, map->offset, 3);
        else if (token_is(option, "-bm"))
            take_option_numbers(&ahead, name_follows, &map->bump_scale, 1);
        else if (token_is(option, "-t -mm -boost -texres"))
            take_option_numbers(&ahead, name_follows, (double[3]){0}, 3);
        else if (token_is(option, "-clamp"))
            map->clamps = token_is(next_token(&ahead), "on");
        else if (token_is(option, "-imfchan"))
            map->channel = (char)(next_token(&ahead).data[0] | 0x20);
        else if (token_is(option, "-blendu -blendv -cc -type -colorspace"))
            next_token(&ahead);
        else
            return n;
    }
}

/* Maya writes options after the name, which may itself have spaces and dashes. */
static mtl_map read_map(loader *l, line n) {
    enum { MOST_WORDS = 32 };
    mtl_map map = {.scale = {1, 1, 1}, .bump_scale = 1};
    n = read_options(n, true, &map);
    line ahead = n;
    for (int words = 0; words < MOST_WORDS && next_token(&ahead).size && has_more(&ahead);
         words++) {
        mtl_map with_options = map;
        line rest = read_options(ahead, false, &with_options);
        if (has_more(&rest)) continue;
        map = with_options;
        n.end = ahead.at;
        break;
    }
    char name[PATH_SIZE];
    if (*rest_of_line(n, name, sizeof name)) map.name = borrow_text(l, name, strlen(name));
    return map;
}

/* Only an exporter that gives its version is known to mean its numbers so. */
static double blender_version_of(bytes file) {
    static const char mark[] = "# Blender ";
    const char *rest = file.data + strlen(mark);
    if (strncmp(file.data, mark, strlen(mark)) != 0 || !is_digit(*rest)) return 0;
    return strtod(rest, NULL);
}

static void read_statement(loader *l, mtl_source *m, span keyword, line n) {
    for (mtl_slot slot = 0; slot < MTL_SLOTS; slot++)
        if (token_is(keyword, slot_names[slot])) m->maps[slot] = read_map(l, n);
    double v[3];
    size_t count = scan_numbers(&n, v, 3);
    if (!count) return;
    for (mtl_key key = 0; key < MTL_KEYS; key++) {
        if (!token_is(keyword, key_names[key])) continue;
        m->has[key] = true;
        for (size_t k = 0; k < 3; k++)
            m->values[key][k] = (float)fmin(fmax(v[k < count ? k : 0], 0), 1e6);
    }
}

/* Returns whether the file is there. */
static bool read_file_once(loader *l, mtl_library *library, const char *name) {
    bytes file;
    if (*named(l, &library->files, name)) return true;
    if (!read_companion(l, name, &file, NULL)) return false;
    *named(l, &library->files, name) = library;
    file = as_unwrapped_text(l, file);
    even_out_lines(file);
    size_t length = strlen(name);
    while (length && name[length - 1] != '/' && name[length - 1] != '\\') length--;
    const char *folder = borrow_text(l, name, length);
    span rest = {file.data, file.size};
    mtl_source *m = NULL;
    for (line n = {0}; next_line(&rest, &n);) {
        span keyword = next_token(&n);
        if (token_is(keyword, "newmtl")) {
            char title[256];
            m = allocate_temporary(l, 1, sizeof *m);
            *(mtl_source **)append(l, &library->materials, sizeof(mtl_source *)) = m;
            rest_of_line(n, title, sizeof title);
            *m = (mtl_source){folder, borrow_text(l, title, strlen(title)),
                              .number = (uint32_t)library->materials.count,
                              .blender_version = blender_version_of(file)};
            *named(l, &library->by_name, title) = m;
        } else if (m) {
            read_statement(l, m, keyword, n);
        }
    }
    return true;
}

/* The line may be one name with spaces in it, or several names. */
void read_mtl_files(loader *l, mtl_library *library, line names) {
    char whole[PATH_SIZE], one[PATH_SIZE];
    if (read_file_once(l, library, rest_of_line(names, whole, sizeof whole))) return;
    bool any = false;
    for (span word; (word = next_token(&names)).size && word.size < strlen(whole);)
        any |= read_file_once(
            l, library,
            rest_of_line((line){.at = word.data, .end = word.data + word.size}, one, sizeof one));
    if (!any) warn(l, "the material library %.200s was not found", whole);
}

void read_mtl_of_same_name(loader *l, mtl_library *library) {
    const char *model = file_name_of(l->name);
    char name[PATH_SIZE];
    snprintf(name, sizeof name, "%.*smtl", (int)(strlen(model) - strlen(extension_of(model))),
             model);
    read_file_once(l, library, name);
}

uint32_t find_mtl_material(loader *l, mtl_library *library, line name) {
    char title[256];
    const mtl_source *m = *named(l, &library->by_name, rest_of_line(name, title, sizeof title));
    return m ? m->number : 0;
}

adj_material *make_mtl_material(loader *l, const mtl_library *library, uint32_t index,
                                bool coloured) {
    return index ? convert_mtl(l, ((mtl_source **)library->materials.items)[index - 1], coloured)
                 : add_default_material(l, coloured);
}
