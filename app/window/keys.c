/* The one table of keys, from which they are handled and the help panel is drawn. */
#include "actions.h"

typedef struct binding {
    const char *label, *what; /* with no label, `what` is a heading */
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
    {"0", "clear overlays", clear_overlays, .key = SDLK_0},
    OVERLAY("F2", SDLK_F2, "stats", OVERLAY_STATS),
    {.what = "The algorithm"},
    {"Tab", "scene", cycle_scene, .key = SDLK_TAB},
    {"V", "traversal", cycle_traversal, .key = SDLK_v},
    {"K", "what if", cycle_what_if, .key = SDLK_k},
    {"click", .what = "inspect a pixel"},
    {"Enter", "step-through", step_through, SDLK_RETURN, .also = SDLK_KP_ENTER},
    {"← →", "step", move_step, SDLK_RIGHT, .backwards = SDLK_LEFT},
    {"Backspace", "close inspector", close_inspector, .key = SDLK_BACKSPACE},
    {"J", "thread count", cycle_threads, .key = SDLK_j},
    {"I", "instruction set", cycle_isa, .key = SDLK_i},
    LOOK("F4", SDLK_F4, "auto scale", LOOK_AUTO_SCALE),

    {.what = "View and time"},
    {"drag", .what = "orbit; right-drag pans"},
    {"wheel", .what = "zoom"},
    {"R", "reframe", reframe, .key = SDLK_r},
    {"F", "fly with WASD", toggle_flying, .key = SDLK_f},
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
    {.what = "Look"},
    {"L", "shading", cycle_shading, .key = SDLK_l},
    {"M", "antialiasing", toggle_msaa, .key = SDLK_m},
    LOOK("O", SDLK_o, "shadows", LOOK_SHADOWS),
    LOOK("G", SDLK_g, "floor", LOOK_FLOOR),
    {"E", "environment", cycle_environment, .key = SDLK_e},
    {"Z", "environment behind", toggle_backdrop, .key = SDLK_z},
    LOOK("Y", SDLK_y, "tone mapping", LOOK_TONE_MAP),
    {"- =", "exposure", change_exposure, SDLK_EQUALS, SDLK_PLUS, .backwards = SDLK_MINUS},
    LOOK("F3", SDLK_F3, "dithering", LOOK_DITHER),
};

/* The help panel's second column starts here. */
enum { HALFWAY = 26 };

void press_key(window *w, SDL_Keysym key, bool repeated) {
    if (key.sym == SDLK_UNKNOWN || key.mod & (KMOD_ALT | KMOD_GUI)) return;
    /* Digits go by their place, for on some layouts they need Shift. */
    if (key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_9)
        key.sym = SDLK_1 + (SDL_Keycode)(key.scancode - SDL_SCANCODE_1);
    if (key.scancode == SDL_SCANCODE_0) key.sym = SDLK_0;
    for (const binding *b = bindings; b < bindings + COUNT_OF(bindings); b++) {
        if (key.sym != b->key && key.sym != b->also && key.sym != b->backwards) continue;
        if ((!w->picture.viewer.scene && b->act != quit) || (repeated && !b->backwards)) return;
        bool backwards = b->backwards ? key.sym == b->backwards : key.mod & KMOD_SHIFT;
        state now = b->act(w, backwards ? -1 : 1, b->which);
        say(w, "%s%s%s", b->what, now.text[0] ? ": " : "", now.text);
    }
}

static void describe(window *w, size_t index, char out[128]) {
    const binding *b = index < COUNT_OF(bindings) ? &bindings[index] : &(binding){"", .what = ""};
    if (b->label)
        snprintf(out, 128, "%s\t%s\t%s", b->label, b->what,
                 b->act ? b->act(w, 0, b->which).text : "");
    else
        snprintf(out, 128, "\t%s\t", b->what);
}

void draw_help(window *w, const canvas *c) {
    panel p = {.left_aligned = ~0U};
    for (size_t i = 0; i < HALFWAY; i++) {
        char left[128], right[128];
        describe(w, i, left);
        describe(w, i + HALFWAY, right);
        (bindings[i].label ? add_text : add_heading)(&p, "%s\t%s", left, right);
    }
    draw_panel(c, &p, (anchor){0.5f, 0.4f});
}
