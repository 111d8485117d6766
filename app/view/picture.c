#include "picture.h"

#include "base/system.h"
#include "overlay/draw.h"
#include "overlay/table.h"

#include <stdlib.h>

enum { LESSON_BACKGROUND = 0x232830, ITERATIONS_PER_REPORT = 8 };

moment moment_of_frame(const timeline *t, int64_t frame) {
    return (moment){.time_s = t->start_s + (double)frame / t->fps,
                    .orbit_deg = (double)frame * t->orbit_deg};
}

bool restart_composer(picture *p, failure *f) {
    adj_stage *composer;
    if (adj_stage_create(&p->options.machine, &composer, &f->error) != ADJ_OK) return false;
    adj_stage_destroy(p->composer);
    p->composer = composer;
    return true;
}

int surroundings_named(const char *name) {
    for (int kind = 0; surroundings_names[kind]; kind++)
        if (!strcmp(name, surroundings_names[kind])) return kind;
    return SURROUNDINGS_FROM_FILE;
}

bool picture_choose(picture *p, const picture_options *options, failure *f) {
    const char *name = options->environment;
    int surroundings = name ? surroundings_named(name) : UNSET;
    adj_environment *loaded = NULL;
    if (surroundings == SURROUNDINGS_FROM_FILE && strcmp(name, p->file_path) != 0 &&
        adj_environment_load(name, p->options.machine.threads, &loaded, &f->error) != ADJ_OK)
        return false;
    if (loaded) {
        adj_environment_destroy(p->from_file);
        p->from_file = loaded;
        snprintf(p->file_path, sizeof p->file_path, "%s", name);
    }
    adj_renderer_desc machine = p->options.machine;
    p->options = *options;
    p->options.machine = machine;
    p->surroundings = surroundings;
    set_text_percent(p->typeface, options->debug.text_percent);
    return true;
}

bool picture_start(picture *p, const picture_options *options, failure *f) {
    *p = (picture){*options, .typeface = typeface_create()};
    return open_source(&p->code.sources[RASTERIZER_SOURCE], RASTERIZER_SOURCE, options->rasterizer,
                       f) &&
           open_source(&p->code.sources[SHADER_SOURCE], SHADER_SOURCE, options->shader, f) &&
           picture_choose(p, options, f) && restart_composer(p, f);
}

void picture_stop(picture *p) {
    for (source_kind kind = 0; kind < SOURCE_KINDS; kind++) close_source(&p->code.sources[kind]);
    end_report(&p->report);
    release_probe_balls(&p->balls);
    free(p->overrides);
    free_span_log(&p->spans);
    typeface_destroy(p->typeface);
    close_content(&p->content);
    adj_stage_destroy(p->composer);
    adj_environment_destroy(p->from_file);
}

bool picture_show(picture *p, content e, failure *f) {
    close_content(&p->content);
    p->content = e;
    p->adapted = (adaptation){0};
    p->lighting = (adj_lighting){0};
    double start_s = clock_s();
    bool suits =
        compose_scene(p, (moment){0}, &(adj_frame){.target = {.width = 1, .height = 1}}, f);
    p->setup_ms = 1000 * (clock_s() - start_s);
    return suits;
}

bool picture_load(picture *p, const char *path, load_options options, adj_load_desc how,
                  failure *f) {
    close_content(&p->content); /* first, so that two models are never in memory together */
    content e;
    how.threads = p->options.machine.threads;
    bool opened = open_content(path, options, how, &e, f);
    if (how.on_progress) how.on_progress(how.user, 1);
    if (!opened) return false;
    tell_warnings(&e, path);
    if (!picture_show(p, e, f)) return false;
    if (lod_wanted(p) <= 0) return true;
    bool built = build_levels(&p->content,
                              &(adj_work_desc){how.threads, how.on_progress, .user = how.user}, f);
    if (how.on_progress) how.on_progress(how.user, 1);
    return built;
}

double lod_wanted(const picture *p) {
    if (p->options.view.look.lod_pixels != 0) return p->options.view.look.lod_pixels;
    if (p->content.builtin && p->content.builtin->lod_pixels > 0)
        return p->content.builtin->lod_pixels;
    return shows(p->options.debug.overlays, OVERLAY_LOD) ? 1 : 0;
}

caption describe_unshadowed_lamps(const picture *p) {
    uint32_t count = p->report.stats.unshadowed_lamps;
    if (!count) return NO_CAPTION;
    return described("only %d lamps can cast shadows, so %u more in view %s through walls",
                     ADJ_MAX_SHADOWED_LAMPS, count, count == 1 ? "shines" : "shine");
}

