#include "own_code.h"

#include "found_pixels.h"

#include <stdlib.h>
#include <string.h>

typedef void shader_function(const lesson_scene *scene, const adj_fragments *f);

/* What the copy of the process leaves for the program. Its arrays follow it. */
typedef struct results {
    call_counts calls, shader_calls;
    adj_error problems[SOURCE_KINDS];
    comparison compared;
} results;

typedef struct job {
    own_code *code;
    own_frame wanted;
    const debug_report *report;
    size_t pixel_count;
    results *results;
    adj_target target;
    uint8_t *counts, *differences;
    adj_id *owners;

    /* From here on, only in the copy. */
    adj_renderer *renderer;
    found_pixels found;
    shader_function *shade;
    uint8_t *counting;
} job;

typedef struct shaded_draw {
    adj_material material;
    lesson_scene scene;
    job *job;
} shaded_draw;

const failure *problem_of(const own_code *code) {
    for (const source *s = code->sources; s < code->sources + SOURCE_KINDS; s++)
        if (*s->problem.error.text) return &s->problem;
    return NULL;
}

/* ---- In the copy ---- */

static void require(const job *j, bool is_true, const char *cause) {
    if (is_true) return;
    adj_error *problem =
        &j->results
             ->problems[j->wanted.uses[RASTERIZER_SOURCE] ? RASTERIZER_SOURCE : SHADER_SOURCE];
    snprintf(problem->text, sizeof problem->text, "it cannot be run: %.200s", cause);
    end_guarded_work();
}

static void *allocate(const job *j, size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    require(j, memory, "out of memory");
    return memory;
}

static void render(const job *j, adj_renderer *renderer, adj_frame frame) {
    adj_error cause;
    frame.error = &cause;
    frame.should_cancel = NULL;
    require(j, adj_render(renderer, &frame) == ADJ_OK, cause.text);
}

static adj_renderer *make_renderer(const job *j, uint32_t threads) {
    adj_renderer *renderer = NULL;
    adj_renderer_create(&(adj_renderer_desc){threads, .isa = j->wanted.machine.isa}, &renderer);
    require(j, renderer, "out of memory");
    return renderer;
}

static void call_shader(void *user, const adj_fragments *f) {
    const shaded_draw *d = user;
    results *r = d->job->results;
    r->calls.begun++;
    r->shader_calls.begun++;
    d->job->shade(&d->scene, f);
    r->shader_calls.ended++;
    r->calls.ended++;
}

static const adj_draw *give_shader(job *j, const adj_frame *f) {
    static const adj_material plain;
    adj_draw *draws = allocate(j, f->draw_count, sizeof *draws);
    shaded_draw *shaded = allocate(j, f->draw_count, sizeof *shaded);
    lesson_scene scene = {.to_light = {1, 2, 1}, .time_s = (float)j->wanted.time_s};
    bool has_sun = f->light_count && f->lights[0].kind == ADJ_LIGHT_DIRECTIONAL;
    for (int k = 0; k < 3; k++) {
        const float *view = f->camera.view;
        scene.eye[k] =
            -(view[4 * k] * view[12] + view[4 * k + 1] * view[13] + view[4 * k + 2] * view[14]);
        if (has_sun) scene.to_light[k] = -f->lights[0].direction[k];
    }
    glm_vec3_normalize(scene.to_light);
    for (uint32_t i = 0; i < f->draw_count; i++) {
        draws[i] = f->draws[i];
        scene.material = draws[i].material ? draws[i].material : &plain;
        shaded[i] = (shaded_draw){*scene.material, scene, j};
        shaded[i].material.shader = call_shader;
        shaded[i].material.shader_user = &shaded[i];
        if (!scene.material->shadow_catcher) draws[i].material = &shaded[i].material;
    }
    return draws;
}

static void count_coverage(void *user, const adj_square *square) {
    const job *j = user;
    if (square->level == ADJ_LEVEL_PIXELS) count_kept_pixels(square, j->report->width, j->counting);
}

static void find_pixels(void *user, adj_triangle_in_tile *t) {
    give_found_pixels(&((job *)user)->found, t);
}

static void recolour(void *user, const adj_fragment_report *fragment, float colour[3]) {
    const adj_debug *hooks = &((const job *)user)->report->debug;
    hooks->on_fragment(hooks->user, fragment, colour);
}

