#include "pass_palette.h"

#include "base/messages.h"

#include <string.h>

ink ink_of_pass(const char *name) {
    static const struct {
        const char *name;
        ink colour;
    } inks[] = {{"picture", SKY_BLUE},
                {"pose", GREY},
                {"serial", SLATE},
                {"shadow", ORANGE},
                {"tint", GREEN},
                {"occlusion", PURPLE},
                {"mirror", YELLOW},
                {"behind-glass", BLUE},
                {"ground", VERMILION},
                {"lamps", 0xffa6761d},
                {"lamp-tints", 0xff9fd9a8},
                {"floor", 0xff6b8e23},
                {"bundles", 0xff8a6bd1},
                {"present", 0xff2f7f86}};
    for (size_t i = 0; i < COUNT_OF(inks); i++)
        if (!strcmp(inks[i].name, name)) return inks[i].colour;
    return 0xfff7c6dc; /* a pass needs no entry here */
}
