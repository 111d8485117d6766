/* adjugate info: what a file holds. */
#include "base/system.h"
#include "commands.h"
#include "json.h"
#include "progress.h"
#include "view/content.h"

#include <stdlib.h>

static json_t *describe_parts(const adj_model_facts *s) {
    json_t *parts = json_array();
    for (const adj_node_facts *n = s->nodes; n && n < s->nodes + s->node_count; n++)
        if (is_part(n))
            json_array_append_new(parts,
                                  json_pack("{sssIs{soso}}", "name", n->name, "triangles",
                                            (json_int_t)n->triangles, "bounds", "min",
                                            json_row(n->low, 3), "max", json_row(n->high, 3)));
    return parts;
}

/* A built-in scene has no measures. */
static json_t *describe_shape(const adj_model_facts *s, const adj_measures *m) {
    return json_pack("{soso?so?so?}", "parts", describe_parts(s), "area",
                     m ? json_number(m->area) : NULL, "closed", m ? json_boolean(m->closed) : NULL,
                     "volume", m && m->closed ? json_number(m->volume) : NULL);
}

static const char *up_axis_of(const adj_model_facts *s) {
    static const char *const names[] = {"y", "x", "y", "z", "-x", "-y", "-z"};
    return names[s->up_axis];
}

static json_t *describe(const adj_model_facts *s) {
    json_t *animations = json_array(), *cameras = json_array(), *warnings = json_array();
    for (uint32_t i = 0; i < s->animation_count; i++) {
        const adj_animation_facts *a = &s->animations[i];
        json_array_append_new(animations, json_pack("{sssfsi}", "name", a->name, "duration",
                                                    a->duration_s, "channels", (int)a->channels));
    }
    for (uint32_t i = 0; i < s->camera_count; i++)
        json_array_append_new(
            cameras, json_pack("{ssss}", "name", s->cameras[i].name, "type",
                               s->cameras[i].orthographic ? "orthographic" : "perspective"));
    for (uint32_t i = 0; i < s->warning_count; i++)
        json_array_append_new(warnings, json_string(s->warnings[i]));
    json_t *variants = json_array();
    for (uint32_t i = 0; i < s->variant_count; i++)
        json_array_append_new(variants, json_string(s->variants[i]));
    const double *low = s->low, *high = s->high;
    return json_pack(
        "{sssssIsIsIsIs{s[fff]s[fff]}sssisisisisisosososs?sosI}", "name", s->name, "format",
        s->format, "triangles", (json_int_t)s->triangles, "lines", (json_int_t)s->lines, "points",
        (json_int_t)s->points, "vertices", (json_int_t)s->vertices, "bounds", "min", low[0], low[1],
        low[2], "max", high[0], high[1], high[2], "up_axis", up_axis_of(s), "draws",
        (int)s->draw_count, "materials", (int)s->material_count, "images", (int)s->image_count,
        "lights", (int)s->light_count, "scenes", (int)s->scene_count, "animations", animations,
        "cameras", cameras, "warnings", warnings, "unit", s->unit, "variants", variants, "splats",
        (json_int_t)s->splats);
}

static void print_count(const char *label, uint64_t count) {
    if (count) printf("%-13s %s\n", label, group_digits(count).text);
}

static void print_parts(const adj_model_facts *s) {
    enum { MOST_LISTED = 100 };
    uint32_t number = 0;
    for (const adj_node_facts *n = s->nodes; n && n < s->nodes + s->node_count; n++)
        if (is_part(n) && number++ < MOST_LISTED)
            printf("part %-8u %s%s%s triangles\n", number - 1, n->name, *n->name ? ", " : "",
                   group_digits(n->triangles).text);
    if (number > MOST_LISTED)
        printf("%-13s %s more, which --json lists\n", "parts",
               group_digits(number - MOST_LISTED).text);
}

static void print_text(const adj_model *model, const adj_model_facts *s, const adj_measures *m) {
    const double *low = s->low, *high = s->high;
    static const char *const up_names[] = {"Y", "X", "Y", "Z", "-X", "-Y", "-Z"};
    printf("%-13s %s\n%-13s %s, %s up\n", "name", s->name, "format", s->format,
           up_names[s->up_axis]);
    print_count("triangles", s->triangles);
    print_count("lines", s->lines);
    print_count("points", s->points - s->splats);
    print_count("splats", s->splats);
    print_count("vertices", s->vertices);
    printf("%-13s %.8g, %.8g, %.8g to %.8g, %.8g, %.8g\n", "bounds", low[0], low[1], low[2],
           high[0], high[1], high[2]);
    printf("%-13s %.6g x %.6g x %.6g%s%s\n", "size", high[0] - low[0], high[1] - low[1],
           high[2] - low[2], s->unit ? " " : "", s->unit ? s->unit : "");
    if (m && s->triangles) {
        printf("%-13s %s\n%-13s %s\n", "area", with_unit(m->area, s->unit, 2).text, "closed",
               m->closed ? "yes" : "no");
        if (m->closed) printf("%-13s %s\n", "volume", with_unit(m->volume, s->unit, 3).text);
    }
    print_count("draws", s->draw_count);
    print_count("materials", s->material_count);
    print_count("images", s->image_count);
    print_count("lights", s->light_count);
    print_count("scenes", s->scene_count > 1 ? s->scene_count : 0);
    for (uint32_t i = 0; i < s->animation_count; i++)
        printf("animation %-3u %s%s%.4g s\n", i, s->animations[i].name,
               *s->animations[i].name ? ", " : "", s->animations[i].duration_s);
    for (uint32_t i = 0; i < s->camera_count; i++)
        printf("camera %-6u %s%s%s\n", i, s->cameras[i].name, *s->cameras[i].name ? ", " : "",
               s->cameras[i].orthographic ? "orthographic" : "perspective");
    for (uint32_t i = 0; i < s->variant_count; i++) printf("variant %-5u %s\n", i, s->variants[i]);
    print_parts(s);
    for (uint32_t i = 0; adj_model_material_name(model, 1) && adj_model_material_name(model, i);
         i++)
        printf("%-13s %s\n", "material", adj_model_material_name(model, i));
    for (uint32_t i = 0; i < s->warning_count; i++) printf("%-13s %s\n", "warning", s->warnings[i]);
}

int run_info(const common_options *s, bool json) {
    failure f = {0};
    content e;
    progress_bar bar = {.start_s = clock_s()};
    adj_load_desc how = {.on_progress = show_loading,
                         .user = &bar,
                         .threads = s->picture.machine.threads,
                         .facts_only = true,
                         .measurable = true};
    bool opened = open_content(s->model_count ? s->models[0] : NULL, s->load, how, &e, &f);
    clear_bar(&bar);
    if (!opened) return report_failure(&f);
    adj_measures measures, *m = e.model ? &measures : NULL;
    bool measured = !m || adj_model_measure(e.model, m, &f.error) == ADJ_OK;
    json_t *all = measured && json ? describe(e.facts) : NULL;
    if (all) json_object_update_new(all, describe_shape(e.facts, m));
    if (all) print_json(all, false);
    if (measured && !json) print_text(e.model, e.facts, m);
    close_content(&e);
    return measured ? EXIT_SUCCESS : report_failure(&f);
}
