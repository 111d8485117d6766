/* Times Adjugate and llvmpipe on the same frames, turn and turn about, and prints JSON. It takes
 * the arguments of `adjugate bench`. With -o it saves llvmpipe's last picture. */
#include "base/system.h"
#include "export/images.h"
#include "import/assimp/helper.h"
#include "import/import.h"
#include "peer.h"
#include "support/gl.h"

#include <stdlib.h>
#include <string.h>

enum { TURN_FRAMES = 5, MOST_FRAMES = 1000, CLEARLY_DIFFERENT = 16 };

typedef struct contest {
    settings settings;
    picture picture;
    adj_target ours, theirs;
    adj_stats stats;
    double times_ms[2][MOST_FRAMES];
    double worst_mean, worst_share;
} contest;

static bool draw(contest *c, bool peer, int frame, failure *f) {
    shot when = shot_of_frame(&c->settings, frame);
    double start_s = clock_s();
    adj_frame composed;
    if (!viewer_compose(&c->picture.viewer, when, c->ours, &composed, f)) return false;
    composed.debug = &(adj_debug){.traversal = (adj_traversal)c->settings.traversal};
    composed.stats = &c->stats;
    if (peer) peer_draw(&c->picture.viewer, &composed);
    if (!peer && !viewer_render(&c->picture.viewer, &composed, f)) return false;
    c->times_ms[peer][frame] = 1000 * (clock_s() - start_s);
    return true;
}

static void compare_pictures(contest *c) {
    size_t count = (size_t)c->ours.width * c->ours.height, sum = 0, different = 0;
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

/* Each turn starts with an untimed frame, which compiles any shader and warms the caches. */
static bool take_turns(contest *c, failure *f) {
    for (int first = 0; first < c->settings.frames; first += TURN_FRAMES) {
        for (int peer = 0; peer < 2; peer++) {
            if (!draw(c, peer, first, f)) return false;
            for (int i = first; i < first + TURN_FRAMES && i < c->settings.frames; i++)
                if (!draw(c, peer, i, f)) return false;
        }
        compare_pictures(c);
    }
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
    if (!parse_command_line(argc, argv, &c.settings, &f) || !prepare(&c, &f) || !take_turns(&c, &f))
        return report_failure(&f);
    size_t frames = (size_t)c.settings.frames;
    bool agree = c.worst_mean < 1.5 && c.worst_share < 0.01;
    printf("{\"adjugate_ms\": %.3f, \"llvmpipe_ms\": %.3f, \"pictures_agree\": %s, "
           "\"mean_difference\": %.3f, \"share_different\": %.5f, \"isa\": \"%s\", \"peer\": \"%s, "
           "%s\"}\n",
           percentile(c.times_ms[0], frames, 0.5), percentile(c.times_ms[1], frames, 0.5),
           agree ? "true" : "false", c.worst_mean, c.worst_share, isa_names[c.stats.isa],
           glGetString(GL_RENDERER), glGetString(GL_VERSION));
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
