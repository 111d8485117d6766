#include "keys.h"

#include "actions.h"
#include "keyboard.h"
#include "showing.h"
#include "tour.h"

typedef struct binding {
    const char *label, *what; /* the label is for a US keyboard; with none, `what` is a heading */
    action *act;
    SDL_Keycode key, also, backwards; /* only a pair with `backwards` repeats when held */
    int which;
} binding;

#define OVERLAY(label, key, name, id) \
    { label, name, toggle_overlay, key, .which = (id) }
#define LOOK(label, key, name, id) \
    { label, name, toggle_look, key, .which = (id) }

static const binding bindings[] = {
    {.what = "Overlays"},
    OVERLAY("T", SDLK_t, "tiles", OVERLAY_TILES),
    OVERLAY("B", SDLK_b, "blocks", OVERLAY_BLOCKS),
    OVERLAY("X", SDLK_x, "boxes", OVERLAY_BOXES),
    OVERLAY("C", SDLK_c, "cost", OVERLAY_COST),
    OVERLAY("U", SDLK_u, "threads", OVERLAY_THREADS),
    OVERLAY("1", SDLK_1, "wireframe", OVERLAY_WIREFRAME),
    OVERLAY("2", SDLK_2, "overdraw", OVERLAY_OVERDRAW),
    OVERLAY("3", SDLK_3, "depth", OVERLAY_DEPTH),
    OVERLAY("4", SDLK_4, "barycentric", OVERLAY_BARYCENTRIC),
    OVERLAY("5", SDLK_5, "normals", OVERLAY_NORMALS),
    OVERLAY("6", SDLK_6, "triangles", OVERLAY_TRIANGLES),
    OVERLAY("7", SDLK_7, "mips", OVERLAY_MIPS),
    OVERLAY("A", SDLK_a, "where shortcuts are", OVERLAY_SHORTCUTS),
    {"0", "clear overlays", clear_overlays, .key = SDLK_0},
    OVERLAY("F2", SDLK_F2, "stats", OVERLAY_STATS),
    OVERLAY("D", SDLK_d, "timeline", OVERLAY_TIMELINE),

    {.what = "View and time"},
    {"drag", .what = "orbit; right-drag pans"},
    {"wheel", .what = "zoom"},
    {"R", "reframe", reframe, .key = SDLK_r},
    {"F", "fly with", toggle_flying, .key = SDLK_f},
    {"F5", "camera", cycle_camera, .key = SDLK_F5},
    {"Space", "pause", toggle_pause, .key = SDLK_SPACE},
    {", .", "one frame", step_frame, SDLK_PERIOD, .backwards = SDLK_COMMA},
    {"[ ]", "speed", change_speed, SDLK_RIGHTBRACKET, .backwards = SDLK_LEFTBRACKET},
    {"N", "animation", cycle_animation, .key = SDLK_n},
    {"F11", "fullscreen", toggle_fullscreen, .key = SDLK_F11},
    {"P", "screenshot", take_screenshot, SDLK_p, .also = SDLK_F12},
    {"H, F1", "help", toggle_help, SDLK_h, .also = SDLK_F1},
    {"Q, Esc", "quit", quit, SDLK_q, .also = SDLK_ESCAPE},
    {"Shift", .what = "cycles backwards"},

    {.what = "The algorithm"},
    {"W", "guided tour", move_tour, .key = SDLK_w},
    {"Tab", "scene", cycle_scene, .key = SDLK_TAB},
    {"V", "traversal", cycle_traversal, .key = SDLK_v},
    {"K", "what if", cycle_what_if, .key = SDLK_k},
    {"click", .what = "inspect a pixel"},
    {"Enter", "step-through", step_through, .key = SDLK_RETURN},
    {"← →", "step", move_step, SDLK_RIGHT, .backwards = SDLK_LEFT},
    {"Backspace", "close inspector", close_inspector, .key = SDLK_BACKSPACE},
    {"J", "thread count", cycle_threads, .key = SDLK_j},
    {"I", "instruction set", cycle_isa, .key = SDLK_i},
    {"F4", "auto scale", toggle_auto_scale, .key = SDLK_F4},

    {.what = "Look"},
    {"L", "shading", cycle_shading, .key = SDLK_l},
    {"M", "antialiasing", toggle_msaa, .key = SDLK_m},
    LOOK("S", SDLK_s, "shortcuts", LOOK_SHORTCUTS),
    LOOK("O", SDLK_o, "shadows", LOOK_SHADOWS),
    LOOK("G", SDLK_g, "floor", LOOK_FLOOR),
    {"E", "environment", cycle_environment, .key = SDLK_e},
    {"Z", "environment behind", toggle_backdrop, .key = SDLK_z},
    {"Y", "tone mapping", cycle_tone_map, .key = SDLK_y},
    {"- =", "exposure", change_exposure, SDLK_EQUALS, SDLK_PLUS, .backwards = SDLK_MINUS},
    LOOK("F3", SDLK_F3, "dithering", LOOK_DITHER),
    LOOK("8", SDLK_8, "occlusion", LOOK_OCCLUSION),
    LOOK("9", SDLK_9, "refraction", LOOK_REFRACTION),
    {"F6", "refine when still", toggle_refining, .key = SDLK_F6},
    {"F7", "anisotropy", cycle_anisotropy, .key = SDLK_F7},
    LOOK("F8", SDLK_F8, "mirror", LOOK_MIRROR),
    LOOK("F9", SDLK_F9, "keep coverage", LOOK_COVERAGE),
    {"F10", "material variant", cycle_variant, .key = SDLK_F10},
};

