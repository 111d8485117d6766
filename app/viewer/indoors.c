#include "indoors.h"

#include "overlay/table.h"

#define LOOK_PERIOD_S 0.2 /* between looks round, while the view moves */
#define RESTING_SLICE_S 0.08
#define SLOW_SLICE_S 0.1
#define FADE_S 0.5

/* The exposure moves by its error in this time. It starts once that error is more than the first
 * number of stops, and rests once it is less than the second. */
#define ADAPTING_S 0.4
#define NOTICED_STOPS 0.3
#define RESTING_STOPS 0.06

/* The mean of the picture's sRGB codes is brought to this, a little under middle grey,
 * which leaves room for patches of sun. */
#define TARGET_LEVEL 102.0

/* Either way from the exposure that suits the model's own lights. */
#define MOST_STOPS 10

bool is_filling(const viewport *w) {
    const adj_probes_facts *probes = &w->picture.lighting.probes;
    return probes->counts[0] && probes->filled < 1;
}

bool is_light_settling(const indoors *in, const viewport *w) {
    return in->is_out_of_date || is_filling(w) || in->fade_ends_s > 0 || in->is_adapting;
}

/* With --frames every picture is drawn as `render` would. */
static bool may_have_probes(const viewport *w) {
    const picture *p = &w->picture;
    const adj_look *look = &p->options.view.look;
    if (!has_content(w) || counts_frames(w) || look->shading != ADJ_LOOK_PBR ||
        look->bounce == ADJ_OFF)
        return false;
    return p->content.model || p->content.builtin->is_indoors || look->bounce == ADJ_ON ||
           shows(p->options.debug.overlays, OVERLAY_PROBES);
}

typedef struct slice {
    double ends_s;
    const host *host;
} slice;

static bool has_time_left(void *user, float share) {
    (void)share;
    const slice *s = user;
    return clock_s() < s->ends_s && !(s->host->has_input && s->host->has_input(true));
}

static bool is_eye_in_box(const picture *p) {
    const double *eye = p->settled.shot.eye;
    for (int k = 0; k < 3; k++)
        if (eye[k] < p->settled.low[k] || eye[k] > p->settled.high[k]) return false;
    return true;
}

/* The probes stay on in a courtyard or at a door, where turning them off would be a jolt. */
static void follow_lighting(indoors *in, viewport *w, notice *n) {
    picture *p = &w->picture;
    const adj_lighting *found = &p->lighting;
    const adj_look *look = &p->options.view.look;
    bool was_dark = in->is_dark;
    /* A turn late, so that the picture has been drawn that way. */
    if (was_dark && !in->has_explained_dark)
        say(n, "%s: %s", p->content.facts->name, describe_dark_room(p).text);
    in->has_explained_dark = was_dark;
    in->is_inside = p->content.builtin ? p->content.builtin->is_indoors
                                       : found->is_indoors || (in->is_inside && is_eye_in_box(p));
    if (found->probes.rounds >= 2 || !found->is_indoors) in->is_dark = found->is_dark;
    adaptation before = p->adapted;
    p->adapted.has_bounce = in->is_inside && !look->plain;
    p->adapted.has_exposure = p->adapted.has_bounce && !in->is_dark;
    if (!before.has_exposure) p->adapted.stops = p->content.facts->light_stops;
    if (before.has_bounce != p->adapted.has_bounce ||
        before.has_exposure != p->adapted.has_exposure || was_dark != in->is_dark)
        redraw(w);
    if (found->probes.rounds == in->rounds) return;
    in->rounds = found->probes.rounds;
    if (in->fade_ends_s == 0) in->faded_s = clock_s();
    in->fade_ends_s = clock_s() + FADE_S;
}

