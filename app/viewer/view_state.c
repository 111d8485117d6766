#include "view_state.h"

#include "options/parse.h"
#include "view/picture.h"

#include <string.h>

static const char of_one_content[] = "scene gltf-scene animation variant hide only select walk "
                                     "time first-frame eye target up fov half-height "
                                     "near far camera clip-plane corners measure diameter inspect "
                                     "inspect-triangle step zoom picked-at";

view_state view_from(const settings *asked, const char *model) {
    moment first = moment_of_frame(&asked->common.timeline, asked->common.timeline.first_frame);
    view_state v = {*asked, model, first.time_s, .orbit_deg = first.orbit_deg};
    v.asked.common.model_count = 0;
    return v;
}

void take_content_of(view_state *v, const view_state *from) {
    settings asked = v->asked;
    debug_options *debug = &asked.common.picture.debug;
    if (debug->step != UNSET)
        asked.window.paused = false; /* it was the step-through that froze it */
    copy_options(&asked, &from->asked, of_one_content);
    debug->overlays &= ~(1U << OVERLAY_INSPECTOR);
    debug->overlays |= from->asked.common.picture.debug.overlays & 1U << OVERLAY_INSPECTOR;
    asked.window.paused |= debug->step != UNSET;
    *v = *from;
    v->asked = asked;
}

void change_content(view_state *v, const char *model, const char *scene) {
    view_state fresh = view_from(&default_settings, model);
    fresh.asked.common.load.scene = scene;
    /* From one model to the next, a standard view and the up axis hold. */
    if (!model || !v->model) copy_options(&v->asked, &default_settings, "view projection");
    take_content_of(v, &fresh);
}

settings settings_of(const view_state *v, const adj_shot *settled) {
    settings s = v->asked;
    timeline *t = &s.common.timeline;
    adj_shot *shot = &s.common.picture.view.shot;
    debug_options *debug = &s.common.picture.debug;
    if (v->steered) *shot = v->shot;
    if (debug->inspect[0] == UNSET && debug->zoom[0] == UNSET) forget_option(&s, "picked-at");
    if (t->frames != UNSET) return s;
    t->start_s = v->time_s;
    t->has_start = v->time_s != 0;
    t->first_frame = 0;
    if (v->orbit_deg != 0 && s.window.paused) { /* no option says how far an orbit has gone */
        shot->has_eye = shot->has_target = true;
        memcpy(shot->eye, settled->eye, sizeof shot->eye);
        memcpy(shot->target, settled->target, sizeof shot->target);
        memcpy(shot->up, settled->up, sizeof shot->up);
    }
    return s;
}
