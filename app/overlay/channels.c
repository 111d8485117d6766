#include "channels.h"

void recolour_unchanged(const debug_report *s, const adj_fragment_report *fragment,
                        float colour[3]) {
    (void)s;
    (void)fragment;
    glm_vec3_clamp(colour, 0, 1);
}

/* As a map would hold it: the byte is 255 times the number. */
void recolour_number(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    (void)fragment;
    for (int k = 0; k < 3; k++)
        colour[k] = s->linear[(int)(255 * fminf(fmaxf(colour[k], 0), 1) + 0.5f)];
}

void recolour_uv(const debug_report *s, const adj_fragment_report *fragment, float colour[3]) {
    for (int k = 0; k < 2; k++) colour[k] -= floorf(colour[k]);
    recolour_number(s, fragment, colour);
}

void recolour_mapped_normals(const debug_report *s, const adj_fragment_report *fragment,
                             float colour[3]) {
    adj_fragment_report mapped = *fragment;
    glm_vec3_copy(colour, mapped.normal);
    recolour_normals(s, &mapped, colour);
}

void explain_colour(const debug_report *s, panel *legend) {
    (void)s;
    add_text(legend, "factor × texture × vertex colour, with no light");
}

void explain_roughness(const debug_report *s, panel *legend) {
    (void)s;
    add_key(legend, 0xff000000, "smooth\t0");
    add_key(legend, WHITE, "rough\t1");
}

void explain_metalness(const debug_report *s, panel *legend) {
    (void)s;
    add_key(legend, 0xff000000, "not metal\t0");
    add_key(legend, WHITE, "metal\t1");
}

void explain_uv(const debug_report *s, panel *legend) {
    (void)s;
    add_key(legend, 0xffff0000, "u, from 0 to 1 and again");
    add_key(legend, 0xff00ff00, "v, likewise");
}