void tend_indoors(indoors *in, viewport *w, moment now, bool is_moving, const host *h, notice *n) {
    picture *p = &w->picture;
    if (!may_have_probes(w)) {
        *in = (indoors){0};
        p->adapted = (adaptation){0};
        p->lighting = (adj_lighting){0};
        return;
    }
    if (in->fade_ends_s > 0 || in->is_adapting) redraw(w);
    double start_s = clock_s();
    in->is_out_of_date |= w->has_changed;
    bool is_due =
        is_filling(w) || (in->is_out_of_date && (!is_moving || start_s >= in->next_look_s));
    if (!is_due || w->is_loading || (in->is_slow && start_s - w->touched_s < SLOW_SLICE_S)) return;

    /* A moving picture keeps about half of the time. */
    slice s = {start_s + (is_moving ? fmin(p->frame_ms / 1000, RESTING_SLICE_S) : RESTING_SLICE_S),
               h};
    failure f = {0};
    uint32_t rounds = p->lighting.probes.rounds;
    if (!light_scene(p, now, &(adj_work_desc){.on_progress = has_time_left, .user = &s}, &f)) {
        asked_look(w)->bounce = p->options.view.look.bounce = ADJ_OFF;
        say_failure(n, &f);
    }
    if (p->lighting.probes.rounds < rounds) in->rounds = 0;
    in->is_slow = clock_s() - s.ends_s > SLOW_SLICE_S;
    in->next_look_s = clock_s() + fmax(LOOK_PERIOD_S, 10 * (clock_s() - start_s));
    bool had_changed = w->has_changed;
    w->has_changed = false;
    follow_lighting(in, w, n);
    in->is_out_of_date = w->has_changed;
    w->has_changed |= had_changed || in->fade_ends_s > 0;
}

float take_probe_fade(indoors *in) {
    double now_s = clock_s(), share = now_s < in->fade_ends_s
                                          ? (now_s - in->faded_s) / (in->fade_ends_s - in->faded_s)
                                          : 1;
    in->faded_s = now_s;
    if (share >= 1) in->fade_ends_s = 0;
    return (float)share;
}

static double mean_level(adj_target image) {
    enum { COLUMNS = 64, ROWS = 36 };
    ptrdiff_t pitch = image.pitch ? image.pitch : 4 * (ptrdiff_t)image.width;
    uint32_t sum = 0;
    for (size_t row = 0; row < ROWS; row++) {
        const uint8_t *line = (const uint8_t *)image.pixels +
                              (ptrdiff_t)((2 * row + 1) * image.height / 2 / ROWS) * pitch;
        for (size_t column = 0; column < COLUMNS; column++) {
            const uint8_t *pixel = line + (2 * column + 1) * image.width / 2 / COLUMNS * 4;
            sum += pixel[0] + 2U * pixel[1] + pixel[2];
        }
    }
    return sum / (4.0 * COLUMNS * ROWS);
}

/* It stays on a lattice of hundredths, which a copied command can say exactly. */
void adapt_exposure(indoors *in, viewport *w) {
    const double gamma = 2.2;
    picture *p = &w->picture;
    const debug_options *debug = &p->options.debug;
    bool shows_light = !(debug->overlays & overlays_of(SURFACE_OVERLAY)) && !debug->shown_pass;
    double now_s = clock_s(), elapsed_s = in->is_adapting ? now_s - in->metered_s : 0;
    bool was_adapting = in->is_adapting;
    in->metered_s = now_s;
    in->is_adapting = false;
    if (!p->adapted.has_exposure || p->options.view.look.has_exposure || !shows_light ||
        p->lighting.probes.rounds < 2)
        return;
    double middle = p->content.facts->light_stops, stops = p->adapted.stops;
    double wanted = stops + gamma * log2(TARGET_LEVEL / fmax(mean_level(w->image), 1));
    double error = fmin(fmax(wanted, middle - MOST_STOPS), middle + MOST_STOPS) - stops;
    in->is_adapting = fabs(error) > (was_adapting ? RESTING_STOPS : NOTICED_STOPS);
    if (!in->is_adapting) return;
    double hundredths = fmax(100 * fabs(error) * fmin(elapsed_s / ADAPTING_S, 0.5), 1);
    p->adapted.stops = round(100 * stops + copysign(hundredths, error)) / 100;
}
