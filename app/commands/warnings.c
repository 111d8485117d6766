#include "warnings.h"

#include <stdlib.h>

/* Whether 95% of the picture is darker than an eighth of white. */
static bool is_nearly_black(adj_target target) {
    const uint8_t(*pixels)[4] = target.pixels;
    size_t count = (size_t)target.width * target.height, dark = 0;
    for (size_t i = 0; i < count; i++)
        dark += pixels[i][3] == 255 && (pixels[i][0] | pixels[i][1] | pixels[i][2]) < 32;
    return dark >= count - count / 20;
}

/* The usual frame lights a closed room as if it had no roof, so its true light can be a surprise.
 */
void explain_darkness(const picture *p, adj_target target) {
    const adj_look *look = &p->settled.look;
    bool backdrop_may_be_dark = look->background == ADJ_BACKGROUND_COLOUR;
    if (p->lighting.is_dark)
        tell("%s: warning: %s", p->content.facts->name, describe_dark_room(p).text);
    else if ((look->refine || look->bounce == ADJ_ON) && look->shading == ADJ_LOOK_PBR &&
             !backdrop_may_be_dark && is_nearly_black(target))
        tell("%s: warning: the picture is nearly black. With %s, walls and roofs block the "
             "environment's light, so an interior needs an opening or a light of its own%s",
             p->content.facts->name, look->refine ? "--refine" : "--bounce on",
             look->auto_exposure ? "" : "; --exposure auto brightens what there is");
}

void warn_of_lamps(picture *p) {
    caption warning = describe_unshadowed_lamps(p);
    if (!warning.text[0] || p->content.has_warned_of_lamps) return;
    p->content.has_warned_of_lamps = true;
    tell("%s: warning: %s", p->content.facts->name, warning.text);
}

/* A backdrop's gradient, dithered, changes by less than this from one pixel to the next. */
enum { LEAST_EDGE_LEVELS = 7 };
enum { TRIAL_SIDE = 64 };

static bool has_an_edge(adj_target target) {
    const uint8_t *bytes = target.pixels;
    for (size_t y = 0; y < target.height; y++, bytes += 4 * (size_t)target.width)
        for (size_t i = 4; i < 4 * (size_t)target.width; i++)
            if (abs(bytes[i] - bytes[i - 4]) >= LEAST_EDGE_LEVELS) return true;
    return false;
}

/* It draws the model alone, on a transparent background. In doubt the answer is yes. */
static bool covers_a_pixel(picture *p, adj_view view, uint32_t width, uint32_t height) {
    view.look.background = ADJ_BACKGROUND_TRANSPARENT;
    view.look.floor = view.look.grid = view.look.bounce = ADJ_OFF;
    view.look.refine = 0;
    view.look.auto_exposure = false;
    size_t count = (size_t)width * height;
    uint8_t(*pixels)[4] = calloc(count + 1, sizeof *pixels);
    bool covers = !pixels ||
                  adj_stage_render(p->composer, &view,
                                   &(adj_picture){width, height, .pixels = pixels}, NULL) != ADJ_OK;
    for (size_t i = 0; i < count && !covers; i++) covers = pixels[i][3] != 0;
    free(pixels);
    return covers;
}

/* Most pictures are cleared by their first edge, and most of the rest by a small trial. */
bool is_empty_picture(picture *p, adj_target target) {
    const adj_look *look = &p->settled.look;
    bool backdrop_has_edges =
        look->background == ADJ_BACKGROUND_ENVIRONMENT || look->grid == ADJ_ON;
    if (!p->content.model || p->report.wanted.shown_pass ||
        (!backdrop_has_edges && has_an_edge(target)))
        return false;
    uint32_t shrinking = (target.width + target.height) / (2 * TRIAL_SIDE);
    if (shrinking > 1 &&
        covers_a_pixel(p, p->settled, target.width / shrinking + 1, target.height / shrinking + 1))
        return false;
    return !covers_a_pixel(p, p->settled, target.width, target.height);
}

void warn_of_empty_picture(const picture *p) {
    tell("%s: warning: the picture is empty; the model is out of view, too small to see, hidden or "
         "wholly transparent",
         p->content.facts->name);
}
