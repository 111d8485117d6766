/* A libFuzzer target for the reader that FUZZ_NAME's extension picks. What loads is drawn too. */
#include "import/import.h"
#include "view/viewer.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static settings s;
    static viewer v;
    static uint32_t pixels[16 * 16];
    failure f;
    char *arguments[] = {"adjugate",      "render", "--threads=1", "--environment=white",
                         "--shadows=off", NULL};
    if (!v.renderer && !(parse_command_line(5, arguments, &s, &f) && viewer_start(&v, &s, &f)))
        abort();
    scene *loaded = load_scene(&(load_request){.path = "/nonexistent/" FUZZ_NAME,
                                               .contents = {size ? (char *)data : "", size},
                                               .threads = 1},
                               &f);
    adj_frame frame;
    if (!loaded || !viewer_show(&v, loaded, &f) ||
        loaded->triangles + loaded->lines + loaded->points > 100000)
        return 0;
    if (!viewer_compose(&v, (shot){.time_s = 0.4},
                        (adj_target){.pixels = pixels, .width = 16, .height = 16}, &frame, &f))
        abort();
    if (adj_render(v.renderer, &frame) != ADJ_OK) abort();
    return 0;
}
