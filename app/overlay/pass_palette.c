#include "pass_palette.h"

#include "base/messages.h"

#include <string.h>

/* The passes take these in the order in which they run. */
static const ink palette[] = {ORANGE,     GREEN,  0xffa6761d, 0xff9fd9a8, 0xff8a6bd1, VERMILION,
                              0xff6b8e23, PURPLE, YELLOW,     BLUE,       SKY_BLUE,   0xfff7c6dc};

ink ink_of_pass(const char *name) {
    for (uint32_t i = 0; adj_pass_at(i); i++)
        if (!strcmp(adj_pass_at(i)->name, name)) return palette[i % COUNT_OF(palette)];
    return !strcmp(name, "pose") ? GREY : !strcmp(name, "serial") ? SLATE : 0xff2f7f86;
}
