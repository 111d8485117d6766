#include "shortcuts.h"

/* A pixel that took several is coloured by the first. */
static const struct {
    uint8_t bit;
    ink colour;
    const char *meaning;
} kinds[] = {{ADJ_SHORTCUT_GLASS, YELLOW, "seen through glass at half size"},
             {ADJ_SHORTCUT_PATCH, VERMILION, "triangles shaded as one"},
             {ADJ_SHORTCUT_HALF_RATE, SKY_BLUE, "shaded at the ends of a quad's rows"},
             {ADJ_SHORTCUT_QUAD, GREEN, "shadows from a quad's corners"},
             {ADJ_SHORTCUT_ONE_LEVEL, ORANGE, "textured from one mip level"},
             {ADJ_SHORTCUT_LATTICE, PURPLE, "backdrop from a lattice"}};

void paint_shortcuts(const debug_report *s, const canvas *c) {
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width; x++) {
            size_t k = 0;
            while (k < COUNT_OF(kinds) && !(s->shortcuts[y * s->width + x] & kinds[k].bit)) k++;
            if (k < COUNT_OF(kinds)) plot(c, x, y, faded(kinds[k].colour, 0.6f));
        }
    }
}

void explain_shortcuts(const debug_report *s, panel *legend) {
    size_t pixels = (size_t)s->width * (size_t)s->height;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        size_t count = 0;
        for (size_t i = 0; i < pixels; i++) count += (s->shortcuts[i] & kinds[k].bit) != 0;
        add_key(legend, kinds[k].colour, "%s\t%.0f%%", kinds[k].meaning,
                100 * (double)count / (double)pixels);
    }
}