/* Only the triangles, and what is seen of them. It is timed on one thread, as the user's is. */
static void draw_exactly(job *j, adj_frame frame, adj_id *ids, uint8_t *counts) {
    adj_stats stats;
    adj_renderer *alone = make_renderer(j, 1);
    frame.target =
        (adj_target){.width = frame.target.width, .height = frame.target.height, .ids = ids};
    frame.debug = &(adj_debug){.keep_hidden = true, .user = j, .on_square = count_coverage};
    j->counting = counts;
    render(j, alone, frame);
    frame.debug = &(adj_debug){.keep_hidden = true};
    frame.stats = &stats;
    render(j, alone, frame);
    j->results->compared.ms[EXACT_RASTERIZER] = stats.bin_ms + stats.raster_ms;
    j->results->compared.pixel_tests[EXACT_RASTERIZER] = stats.pixels_tested;
}

static void draw_and_compare(job *j, adj_frame frame, adj_debug hooks) {
    comparison *c = &j->results->compared;
    adj_id *ids = allocate(j, 2 * j->pixel_count, sizeof *ids), *exact_ids = ids + j->pixel_count;
    uint8_t *exact_counts = allocate(j, j->pixel_count, 1);
    frame.surfaces_include_blended = true;
    draw_exactly(j, frame, exact_ids, exact_counts);
    j->counting = j->counts;
    hooks.on_square = count_coverage;
    hooks.find_pixels = find_pixels;
    frame.debug = &hooks;
    frame.target.ids = ids;
    render(j, j->renderer, frame);
    for (size_t i = 0; i < j->pixel_count; i++) {
        difference d = j->counts[i] < exact_counts[i]   ? MISSED
                       : j->counts[i] > exact_counts[i] ? (exact_counts[i] ? DOUBLED : OUTSIDE_ALL)
                       : memcmp(&ids[i], &exact_ids[i], sizeof *ids) != 0 ? WRONG_TRIANGLE
                                                                          : NO_DIFFERENCE;
        j->differences[i] = (uint8_t)d;
        c->counts[d]++;
    }
    c->ms[OWN_RASTERIZER] = 1000 * j->found.seconds;
    c->pixel_tests[OWN_RASTERIZER] = (uint64_t)j->found.screen.pixel_tests;
    c->square_tests = (uint64_t)j->found.screen.square_tests;
}

static void *load(const job *j, source_kind kind) {
    void *function = find_function(j->code->sources[kind].good, function_names[kind],
                                   &j->results->problems[kind]);
    if (!function) end_guarded_work();
    return function;
}

static void draw_in_copy(void *context) {
    job *j = context;
    const adj_debug *usual = &j->report->debug;
    adj_frame frame = *j->wanted.frame;
    adj_close_up close_up = j->report->close_up.hook;
    close_up.owners = j->owners;
    close_up.on_triangle = NULL;
    adj_debug hooks = {.what_if = usual->what_if,
                       .user = j,
                       .on_fragment = usual->on_fragment ? recolour : NULL,
                       .close_up = usual->close_up ? &close_up : NULL,
                       .channel = usual->channel};
    frame.target = j->target;
    frame.debug = &hooks;
    frame.stats = NULL;
    j->renderer = make_renderer(j, j->wanted.machine.threads);
    if (j->wanted.uses[SHADER_SOURCE]) {
        j->shade = (shader_function *)load(j, SHADER_SOURCE);
        frame.draws = give_shader(j, &frame);
    }
    if (!j->wanted.uses[RASTERIZER_SOURCE]) {
        render(j, j->renderer, frame);
        return;
    }
    j->found = (found_pixels){{j->report->width, .height = j->report->height},
                              (rasterizer_function *)load(j, RASTERIZER_SOURCE),
                              &j->results->calls,
                              .problem = &j->results->problems[RASTERIZER_SOURCE]};
    draw_and_compare(j, frame, hooks);
}

/* ---- In the program ---- */

static bool should_cancel(void *context) {
    const job *j = context;
    const adj_frame *f = j->wanted.frame;
    if (!f->should_cancel) return false;
    return f->should_cancel(f->cancel_user) || has_been_saved(&j->code->sources[0]) ||
           has_been_saved(&j->code->sources[1]);
}

