/* Times Adjugate and a rival on the same frames, turn and turn about, and prints JSON.
 * Usage: versus llvmpipe|one-thread|bbox bench [the arguments of `adjugate bench`]
 * With -o it saves the rival's last picture. */
#include "model/base/system.h"
#include "commands/commands.h"
#include "model/write/images.h"
#include "model/read/assimp/protocol.h"
#include "model/read/import.h"
#include "peer.h"
#include "support/gl.h"

#include <stdlib.h>
#include <string.h>

typedef enum rival { LLVMPIPE, ONE_THREAD, BBOX, RIVAL_COUNT } rival;

enum { MOST_FRAMES = 1000, CLEARLY_DIFFERENT = 16 };

typedef struct contest {
    rival rival;
    adj_renderer *single;
    settings settings;
    picture picture;
    adj_target ours, theirs;
    adj_stats stats;
    double times_ms[2][MOST_FRAMES], ratios[MOST_FRAMES];
    double worst_mean, worst_share;
} contest;

static bool draw(contest *c, bool theirs, int frame, failure *f) {
    viewer *v = &c->picture.viewer;
    double start_s = clock_s();
    adj_frame composed;
    if (!viewer_compose(v, shot_of_frame(&c->settings, frame), theirs ? c->theirs : c->ours,
                        &composed, f))
        return false;
    composed.debug =
        theirs && c->rival == BBOX ? &(adj_debug){.traversal = ADJ_TRAVERSAL_BBOX} : NULL;
    composed.stats = &c->stats;
    if (theirs && c->rival == LLVMPIPE)
        peer_draw(v, &composed);
    else if (adj_render(theirs && c->single ? c->single : v->renderer, &composed) != ADJ_OK)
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
    for (int first = 0; first < c->settings.frames; first += turn) {
        for (int side = 0; side < 2; side++) {
            bool theirs = (side + first) % 2;
            if ((turn > 1 || first == 0) && !draw(c, theirs, first, f)) return false;
            for (int i = first; i < first + turn && i < c->settings.frames; i++)
                if (!draw(c, theirs, i, f)) return false;
        }
        compare_pictures(c);
    }
    for (int i = 0; i < c->settings.frames; i++)
        c->ratios[i] = c->times_ms[1][i] / c->times_ms[0][i];
    return !c->settings.output || write_image(c->settings.output, c->theirs, false, f);
}

static bool prepare(contest *c, failure *f) {
    settings *s = &c->settings;
    if (s->frames == UNSET) s->frames = 30;
    if (s->frames > MOST_FRAMES) return fail_usage(f, "--frames: expected at most %d", MOST_FRAMES);
    s->plain = true;
    s->shading = ADJ_SHADING_LAMBERT;
    load_request request = request_for(s, s->model_count ? s->models[0] : NULL);
    request.keep_sources = true;
    if (!picture_start(&c->picture, s, f) || !allocate_target(s, &c->ours, f) ||
        !allocate_target(s, &c->theirs, f))
        return false;
    scene *loaded = load_scene(&request, f);
    if (!loaded || !viewer_show(&c->picture.viewer, loaded, f)) return false;
    if (c->rival == ONE_THREAD &&
        adj_renderer_create(&(adj_renderer_desc){.threads = 1, .isa = (adj_isa)s->isa},
                            &c->single) != ADJ_OK)
        return fail(f, "out of memory");
    if (c->rival != LLVMPIPE) return true;
    gl_start(c->ours.width, c->ours.height, (uint32_t)s->threads);
    peer_upload(loaded);
    return true;
}

int main(int argc, char **argv) {
#ifdef HAVE_ASSIMP
    if (argc == 4 && !strcmp(argv[1], HELPER_FLAG)) return run_import_helper(argv[2], argv[3]);
#endif
    static contest c;
    failure f;
    static const char *const rivals[RIVAL_COUNT] = {"llvmpipe", "one-thread", "bbox"};
    while (c.rival < RIVAL_COUNT && (argc < 2 || strcmp(argv[1], rivals[c.rival]) != 0)) c.rival++;
    bool named =
        c.rival < RIVAL_COUNT || fail_usage(&f, "expected llvmpipe, one-thread or bbox first");
    if (!named || !parse_command_line(argc - 1, argv + 1, &c.settings, &f) || !prepare(&c, &f) ||
        !take_turns(&c, &f))
        return report_failure(&f);
    size_t frames = (size_t)c.settings.frames;
    bool agree =
        c.rival == LLVMPIPE ? c.worst_mean < 1.5 && c.worst_share < 0.01 : c.worst_mean == 0;
    print_json(
        json_pack("{sfsfsfsbsfssss}", "adjugate_ms", percentile(c.times_ms[0], frames, 0.5),
                  "rival_ms", percentile(c.times_ms[1], frames, 0.5), "paired_ratio",
                  percentile(c.ratios, frames, 0.5), "pictures_agree", agree, "mean_difference",
                  c.worst_mean, "isa", isa_names[c.stats.isa], "rival",
                  c.rival == LLVMPIPE ? (const char *)glGetString(GL_RENDERER) : rivals[c.rival]),
        true);
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