bool check_not_input(const picture *p, const char *path, failure *f) {
    bool input = adj_model_was_read_from(p->content.model, path) ||
                 (p->from_file && is_same_file(path, p->file_path));
    for (const source *s = p->code.sources; s < p->code.sources + SOURCE_KINDS; s++)
        input |= s->path && is_same_file(path, s->path);
    return !input ||
           fail_usage(f, "%s: the output is one of the input files, and would overwrite it", path);
}

bool allocate_target(const int size[2], adj_target *target, failure *f) {
    *target = (adj_target){.width = (uint32_t)size[0], .height = (uint32_t)size[1]};
    target->pixels = allocate_pixels(4 * (size_t)target->width * target->height);
    return target->pixels || fail(f, "out of memory for a %dx%d image", size[0], size[1]);
}

static void choose_look(const picture *p, adj_look *look) {
    const debug_options *o = &p->options.debug;
    /* Shortcuts are shown on the picture as it is, since its floor and backdrop have their own. */
    bool shows_pipeline = !o->shown_pass && (o->overlays & overlays_of(PIPELINE_OVERLAYS) &
                                                 ~(1U << OVERLAY_SHORTCUTS) ||
                                             o->step != UNSET);
    /* The floor is invisible, so an overlay that showed its triangles would only confuse. */
    if ((shows_pipeline || p->options.rasterizer) && look->floor == ADJ_DEFAULT)
        look->floor = ADJ_OFF;
    if (!look->samples &&
        (shows(o->overlays, OVERLAY_OVERDRAW) || o->step != UNSET || p->options.rasterizer))
        look->samples = 1;
    if ((shows_pipeline || is_lesson(&p->content)) && !look->plain &&
        look->background == ADJ_BACKGROUND_DEFAULT) {
        look->background = ADJ_BACKGROUND_COLOUR;
        look->background_rgb = LESSON_BACKGROUND;
    }
    if (shows(o->overlays, OVERLAY_PROBES) && look->bounce == ADJ_DEFAULT) look->bounce = ADJ_ON;
    if (p->content.builtin) look->surroundings = p->content.builtin->surroundings;
    if (p->surroundings == SURROUNDINGS_FROM_FILE)
        look->environment = p->from_file;
    else if (p->surroundings != UNSET)
        look->surroundings = (adj_surroundings)p->surroundings;
}

bool shows_pixels(const picture *p) {
    const debug_options *o = &p->options.debug;
    bool only_adds_draws = !(o->overlays & ~overlays_of(SCENE_OVERLAY | TIMING_OVERLAY)) &&
                           o->inspect[0] == UNSET && !o->what_if;
    return (needs_plain_frame(o) && !only_adds_draws) || o->zoom[0] != UNSET || o->shown_pass ||
           p->options.rasterizer;
}

uint32_t iterations_wanted(const picture *p) {
    return needs_plain_frame(&p->options.debug) || p->options.rasterizer || p->options.shader
               ? 0
               : p->options.view.look.refine;
}

void adapt_look(const adaptation *a, adj_look *look) {
    if (a->has_bounce && look->bounce == ADJ_DEFAULT) look->bounce = ADJ_ON;
    if (!a->has_exposure || look->has_exposure) return;
    look->has_exposure = true;
    look->exposure_stops = a->stops;
}

static bool describe_view(picture *p, moment when, adj_target target, adj_view *view, failure *f) {
    *view = p->options.view;
    if (when.shot) view->shot = *when.shot;
    view->time_s = when.time_s;
    view->shot.orbit_deg = when.orbit_deg;
    view->hurries_probes = when.hurries_probes;
    view->probe_fade = when.probe_fade;
    adj_look *look = &view->look;
    look->refine = when.hurried ? 0 : iterations_wanted(p);
    look->lod_pixels = lod_wanted(p) != 0 ? lod_wanted(p) : when.lod_pixels;
    if (look->scale == 0) look->scale = when.scale;
    if (shows_pixels(p)) look->scale = 0;
    adapt_look(&p->adapted, look);
    if (when.omits_edges) look->edges = ADJ_OFF;
    if (when.omits_caps) look->caps = ADJ_OFF;
    if (when.bare) look->edges = look->grid = look->floor = look->bounce = ADJ_OFF;
    if (when.bare) look->auto_exposure = false;
    choose_look(p, look);
    if (!animate_content(&p->content, target, p->options.has_corners ? p->options.corners : NULL,
                         view, f))
        return false;
    free(p->overrides);
    p->settled.override_count = p->settled.material_override_count = 0;
    return override_parts(&p->options.parts, view, &p->overrides, f);
}

