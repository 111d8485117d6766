/* A libFuzzer target for the reader that FUZZ_NAME's extension picks. What loads is drawn too. */
#include "model/read/import.h"
#include "model/stage/stage.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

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

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

/* Most random changes only break the syntax, so usually a number is made an awkward one. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    static const char *const numbers[] = {"0",          "1",    "2",     "3",    "4",    "5",
                                          "6",          "7",    "-1",    "16",   "255",  "65535",
                                          "5120",       "5121", "5122",  "5123", "5125", "5126",
                                          "4294967295", "1e38", "1e-38", "0.5",  "null"};
    if (size == 0 || seed % 4 == 0) return LLVMFuzzerMutate(data, size, most);
    size_t start = 0, found = 0;
    for (size_t i = 1; i < size; i++)
        if (isdigit(data[i]) && strchr(" :[,", data[i - 1]) &&
            scramble(seed + (uint32_t)i) % ++found == 0)
            start = i;
    size_t end = start;
    while (end < size && (isdigit(data[end]) || data[end] == '.')) end++;
    const char *number = numbers[scramble(seed) % COUNT_OF(numbers)];
    size_t length = strlen(number), room = length > end - start ? length : end - start;
    if (!found || size + room - (end - start) > most) return LLVMFuzzerMutate(data, size, most);
    memmove(data + start + room, data + end, size - end);
    for (size_t i = 0; i < room; i++) data[start + i] = (uint8_t)(i < length ? number[i] : ' ');
    return size + room - (end - start);
}
