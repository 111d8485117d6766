#include "view_state.h"

#include "options/parse.h"
#include "view/picture.h"

#include <string.h>

static const char of_one_exhibit[] =
    "scene gltf-scene animation variant hide only time first-frame eye target up fov half-height "
    "near far camera clip-plane corners measure inspect inspect-triangle step zoom picked-at";

view_state view_from(const settings *asked, const char *model) {
    moment first = moment_of_frame(&asked->common.timeline, asked->common.timeline.first_frame);
    view_state v = {*asked, model, first.time_s, .orbit_deg = first.orbit_deg};
    v.asked.common.model_count = 0;
    return v;
}

void take_exhibit_of(view_state *v, const view_state *from) {
    settings asked = v->asked;
    study_options *study = &asked.common.picture.study;
    if (study->step != UNSET)
        asked.window.paused = false; /* it was the step-through that froze it */
    copy_options(&asked, &from->asked, of_one_exhibit);
    study->overlays &= ~(1U << OVERLAY_INSPECTOR);
    study->overlays |= from->asked.common.picture.study.overlays & 1U << OVERLAY_INSPECTOR;
    asked.window.paused |= study->step != UNSET;
    *v = *from;
    v->asked = asked;
}

void change_exhibit(view_state *v, const char *model, const char *scene) {
    view_state fresh = view_from(&default_settings, model);
    fresh.asked.common.load.scene = scene;
    /* From one model to the next, a standard view and the up axis hold. */
    if (!model || !v->model) copy_options(&v->asked, &default_settings, "view projection");
    take_exhibit_of(v, &fresh);
}

settings settings_of(const view_state *v, const adj_shot *settled) {
    settings s = v->asked;
    timeline *t = &s.common.timeline;
    adj_shot *shot = &s.common.picture.view.shot;
    study_options *study = &s.common.picture.study;
    if (v->steered) *shot = v->shot;
    if (study->inspect[0] == UNSET && study->zoom[0] == UNSET) forget_option(&s, "picked-at");
    if (t->frames != UNSET) return s;
    t->start_s = v->time_s;
    t->first_frame = 0;
    if (v->orbit_deg != 0 && s.window.paused) { /* no option says how far an orbit has gone */
        shot->has_eye = shot->has_target = true;
        memcpy(shot->eye, settled->eye, sizeof shot->eye);
        memcpy(shot->target, settled->target, sizeof shot->target);
        memcpy(shot->up, settled->up, sizeof shot->up);
    }
    return s;
}
