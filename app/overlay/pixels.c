#include "pixels.h"

#include "base/messages.h"

enum { OVERDRAW_STEPS = 6, MIP_COLOURS = 7 };

const ink corner_inks[3] = {ORANGE, SKY_BLUE, GREEN};
static const ink palette[MIP_COLOURS] = {BLUE, SKY_BLUE, GREEN, YELLOW, ORANGE, VERMILION, PURPLE};

static void add_ink(const debug_report *s, ink colour, float share, float out[3]) {
    for (int c = 0; c < 3; c++) out[c] += share * s->linear[colour >> (16 - 8 * c) & 255];
}

static void set_ink(const debug_report *s, ink colour, float share, float out[3]) {
    glm_vec3_zero(out);
    add_ink(s, colour, share, out);
}

void recolour_wireframe(const debug_report *s, const adj_fragment_report *fragment,
                        float colour[3]) {
    float wire = ease(0.9f, 0.1f, fragment->edge_distance_pixels);
    bool on_colours = s->stack.kinds & SURFACE_OVERLAY;
    for (int c = 0; c < 3; c++)
        colour[c] = on_colours ? colour[c] * (1 - 0.9f * wire)
                               : glm_lerp(0.22f * fminf(colour[c], 1), 0.9f, wire * wire);
}

void explain_wireframe(const debug_report *s, panel *legend) {
    add_key(legend, s->stack.kinds & SURFACE_OVERLAY ? 0xff000000 : WHITE,
            "where an edge's equation is near zero");
}

static ink overdraw_ink(int count) { return ramp((float)(count - 1) / (OVERDRAW_STEPS - 1)); }

void paint_overdraw(const debug_report *s, const canvas *c) {
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width; x++) {
            int count = s->overdraw[y * s->width + x];
            plot(c, x, y, count ? overdraw_ink(count) : 0xff000000);
        }
    }
}

void explain_overdraw(const debug_report *s, panel *legend) {
    uint64_t pixels[OVERDRAW_STEPS + 1] = {0};
    for (int i = 0; i < s->width * s->height; i++)
        pixels[s->overdraw[i] < OVERDRAW_STEPS ? s->overdraw[i] : OVERDRAW_STEPS]++;
    for (int count = 1; count <= OVERDRAW_STEPS; count++)
        add_key(legend, overdraw_ink(count), "%d%s\t%s pixels", count,
                count == OVERDRAW_STEPS ? " or more" : "", group_digits(pixels[count]).text);
}

/* Even in z/w, which is even in one over the distance. */
void recolour_depth(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    bool flat = s->shot.half_height > 0;
    float distance =
        flat ? glm_lerp((float)s->shot.far_plane, (float)s->shot.near_plane, fragment->depth)
             : fragment->w;
    float beyond =
        (distance - s->nearest) / (s->farthest - s->nearest) * (flat ? 1 : s->farthest / distance);
    set_ink(s, ramp(1 - beyond), 1, colour);
}

void explain_depth(const debug_report *s, panel *legend) {
    add_ramp(legend, "far, %.3g\tnear, %.3g", s->farthest, s->nearest);
}

void recolour_barycentric(const debug_report *s, const adj_fragment_report *fragment,
                          float colour[3]) {
    glm_vec3_zero(colour);
    for (int k = 0; k < 3; k++)
        add_ink(s, corner_inks[k],
                fragment->barycentric[k] * (0.2f + 1.1f * fragment->barycentric[k]), colour);
}

void explain_barycentric(const debug_report *s, panel *legend) {
    (void)s;
    for (int k = 0; k < 3; k++)
        add_key(legend, corner_inks[k], "vertex %d: e%d / (e0 + e1 + e2)", k, k);
}

void recolour_normals(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    double normal[3];
    to_model_space(s, (double[]){fragment->normal[0], fragment->normal[1], fragment->normal[2]}, 0,
                   normal);
    for (int k = 0; k < 3; k++)
        colour[k] = s->linear[(int)(127.5f * fminf(fmaxf((float)normal[k], -1), 1) + 128)];
}

void explain_normals(const debug_report *s, panel *legend) {
    (void)s;
    add_key(legend, 0xffff8080, "facing +X");
    add_key(legend, 0xff80ff80, "facing +Y");
    add_key(legend, 0xff8080ff, "facing +Z");
}

void recolour_triangles(const debug_report *s, const adj_fragment_report *fragment,
                        float colour[3]) {
    uint32_t hash = scramble(fragment->id.triangle + scramble(fragment->id.draw + 1));
    set_ink(s, palette[hash % COUNT_OF(palette)], 0.45f + 0.55f * random_unit(hash), colour);
}

void explain_triangles(const debug_report *s, panel *legend) {
    add_key(legend, GREEN, "a colour for each one drawn\t%s",
            group_digits(s->stats.triangles_drawn).text);
}

/* Enough light from above to show the shape. */
static float relief_of(const adj_fragment_report *fragment) {
    return 0.55f + 0.45f * glm_vec3_dot((float *)fragment->normal, (vec3){0.41f, 0.82f, 0.41f});
}

/* These two are given ADJ_CHANNEL_CLUSTER. */
void recolour_clusters(const debug_report *s, const adj_fragment_report *fragment,
                       float colour[3]) {
    uint32_t hash = scramble((uint32_t)colour[0] + scramble(fragment->id.draw + 1));
    set_ink(s, palette[hash % COUNT_OF(palette)],
            relief_of(fragment) * (0.6f + 0.4f * random_unit(hash)), colour);
}

void explain_clusters(const debug_report *s, panel *legend) {
    (void)s;
    add_key(legend, GREEN, "a colour for each %d triangles or fewer", ADJ_CLUSTER_TRIANGLES);
}

void recolour_lod(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    float speckle = 0.8f + 0.2f * random_unit((uint32_t)colour[0]);
    set_ink(s, palette[(int)fminf(colour[1], MIP_COLOURS - 1)], relief_of(fragment) * speckle,
            colour);
}

void explain_lod(const debug_report *s, panel *legend) {
    add_key(legend, palette[0], "0\texact");
    for (unsigned level = 1; level < COUNT_OF(palette); level++)
        add_key(legend, palette[level], "%u%s\tabout 1/%u as many", level,
                level + 1 == COUNT_OF(palette) ? " or more" : "", 1U << 2 * level);
    add_text(legend, "%s of %s drawn", group_digits(s->stats.triangles_drawn).text,
             group_digits(s->stats.triangles).text);
}

void recolour_mips(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    float shade = 0.55f + 0.45f * sqrtf(glm_clamp_zo(colour[1]));
    float level = fminf(fragment->mip_level, MIP_COLOURS - 1.001f);
    set_ink(s, level >= 0 ? palette[(int)level] : SLATE,
            shade * (level >= 0 ? 1 - (level - floorf(level)) : 1), colour);
    if (level >= 0) add_ink(s, palette[(int)level + 1], shade * (level - floorf(level)), colour);
}

void explain_mips(const debug_report *s, panel *legend) {
    (void)s;
    for (unsigned level = 0; level < COUNT_OF(palette); level++)
        add_key(legend, palette[level], "%u%s\t1/%d size", level,
                level + 1 == COUNT_OF(palette) ? " or more" : "", 1 << level);
    add_key(legend, SLATE, "no texture");
}
