#include "keys.h"

#include "actions.h"
#include "bindings.h"
#include "keyboard.h"

static bool is_bound(SDL_Keycode key) { return binding_for(key) != NULL; }

void fly(session *w, double elapsed_s) {
    const bool *held = w->held;
    vec3 way = {(float)(held[SDL_SCANCODE_D] - held[SDL_SCANCODE_A]),
                (float)(held[SDL_SCANCODE_PAGEUP] - held[SDL_SCANCODE_PAGEDOWN]),
                (float)(held[SDL_SCANCODE_S] - held[SDL_SCANCODE_W])};
    if (!w->flying || glm_vec3_norm2(way) == 0) return;
    adj_shot *shot = take_camera(w);
    glm_vec3_scale(
        way, shot_distance(shot) * (float)elapsed_s * (held[SDL_SCANCODE_LSHIFT] ? 2 : 0.5f), way);
    slide_shot(shot, way);
    release_camera(w);
}

void press_key(session *w, SDL_Keysym pressed, bool repeated) {
    bool shifted;
    SDL_Keycode key = key_meant(pressed, is_bound, &shifted);
    const binding *b = is_for_flying(w, pressed.scancode) ? NULL : binding_for(key);
    if (!b || (b->not_in_page && w->in_page) || (repeated && !b->backwards)) return;
    if (!has_exhibit(w)) {
        w->quit |= b->act == quit || b->act == close_or_quit;
        return;
    }
    if (b->act != toggle_help && b->act != take_screenshot) redraw(w);
    bool backwards = b->backwards ? key == b->backwards : shifted;
    state now = b->act(w, backwards ? -1 : 1, b->which);
    make_options_agree(&w->view.asked, &(adj_error){0});
    bool speaks_for_itself = b->act == close_or_quit || (b->act == move_tour && tour_step_of(w));
    if (speaks_for_itself && !w->notice.verbose)
        w->notice.text[0] = 0;
    else
        say(&w->notice, "%s%s%s", purpose_of(b).text, now.text[0] ? ": " : "", now.text);
}