bool light_scene(picture *p, moment when, const adj_work_desc *work, failure *f) {
    adj_view view;
    if (!describe_view(p, when, (adj_target){.width = 1, .height = 1}, &view, f)) return true;
    p->settled.overrides = view.overrides;
    p->settled.override_count = view.override_count;
    p->settled.material_overrides = view.material_overrides;
    p->settled.material_override_count = view.material_override_count;
    view.should_cancel = NULL;
    adj_error cause;
    adj_status status = adj_stage_light(p->composer, &view, work, &p->lighting, &cause);
    return status != ADJ_ERROR_MEMORY ||
           fail(f, "%s: its light cannot be found: %s", p->content.facts->name, cause.text);
}

bool fill_first_probes(picture *p, const timeline *t, const adj_work_desc *work, failure *f) {
    adj_look look = p->options.view.look;
    choose_look(p, &look);
    if (look.bounce == ADJ_OFF || (look.bounce == ADJ_DEFAULT && !iterations_wanted(p)))
        return true;
    double start_s = clock_s();
    bool is_lit = light_scene(p, moment_of_frame(t, t->first_frame), work, f);
    if (work) work->on_progress(work->user, 1);
    p->content.probes_ms = 1000 * (clock_s() - start_s);
    return is_lit;
}

caption describe_dark_room(const picture *p) {
    return described("no light reaches this room, which has no opening and no lamp, so it is %s",
                     p->settled.look.bounce == ADJ_ON ? "black" : "lit as if it had no roof");
}

bool compose_scene(picture *p, moment when, adj_frame *frame, failure *f) {
    adj_view view;
    if (!describe_view(p, when, frame->target, &view, f)) return false;
    adj_error cause;
    adj_status status = adj_stage_compose(p->composer, &view, frame, &p->settled, &cause);
    if (status == ADJ_ERROR_ARGUMENT)
        return blame_option(f, adj_stage_wrong_field(p->composer), "--%s", cause.text);
    if (when.omits_edges && p->options.view.look.edges)
        p->settled.look.edges = p->options.view.look.edges;
    if (when.omits_caps && p->options.view.look.caps)
        p->settled.look.caps = p->options.view.look.caps;
    return status == ADJ_OK || fail(f, "%s", cause.text);
}

static bool render(picture *p, const adj_frame *wanted, failure *f) {
    adj_error cause;
    adj_frame frame = *wanted;
    frame.error = &cause;
    return adj_render(adj_stage_renderer(p->composer), &frame) == ADJ_OK ||
           fail(f, "%s: cannot be drawn: %s", p->content.facts->name, cause.text);
}

static bool render_and_report(picture *p, adj_frame frame, failure *f) {
    adj_refinement *r = &frame.refinement;
    uint32_t total = r->passes;
    if (!total || !p->on_iterations || frame.debug->on_span) return render(p, &frame, f);
    for (; r->passes_before < total; r->passes_before += r->passes) {
        r->passes = total - r->passes_before < ITERATIONS_PER_REPORT ? total - r->passes_before
                                                                     : ITERATIONS_PER_REPORT;
        if (!render(p, &frame, f)) return false;
        p->on_iterations(p->iterations_user, r->passes);
    }
    return true;
}

bool refine_scene(picture *p, moment when, adj_target target, uint32_t before, failure *f) {
    adj_frame frame = {.target = target};
    if (!compose_scene(p, when, &frame, f)) return false;
    frame.debug = &(adj_debug){.shown_pass = p->report.debug.shown_pass};
    frame.refinement.passes = 1;
    frame.refinement.passes_before = before;
    return render(p, &frame, f);
}

/* A small picture first, to learn what range of distances the depth overlay must span. */
static bool find_depth_range(picture *p, moment when, adj_target full, float range[2], failure *f) {
    adj_view bare = p->settled;
    bare.look.edges = ADJ_OFF;
    if (when.omits_caps) bare.look.caps = ADJ_OFF;
    adj_picture small = {.width = full.width / 8 + 8, .height = full.height / 8 + 8};
    size_t count = (size_t)small.width * small.height;
    small.depth = malloc(count * sizeof *small.depth);
    bool found = small.depth ? adj_stage_render(p->composer, &bare, &small, &f->error) == ADJ_OK
                             : fail(f, "out of memory");
    float nearest = INFINITY, farthest = 0;
    if (found && small.depth) {
        for (size_t i = 0; i < count; i++) {
            nearest = fminf(nearest, small.depth[i]);
            if (small.depth[i] < INFINITY) farthest = fmaxf(farthest, small.depth[i]);
        }
    }
    range[0] = farthest > 0 ? nearest : 1;
    range[1] = fmaxf(farthest, 1.001f * range[0]);
    free(small.depth);
    return found;
}

