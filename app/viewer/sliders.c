#include "sliders.h"

#include "behaviours.h"

enum { NARROWEST_DEG = 10, WIDEST_DEG = 110, STOPS_EACH_WAY = 8 };

static double share_of(double value, double least, double most) {
    return fmin(fmax((value - least) / (most - least), 0), 1);
}

static void touch(viewport *w) {
    w->touched_s = clock_s();
    redraw(w);
}

static double lens_deg(viewport *w) {
    double chosen = w->view.steered ? w->view.shot.fov_deg : asked_picture(w)->view.shot.fov_deg;
    return chosen > 0 ? chosen : w->picture.settled.shot.fov_deg;
}
static double lens_share(viewport *w) { return share_of(lens_deg(w), NARROWEST_DEG, WIDEST_DEG); }
static void slide_lens(viewport *w, double share) {
    adj_shot *shot = w->view.steered ? &w->view.shot : &asked_picture(w)->view.shot;
    shot->fov_deg = round(NARROWEST_DEG + share * (WIDEST_DEG - NARROWEST_DEG));
    touch(w);
}
static caption describe_lens(viewport *w) { return described("%.0f°", lens_deg(w)); }

static double sun_share(viewport *w) {
    return share_of(remainder(asked_look(w)->environment_deg, 360), -180, 180);
}
static void slide_sun(viewport *w, double share) {
    asked_look(w)->environment_deg = round(360 * share - 180) + 0.0;
    touch(w);
}
static caption describe_sun(viewport *w) {
    return described("%+.0f°", asked_look(w)->environment_deg);
}

static double exposure_share(viewport *w) {
    return share_of(present_exposure(w) - w->picture.content.facts->light_stops, -STOPS_EACH_WAY,
                    STOPS_EACH_WAY);
}
static void slide_exposure(viewport *w, double share) {
    adj_look *look = asked_look(w);
    look->exposure_stops =
        round(10 * (w->picture.content.facts->light_stops + (2 * share - 1) * STOPS_EACH_WAY)) /
            10 +
        0.0;
    look->has_exposure = true;
    look->auto_exposure = false;
    touch(w);
}
static caption describe_exposure(viewport *w) {
    return described("%+.1f stops", present_exposure(w));
}

const slider sliders[] = {{"lens", lens_share, slide_lens, describe_lens},
                          {"sun's direction", sun_share, slide_sun, describe_sun},
                          {"exposure", exposure_share, slide_exposure, describe_exposure},
                          {0}};
