/* Times Adjugate and a rival on the same frames, turn and turn about, and prints JSON.
 * Usage: versus llvmpipe|one-thread|bbox bench [the arguments of `adjugate bench`]
 * With -o it saves the rival's last picture. */
#include "base/statistics.h"
#include "base/system.h"
#include "commands/json.h"
#include "commands/saving.h"
#include "options/parse.h"
#include "peer.h"
#include "splat_peer.h"
#include "support/gl.h"
#include "view/picture.h"

#include <stdlib.h>
#include <string.h>

typedef enum rival { LLVMPIPE, ONE_THREAD, BBOX, RIVAL_COUNT } rival;

enum { MOST_FRAMES = 1000, CLEARLY_DIFFERENT = 16 };

typedef struct contest {
    rival rival;
    bool has_splats;
    adj_renderer *single;
    settings settings;
    picture picture;
    adj_target ours, theirs;
    adj_stats stats;
    double times_ms[2][MOST_FRAMES], ratios[MOST_FRAMES];
    double worst_mean, worst_share;
} contest;

static bool draw(contest *c, bool theirs, int frame, failure *f) {
    double start_s = clock_s();
    adj_frame composed = {.target = theirs ? c->theirs : c->ours};
    if (!compose_scene(&c->picture, moment_of_frame(&c->settings.common.timeline, frame), &composed,
                       f))
        return false;
    composed.debug =
        theirs && c->rival == BBOX ? &(adj_debug){.traversal = ADJ_TRAVERSAL_BBOX} : NULL;
    composed.stats = &c->stats;
    if (theirs && c->has_splats) {
        splat_peer_sort(&composed);
        start_s = clock_s();
    }
    if (theirs && c->rival == LLVMPIPE)
        (c->has_splats ? splat_peer_draw : peer_draw)(&composed);
    else if (adj_render(theirs && c->single ? c->single : adj_stage_renderer(c->picture.composer),
                        &composed) != ADJ_OK)
        return fail(f, "out of memory");
    c->times_ms[theirs][frame] = 1000 * (clock_s() - start_s);
    return true;
}

static void compare_pictures(contest *c) {
    size_t count = (size_t)c->ours.width * c->ours.height, sum = 0, different = 0;
    if (c->rival == LLVMPIPE)
        gl_read(c->ours.width, c->ours.height, GL_RGBA, GL_UNSIGNED_BYTE, c->theirs.pixels);
    const uint8_t *a = c->ours.pixels, *b = c->theirs.pixels;
    for (size_t i = 0; i < count; i++, a += 4, b += 4) {
        int worst = 0;
        for (int k = 0; k < 3; k++) worst = abs(a[k] - b[k]) > worst ? abs(a[k] - b[k]) : worst;
        sum += (size_t)worst;
        different += worst > CLEARLY_DIFFERENT;
    }
    c->worst_mean = fmax(c->worst_mean, (double)sum / (double)count);
    c->worst_share = fmax(c->worst_share, (double)different / (double)count);
}

/* A turn is several frames, after an untimed one that compiles any shader, warms the caches and
 * wakes the threads. Traversals need none of that, and alternate so as to meet the same noise. */
static bool take_turns(contest *c, failure *f) {
    int turn = c->rival == BBOX ? 1 : 5;
    for (int first = 0; first < c->settings.common.timeline.frames; first += turn) {
        for (int side = 0; side < 2; side++) {
            bool theirs = (side + first) % 2;
            if ((turn > 1 || first == 0) && !draw(c, theirs, first, f)) return false;
            for (int i = first; i < first + turn && i < c->settings.common.timeline.frames; i++)
                if (!draw(c, theirs, i, f)) return false;
        }
        compare_pictures(c);
    }
    for (int i = 0; i < c->settings.common.timeline.frames; i++)
        c->ratios[i] = c->times_ms[1][i] / c->times_ms[0][i];
    return !c->settings.output.colour || save_target(c->theirs, c->settings.output.colour,
                                                     ADJ_FILE_UNKNOWN, &c->picture.settled.look, f);
}

static bool prepare(contest *c, failure *f) {
    common_options *s = &c->settings.common;
    if (s->timeline.frames == UNSET) s->timeline.frames = 30;
    if (s->timeline.frames > MOST_FRAMES)
        return fail_usage(f, "--frames: expected at most %d", MOST_FRAMES);
    s->picture.view.look.plain = true;

    if (!picture_start(&c->picture, &s->picture, f) || !allocate_target(s->size, &c->ours, f) ||
        !allocate_target(s->size, &c->theirs, f) ||
        !picture_load(&c->picture, s->model_count ? s->models[0] : NULL, s->load,
                      (adj_load_desc){0}, f))
        return false;
    if (c->rival == ONE_THREAD &&
        adj_renderer_create(&(adj_renderer_desc){.threads = 1, .isa = s->picture.machine.isa},
                            &c->single) != ADJ_OK)
        return fail(f, "out of memory");
    adj_frame first = {.target = c->ours};
    if (!compose_scene(&c->picture, (moment){0}, &first, f)) return false;
    if (c->rival != LLVMPIPE) return true;
    gl_start(c->ours.width, c->ours.height, s->picture.machine.threads);
    c->has_splats = is_of_splats(&first);
    (c->has_splats ? splat_peer_upload : peer_upload)(&first);
    return true;
}

int main(int argc, char **argv) {
    static contest c;
    failure f = {0};
    static const char *const rivals[RIVAL_COUNT] = {"llvmpipe", "one-thread", "bbox"};
    while (c.rival < RIVAL_COUNT && (argc < 2 || strcmp(argv[1], rivals[c.rival]) != 0)) c.rival++;
    bool named =
        c.rival < RIVAL_COUNT || fail_usage(&f, "expected llvmpipe, one-thread or bbox first");
    c.settings = default_settings;
    if (!named || !parse_command_line(argc - 1, argv + 1, &c.settings, &f) || !prepare(&c, &f) ||
        !take_turns(&c, &f))
        return report_failure(&f);
    size_t frames = (size_t)c.settings.common.timeline.frames;
    bool agree =
        c.rival == LLVMPIPE ? c.worst_mean < 1.5 && c.worst_share < 0.01 : c.worst_mean == 0;
    print_json(
        json_pack("{sfsfsfsbsfssss}", "adjugate_ms", percentile(c.times_ms[0], frames, 0.5),
                  "rival_ms", percentile(c.times_ms[1], frames, 0.5), "paired_ratio",
                  percentile(c.ratios, frames, 0.5), "pictures_agree", agree, "mean_difference",
                  c.worst_mean, "isa", isa_names[c.stats.isa], "rival",
                  c.rival == LLVMPIPE ? (const char *)glGetString(GL_VERSION) : rivals[c.rival]),
        true);
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
