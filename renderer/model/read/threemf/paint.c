/* The code is a tree in hexadecimal digits, read from the last. A digit's low two bits count the
 * sides that are split. If there are none, its high two are the extruder, and 3 means that the
 * next digit is to be added. The children follow, last first. */
#include "paint.h"

#include <string.h>

enum { EXTRUDERS = 19, MAX_DEPTH = 32 };

typedef struct brush {
    const char *start, *at;
    float areas[EXTRUDERS];
} brush;

static unsigned take_digit(brush *b) {
    if (b->at == b->start) return 0;
    unsigned c = (unsigned char)*--b->at;
    return (c > '9' ? c + 9 : c) & 15;
}

static void measure(brush *b, float area, int depth) {
    unsigned digit = take_digit(b), splits = digit & 3, extruder = digit >> 2;
    if (!splits) b->areas[extruder == 3 ? 3 + take_digit(b) : extruder] += area;
    for (unsigned i = 0; splits && i <= splits && depth < MAX_DEPTH; i++)
        measure(b, splits == 1 || (splits == 2 && i == 0) ? area / 2 : area / 4, depth + 1);
}

uint32_t painted_extruder(const char *code) {
    brush b = {code, code + strlen(code), {0}};
    measure(&b, 1, 0);
    uint32_t most = 0;
    for (uint32_t i = 1; i < EXTRUDERS; i++)
        if (b.areas[i] > b.areas[most]) most = i;
    return most;
}