/* The rasterizer was running if more calls were under way than the shader's. */
static source *find_culprit(const job *j) {
    const call_counts *all = &j->results->calls, *shader = &j->results->shader_calls;
    bool is_rasterizer =
        !j->wanted.uses[SHADER_SOURCE] || (j->wanted.uses[RASTERIZER_SOURCE] &&
                                           all->begun - all->ended > shader->begun - shader->ended);
    return &j->code->sources[is_rasterizer ? RASTERIZER_SOURCE : SHADER_SOURCE];
}

static bool accept_ending(const job *j, ending how, const char *cause) {
    if (how == CRASHED) reject_version(find_culprit(j), "it crashed: %s", cause);
    if (how == COULD_NOT_START) reject_version(find_culprit(j), "it cannot be run: %s", cause);
    if (how == GOT_STUCK)
        reject_version(find_culprit(j),
                       "one call took over %d seconds, so it may be in an endless loop",
                       LONGEST_CALL_S);
    for (source_kind kind = 0; kind < SOURCE_KINDS; kind++) {
        if (!*j->results->problems[kind].text) continue;
        reject_version(&j->code->sources[kind], "%s", j->results->problems[kind].text);
        return false;
    }
    return how == RAN_THROUGH;
}

static size_t owner_count(const debug_report *s) {
    return s->debug.close_up
               ? (size_t)s->close_up.hook.width * s->close_up.hook.height * s->close_up.samples
               : 0;
}

static void take_results(const job *j, debug_report *report) {
    const adj_target *to = &j->wanted.frame->target;
    ptrdiff_t row_bytes = 4 * (ptrdiff_t)to->width;
    for (ptrdiff_t y = 0; y < (ptrdiff_t)to->height; y++)
        memcpy((char *)to->pixels + y * (to->pitch ? to->pitch : row_bytes),
               (char *)j->target.pixels + y * row_bytes, (size_t)row_bytes);
    if (to->light) memcpy(to->light, j->target.light, 4 * j->pixel_count * sizeof(float));
    if (!j->wanted.uses[RASTERIZER_SOURCE]) return;
    if (owner_count(report))
        memcpy(report->close_up.hook.owners, j->owners, owner_count(report) * sizeof *j->owners);
    if (report->overdraw) memcpy(report->overdraw, j->counts, j->pixel_count);
    report->differences = malloc(j->pixel_count);
    if (report->differences) memcpy(report->differences, j->differences, j->pixel_count);
    report->compared = j->results->compared;
}

bool draw_with_own_code(own_code *code, own_frame wanted, debug_report *report) {
    for (source_kind kind = 0; kind < SOURCE_KINDS; kind++)
        wanted.uses[kind] &= code->sources[kind].good.exists;
    if (!wanted.uses[RASTERIZER_SOURCE] && !wanted.uses[SHADER_SOURCE]) return true;
    const adj_target *t = &wanted.frame->target;
    size_t count = (size_t)t->width * t->height,
           light_bytes = t->light ? 4 * count * sizeof(float) : 0;
    size_t bytes =
        sizeof(results) + owner_count(report) * sizeof(adj_id) + light_bytes + (4 + 1 + 1) * count;
    job j = {code, wanted, report, count, .results = share_memory(bytes)};
    if (!j.results) {
        reject_version(
            &code->sources[wanted.uses[RASTERIZER_SOURCE] ? RASTERIZER_SOURCE : SHADER_SOURCE],
            "it cannot be run: out of memory");
        return true;
    }
    j.owners = (adj_id *)(j.results + 1);
    float *light = (float *)(j.owners + owner_count(report));
    j.target = (adj_target){(char *)light + light_bytes, t->width, t->height, .format = t->format,
                            .light = t->light ? light : NULL};
    j.counts = (uint8_t *)j.target.pixels + 4 * count;
    j.differences = j.counts + count;
    adj_error cause = {0};
    ending how =
        run_guarded((guarded_work){draw_in_copy, should_cancel, &j, &j.results->calls}, &cause);
    if (accept_ending(&j, how, cause.text)) take_results(&j, report);
    unshare_memory(j.results, bytes);
    return how != WAS_CANCELLED;
}
