/* What the viewer does once the eye is indoors: it fills the probes between frames, fades their
 * light in, and adapts the exposure to the picture. */
#ifndef VIEWER_INDOORS_H
#define VIEWER_INDOORS_H

#include "host.h"
#include "notice.h"
#include "viewport.h"

typedef struct indoors {
    bool is_out_of_date; /* the view has changed since the eye last looked round */
    bool is_slow;        /* to look round, or to add a bundle; so that waits until the view rests */
    double next_look_s;
    bool is_inside; /* from going indoors until leaving the model's box */
    bool is_dark, has_explained_dark;
    uint32_t rounds;             /* of the fill, when the last fade began */
    double faded_s, fade_ends_s; /* the second is 0 if there is no fade */
    bool is_adapting;
    double metered_s;
} indoors;

/* Call it each turn. It works for a short time, and asks for a redraw if the light has changed. */
void tend_indoors(indoors *in, viewport *w, moment now, bool is_moving, const host *h, notice *n);

/* For the picture that is about to be drawn; as in adj_view. */
float take_probe_fade(indoors *in);

/* Call it when a picture has been drawn, before anything is drawn over it. */
void adapt_exposure(indoors *in, viewport *w);

bool is_filling(const viewport *w);

/* Whether the picture's light is not yet what `render` would give. */
bool is_light_settling(const indoors *in, const viewport *w);

#endif