static const binding *binding_for(SDL_Keycode key) {
    for (const binding *b = bindings; key && b < bindings + COUNT_OF(bindings); b++)
        if (key == b->key || key == b->also || key == b->backwards) return b;
    return NULL;
}

static bool is_bound(SDL_Keycode key) { return binding_for(key) != NULL; }

/* Flying goes by position, and while it lasts those keys mean nothing else. */
static bool is_for_flying(const session *w, SDL_Scancode position) {
    return w->flying && (position == SDL_SCANCODE_W || position == SDL_SCANCODE_A ||
                         position == SDL_SCANCODE_S || position == SDL_SCANCODE_D);
}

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
    keep_shot_above(shot, w->picture.settled.look.mirror_plane);
}

static state purpose_of(const binding *b) {
    state s;
    snprintf(s.text, sizeof s.text, "%s%s", b->what, b->act == toggle_flying ? " " : "");
    for (const char *key = "wasd"; b->act == toggle_flying && *key; key++)
        SDL_strlcat(s.text, name_at_position(*key).text, sizeof s.text);
    return s;
}

void press_key(session *w, SDL_Keysym pressed, bool repeated) {
    bool shifted;
    SDL_Keycode key = key_meant(pressed, is_bound, &shifted);
    const binding *b = is_for_flying(w, pressed.scancode) ? NULL : binding_for(key);
    if (!b || (!has_exhibit(w) && b->act != quit) || (repeated && !b->backwards)) return;
    if (b->act != toggle_help && b->act != take_screenshot) w->refiner.iterations = 0;
    if (key == SDLK_ESCAPE && w->tour) {
        go_to_tour_step(w, 0);
        return;
    }
    bool backwards = b->backwards ? key == b->backwards : shifted;
    state now = b->act(w, backwards ? -1 : 1, b->which);
    if (b->act == move_tour && w->tour && !w->notice.verbose)
        w->notice.text[0] = 0;
    else
        say(&w->notice, "%s%s%s", purpose_of(b).text, now.text[0] ? ": " : "", now.text);
}

/* The label as this user would press it. */
static state label_of(const session *w, const binding *b) {
    bool placed = goes_by_position(b->key) || goes_by_position(b->backwards);
    const char *others = b->backwards ? NULL : strchr(b->label, ',');
    state s;
    if (b->key && is_for_flying(w, SDL_GetScancodeFromKey(b->key)))
        snprintf(s.text, sizeof s.text, "%s", others ? others + 2 : "");
    else if (!placed)
        snprintf(s.text, sizeof s.text, "%s", b->label);
    else if (b->backwards)
        snprintf(s.text, sizeof s.text, "%s %s", name_at_position(b->backwards).text,
                 name_at_position(b->key).text);
    else
        snprintf(s.text, sizeof s.text, "%s%.8s", name_at_position(b->key).text,
                 others ? others : "");
    return s;
}

static size_t next_heading(size_t index) {
    while (++index < COUNT_OF(bindings) && bindings[index].label) continue;
    return index;
}

static void describe(session *w, size_t index, size_t end, char out[200]) {
    const binding *b = index < end ? &bindings[index] : &(binding){.what = ""};
    if (b->label)
        snprintf(out, 200, "%s\t%s\t%s", label_of(w, b).text, purpose_of(b).text,
                 b->act ? b->act(w, 0, b->which).text : "");
    else
        snprintf(out, 200, "\t%s\t", b->what);
}

/* The groups, of which there is an even number, stand in pairs with their headings level. */
void draw_help(session *w, const canvas *c) {
    panel p = {.left_aligned = ~0U, .second_half = 3};
    for (size_t first = 0, end = 0; first < COUNT_OF(bindings); first = end) {
        size_t second = next_heading(first);
        end = next_heading(second);
        for (size_t i = 0; first + i < second || second + i < end; i++) {
            char left[200], right[200];
            describe(w, first + i, second, left);
            describe(w, second + i, end, right);
            (i ? add_text : add_heading)(&p, "%s\t%s", left, right);
        }
    }
    draw_panel(c, &p, (anchor){0.5f, 0.4f});
}

void draw_tour(const session *w, const canvas *c) {
    enum { LETTERS = 52 };
    const tour_step *t = &tour_steps[w->tour - 1];
    state next = label_of(w, binding_for(SDLK_w));
    char line[256];
    panel p = {0};
    add_heading(&p, "%d of %d: %s", w->tour, TOUR_STEPS, t->title);
    add_paragraph(&p, c, t->text, 0, LETTERS);
    add_space(&p, 1);
    const binding *b = binding_for(t->key);
    snprintf(line, sizeof line, "Press %s to %s.", b && !b->backwards ? label_of(w, b).text : "→",
             t->invitation);
    add_paragraph(&p, c, b ? line : t->invitation, ORANGE, LETTERS - 3);
    add_space(&p, 1);
    add_text(&p, "%s: %s. Shift+%s: back. Esc: leave.", next.text,
             w->tour < TOUR_STEPS ? "next" : "finish", next.text);
    draw_panel(c, &p,
               (anchor){w->picture.options.study.step == UNSET ? 0 : 1,
                        w->picture.options.study.step == UNSET ? 0 : 0.8f});
}
