#include "pixel_story.h"

#include "model_marks.h"

#include <string.h>

enum { MOST_HISTORY_ROWS = 5, FOOTPRINT_LINES = 4 };

static const struct {
    const char *name, *meaning;
} fates[] = {[ADJ_FATE_SEEN] = {"seen", "seen"},
             [ADJ_FATE_BLENDED] = {"blended", "blended"},
             [ADJ_FATE_HIDDEN] = {"hidden", "hidden"},
             [ADJ_FATE_TIED] = {"tied", "lost a tie"},
             [ADJ_FATE_BACK_FACE] = {"back-face", "faces away"},
             [ADJ_FATE_TOO_NEAR] = {"too-near", "too near"},
             [ADJ_FATE_TOO_FAR] = {"too-far", "too far"},
             [ADJ_FATE_CLIPPED] = {"clipped", "clipped"},
             [ADJ_FATE_CUT_OUT] = {"cut-out", "cut out"}};

const char *fate_name(adj_fate fate) { return fates[fate].name; }

static void add_three(panel *p, const char *label, const double values[3], int decimals) {
    add_text(p, "%s\t%s\t%s\t%s", label, fixed_point(values[0], decimals).text,
             fixed_point(values[1], decimals).text, fixed_point(values[2], decimals).text);
}

static double side_length(const double side[2]) {
    return sqrt(side[0] * side[0] + side[1] * side[1]);
}

static void add_position(panel *p, const debug_report *s) {
    double position[3];
    to_model_space(s, s->details.position, 1, position);
    add_three(p, "position", position, decimals_for(s->inspection.w, 4));
}

static void describe_surface(panel *p, const debug_report *s) {
    const adj_inspection *i = &s->inspection;
    const adj_pixel_details *d = &s->details;
    add_three(p, "weights", i->barycentric, 3);
    if (!is_inside_triangle(d)) return;
    add_position(p, s);
    add_text(p, "z/w and w\t\t%s\t%s", fixed_point(i->depth, decimals_for(i->depth, 4)).text,
             fixed_point(i->w, decimals_for(i->w, 4)).text);
    if (d->has_uv)
        add_text(p, "u and v\t\t%s\t%s", fixed_point(d->uv[0], 3).text,
                 fixed_point(d->uv[1], 3).text);
}

static const panel_row *describe_texture(panel *p, const debug_report *s) {
    const adj_pixel_details *d = &s->details;
    if (!is_inside_triangle(d) || !d->texture_size[0]) return NULL;
    add_heading(p, "Footprint in a %u×%u texture", d->texture_size[0], d->texture_size[1]);
    add_text(p, "texels across, down\t\t%s\t%s", fixed_point(side_length(d->footprint[0]), 2).text,
             fixed_point(side_length(d->footprint[1]), 2).text);
    add_text(p, "mip level%s\t\t\t%s", s->anisotropic ? ", if isotropic" : "",
             fixed_point(d->mip_level, 2).text);
    return add_space(p, FOOTPRINT_LINES);
}

/* The pixel's outline, over the texels of the mip level that is read. */
static void draw_footprint(const canvas *whole, const adj_pixel_details *d, rect area) {
    canvas c = clipped_to(*whole, (rect){area.x, area.y + 3, area.width, area.height - 3});
    const double(*side)[2] = d->footprint,
          centre[2] = {c.clip.x + c.clip.width / 2.0, c.clip.y + c.clip.height / 2.0};
    double texel = ldexp(1, (int)d->mip_level);
    double scale = fmin(0.8 * c.clip.width / (fabs(side[0][0]) + fabs(side[1][0]) + texel),
                        0.8 * c.clip.height / (fabs(side[0][1]) + fabs(side[1][1]) + texel));
    for (int y = c.clip.y; y < c.clip.y + c.clip.height; y++) {
        for (int x = c.clip.x; x < c.clip.x + c.clip.width; x++) {
            double column = floor((d->texel[0] + (x - centre[0]) / scale) / texel),
                   row = floor((d->texel[1] + (y - centre[1]) / scale) / texel);
            plot(&c, x, y, fmod(column + row, 2) != 0 ? SLATE : 0xff2c323c);
        }
    }
    double corners[4][2];
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 2; k++)
            corners[i][k] = centre[k] + scale * ((i == 1 || i == 2 ? 0.5 : -0.5) * side[0][k] +
                                                 (i >= 2 ? 0.5 : -0.5) * side[1][k]);
    for (int i = 0; i < 4; i++)
        draw_line(&c, corners[i], corners[(i + 1) % 4], c.text_size / 8.0, YELLOW);
    draw_disc(&c, centre[0], centre[1], c.text_size / 7.0, WHITE);
}

static void describe_samples(panel *p, const adj_pixel_details *d) {
    add_heading(p, "Samples\tdraw\t%s", d->is_splat ? "splat" : "triangle");
    bool alike = !memcmp(d->owners, d->owners + 1, (d->sample_count - 1) * sizeof *d->owners);
    for (uint32_t k = 0; k < (alike ? 1 : d->sample_count); k++) {
        adj_id id = d->owners[k];
        const char *where =
            alike ? "all four" : (const char *[]){"top", "right", "left", "bottom"}[k];
        if (id.draw == ADJ_NONE)
            add_key(p, triangle_ink(id), "%s\t\tnone", where);
        else
            add_key(p, triangle_ink(id), "%s\t%u\t%u", where, id.draw, id.triangle);
    }
}

static void describe_history(panel *p, const adj_pixel_details *d) {
    add_heading(p, "Nearest first\tdraw\t%s\tz/w", d->is_splat ? "splat" : "triangle");
    uint32_t shown =
        d->history_count > MOST_HISTORY_ROWS ? MOST_HISTORY_ROWS - 1 : d->history_count;
    for (const adj_history_entry *e = d->history; e < d->history + shown; e++)
        add_key(p, e->fate <= ADJ_FATE_BLENDED ? triangle_ink(e->id) : 0, "%s\t%u\t%u\t%s",
                fates[e->fate].meaning, e->id.draw, e->id.triangle,
                fixed_point(e->depth, decimals_for(d->history->depth, 4)).text);
    if (shown < d->history_count)
        add_key(p, 0, "and %s more behind them", group_digits(d->history_count - shown).text);
}

/* Returns the room for the footprint, or NULL. */
static const panel_row *write_pixel_story(panel *p, const debug_report *s) {
    const adj_pixel_details *d = &s->details;
    ink colour = s->inspected_colour;
    if (s->node != ADJ_NONE) add_heading(p, "Part %.50s", name_of_part(s->facts, s->node).text);
    add_key(p, colour | 0xff000000, "colour\t%u\t%u\t%u", colour >> 16 & 255, colour >> 8 & 255,
            colour & 255);
    if (has_triangle(s) && d->determinant != 0) describe_surface(p, s);
    if (has_splat(s)) add_position(p, s);
    const panel_row *footprint = describe_texture(p, s);
    if (d->sample_count > 1) describe_samples(p, d);
    if (d->history_count) describe_history(p, d);
    return footprint;
}

rect box_of_pixel_story(const canvas *c, const debug_report *s, anchor where) {
    panel p = {0};
    write_pixel_story(&p, s);
    return box_of_panel(c, &p, where);
}

void draw_pixel_story(const canvas *c, const debug_report *s, anchor where) {
    panel p = {0};
    const panel_row *footprint = write_pixel_story(&p, s);
    draw_panel(c, &p, where);
    if (footprint) draw_footprint(c, &s->details, footprint->area);
}