void find_shown_box(const picture *p, double low[3], double high[3]) {
    const adj_model_facts *facts = p->content.facts;
    const adj_view *view = &p->settled;
    bool hides_materials = false, is_first = true;
    for (uint32_t i = 0; i < view->material_override_count; i++)
        hides_materials |= !is_material_shown(view, i);
    memcpy(low, hides_materials ? view->low : facts->low, sizeof facts->low);
    memcpy(high, hides_materials ? view->high : facts->high, sizeof facts->high);
    if (hides_materials || !(p->options.parts.hidden.count + p->options.parts.only.count)) return;
    for (uint32_t i = 0; i < facts->node_count; i++) {
        const adj_node_facts *n = &facts->nodes[i];
        if (!is_part(n) || !is_node_shown(view, i)) continue;
        for (int k = 0; k < 3; k++) {
            low[k] = is_first ? n->low[k] : fmin(low[k], n->low[k]);
            high[k] = is_first ? n->high[k] : fmax(high[k], n->high[k]);
        }
        is_first = false;
    }
}

bool draw_scene(picture *p, moment when, adj_target target, failure *f) {
    const debug_options *wanted = &p->options.debug;
    debug_report *s = &p->report;
    double start_s = clock_s();
    adj_frame frame = {.target = target};
    float range[2] = {0};
    if (shows(wanted->overlays, OVERLAY_DEPTH) &&
        !(compose_scene(p, when, &frame, f) && find_depth_range(p, when, target, range, f)))
        return false;
    if (!compose_scene(p, when, &frame, f)) return false;
    bool traced = p->keeps_spans || shows(wanted->overlays, OVERLAY_TIMELINE);
    if (!p->keeps_spans) clear_span_log(&p->spans);
    p->spans.offset_ms = p->keeps_spans ? 1000 * clock_s() : 0;
    debug_options shown = *wanted;
    if (shown.shown_pass) shown.overlays &= overlays_of(TIMING_OVERLAY);
    if (shows(shown.overlays, OVERLAY_PROBES) && !add_probe_balls(&p->balls, &frame))
        return fail(f, "out of memory for the overlays");
    if (!begin_report(s, &shown, stack_overlays(shown.overlays), traced ? &p->spans : NULL, &frame))
        return fail(f, "out of memory for the overlays");
    s->times = &p->history;
    p->history.scale = frame.scale;
    s->shot = p->settled.shot;
    s->composer = p->composer;
    s->facts = p->content.facts;
    if (shows(shown.overlays, OVERLAY_DIMENSIONS)) find_shown_box(p, s->low, s->high);
    adj_stage_to_model(p->composer, s->to_model);
    s->probes = adj_probes_describe(frame.probes);
    s->nearest = range[0];
    s->farthest = range[1];
    if (!render_and_report(p, frame, f)) return false;
    own_frame again = {
        &frame, p->options.machine, when.time_s, {p->options.rasterizer, p->options.shader}};
    if (!wanted->shown_pass && !draw_with_own_code(&p->code, again, s)) return fail(f, "%s", "");
    p->frame_ms = 1000 * (clock_s() - start_s);
    record_frame(&p->history, p->frame_ms);
    s->stats.serial_ms = p->frame_ms - s->stats.pose_ms - s->stats.shadow_ms - s->stats.bin_ms -
                         s->stats.raster_ms - s->stats.shade_ms - s->stats.resolve_ms;
    finish_report(s);

    canvas c = canvas_on(target, NULL);
    s->node = adj_stage_source_of(p->composer, s->inspection.id).node;
    s->inspected_colour = ink_at(&c, s->wanted.inspect[0], s->wanted.inspect[1]);
    if (wanted->inspected_triangle[0] != UNSET && s->debug.inspection &&
        s->inspection.id.draw == ADJ_NONE)
        return blame_option(
            f, "inspect-triangle", "--inspect-triangle: %s has no triangle %d in draw %d",
            p->content.facts->name, wanted->inspected_triangle[1], wanted->inspected_triangle[0]);
    if (wanted->step == UNSET || wanted->shown_pass || !has_triangle(s)) return true;
    frame.stats = NULL;
    s->debug.on_span = NULL;
    if (!report_picked_triangle(s)) return fail(f, "out of memory for the step-through");
    return render(p, &frame, f);
}

canvas draw_overlays(picture *p, adj_target target, bool with_timings) {
    canvas c = canvas_on(target, p->typeface);
    p->panels = p->reserved;
    c.taken = &p->panels;
    draw_report(&c, &p->report, is_on(p->options.debug.legends, !p->options.view.look.plain));
    if (with_timings) draw_timings(&c, &p->report);
    return c;
}
