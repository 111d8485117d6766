#include "session.h"

/* The planes are left to follow the camera as they did. */
adj_shot *take_camera(session *w) {
    if (!w->steered) {
        const adj_shot *asked = &w->picture.options.view.shot;
        w->shot = w->picture.settled.shot;
        w->shot.camera = asked->camera;
        w->shot.near_plane = asked->near_plane;
        w->shot.far_plane = asked->far_plane;
        w->orbit_deg = 0;
    }
    w->steered = w->stale = true;
    w->refiner.iterations = 0;
    w->touched_s = clock_s();
    return &w->shot;
}

handles handles_of(const session *w) {
    const set *s = w->picture.exhibit.set;
    return (handles){s ? s->handles : NULL,
                     &w->picture.settled.shot,
                     {(float)w->display.picture.width, (float)w->display.picture.height}};
}
