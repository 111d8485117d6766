#include "bindings.h"

#include "actions.h"
#include "camera_actions.h"
#include "file_actions.h"
#include "keyboard.h"
#include "measuring.h"
#include "model_actions.h"
#include "part_actions.h"
#include "section_plane.h"

#define OVERLAY(label, key, name, id) \
    { label, name, toggle_overlay, key, .which = (id) }
#define LOOK(label, key, name, id) \
    { label, name, toggle_look, key, .which = (id) }

#define SIDE(digit, name, side) \
    { "Ctrl+" #digit, name, look_from_side, CTRL_KEY | SDLK_##digit, .which = (side) }

const binding bindings[] = {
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
    {";", "material channel", cycle_channel, .key = SDLK_SEMICOLON},
    OVERLAY("/", SDLK_SLASH, "halfplanes", OVERLAY_HALFPLANES),
    OVERLAY("\\", SDLK_BACKSLASH, "side view", OVERLAY_SIDE_VIEW),
    OVERLAY("A", SDLK_a, "where shortcuts are", OVERLAY_SHORTCUTS),
    {"0", "clear overlays", clear_overlays, .key = SDLK_0},
    OVERLAY("F2", SDLK_F2, "stats", OVERLAY_STATS),
    OVERLAY("D", SDLK_d, "timeline", OVERLAY_TIMELINE),

    {.what = "View and time"},
    {"drag", .what = "orbit; right-drag pans"},
    {"wheel", .what = "zoom to the pointer"},
    {"2 clicks", .what = "orbit about that point"},
    {"R", "reframe", reframe, .key = SDLK_r},
    {"F", "fly with", toggle_flying, .key = SDLK_f},
    {"F5", "camera", cycle_camera, .key = SDLK_F5, .not_in_page = true},
    {"Space", "pause", toggle_pause, .key = SDLK_SPACE},
    {", .", "one frame", step_frame, SDLK_PERIOD, .backwards = SDLK_COMMA},
    {"[ ]", "speed", change_speed, SDLK_RIGHTBRACKET, .backwards = SDLK_LEFTBRACKET},
    {"N", "animation", cycle_animation, .key = SDLK_n},
    {"F11", "fullscreen", toggle_fullscreen, .key = SDLK_F11, .not_in_page = true},
    {"P", "screenshot", take_screenshot, SDLK_p, .also = SDLK_F12},
    {"`", "controls", toggle_panel, .key = SDLK_BACKQUOTE, .not_in_page = true},
    {"H, F1", "help", toggle_help, SDLK_h, .also = SDLK_F1},
    {"Esc", "close", close_or_quit, .key = SDLK_ESCAPE},
    {"Q", "quit", quit, .key = SDLK_q, .not_in_page = true},
    {"Shift", .what = "cycles backwards"},

    {.what = "The algorithm"},
    {"W", "guided tour", move_tour, .key = SDLK_w},
    {"Tab", "scene", cycle_scene, .key = SDLK_TAB, .not_in_page = true},
    {"V", "traversal", cycle_traversal, .key = SDLK_v},
    {"K", "what if", cycle_what_if, .key = SDLK_k},
    {"click", .what = "inspect a pixel"},
    {"↑ ↓", "fat pixels", change_zoom, SDLK_UP, .backwards = SDLK_DOWN},
    {"'", "show a pass", cycle_pass, .key = SDLK_QUOTE},
    {"Enter", "step-through", step_through, .key = SDLK_RETURN},
    {"← →", "step", move_step, SDLK_RIGHT, .backwards = SDLK_LEFT},
    {"Backspace", "close inspector", close_inspector, .key = SDLK_BACKSPACE},
    {"J", "thread count", cycle_threads, .key = SDLK_j, .not_in_page = true},
    {"I", "instruction set", cycle_isa, .key = SDLK_i, .not_in_page = true},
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

    {.what = "Standard views"},
    SIDE(1, "front", ADJ_SIDE_FRONT),
    SIDE(2, "back", ADJ_SIDE_BACK),
    SIDE(3, "left", ADJ_SIDE_LEFT),
    SIDE(4, "right", ADJ_SIDE_RIGHT),
    SIDE(5, "top", ADJ_SIDE_TOP),
    SIDE(6, "bottom", ADJ_SIDE_BOTTOM),
    SIDE(7, "isometric", ADJ_SIDE_ISOMETRIC),
    {"Ctrl+P", "orthographic", toggle_projection, .key = CTRL_KEY | SDLK_p},
    {"Ctrl+U", "up axis", cycle_up_axis, .key = CTRL_KEY | SDLK_u},

    {.what = "Model tools"},
    LOOK("Ctrl+E", CTRL_KEY | SDLK_e, "edges", LOOK_EDGES),
    LOOK("Ctrl+Y", CTRL_KEY | SDLK_y, "depth darkening", LOOK_DEPTH_DARKENING),
    LOOK("Ctrl+G", CTRL_KEY | SDLK_g, "grid", LOOK_GRID),
    OVERLAY("Ctrl+D", CTRL_KEY | SDLK_d, "dimensions", OVERLAY_DIMENSIONS),
    OVERLAY("Ctrl+B", CTRL_KEY | SDLK_b, "skeleton", OVERLAY_SKELETON),
    {"Ctrl+M", "measure", toggle_measuring, .key = CTRL_KEY | SDLK_m},
    {"Ctrl+X", "section", cycle_section, .key = CTRL_KEY | SDLK_x},
    LOOK("Ctrl+K", CTRL_KEY | SDLK_k, "caps", LOOK_CAPS),
    {"Ctrl+H", "hide a part", hide_part, .key = CTRL_KEY | SDLK_h},
    {"Ctrl+I", "isolate a part", isolate_part, .key = CTRL_KEY | SDLK_i},
    {"Ctrl+A", "show all parts", show_all_parts, .key = CTRL_KEY | SDLK_a},
    {"PgUp PgDn", "next file", step_file, SDLK_PAGEDOWN, .backwards = SDLK_PAGEUP},
    {"Ctrl+C", "copy as a command", copy_command, .key = CTRL_KEY | SDLK_c},
    {0},
};

const binding *binding_for(SDL_Keycode key) {
    for (const binding *b = bindings; key && b->what; b++)
        if (key == b->key || key == b->also || key == b->backwards) return b;
    return NULL;
}

bool is_for_flying(const session *w, SDL_Scancode position) {
    return w->flying && (position == SDL_SCANCODE_W || position == SDL_SCANCODE_A ||
                         position == SDL_SCANCODE_S || position == SDL_SCANCODE_D ||
                         position == SDL_SCANCODE_PAGEUP || position == SDL_SCANCODE_PAGEDOWN);
}

state purpose_of(const binding *b) {
    state s;
    snprintf(s.text, sizeof s.text, "%s%s", b->what, b->act == toggle_flying ? " " : "");
    for (const char *key = "wasd"; b->act == toggle_flying && *key; key++)
        SDL_strlcat(s.text, name_at_position(*key).text, sizeof s.text);
    return s;
}

state label_of(const session *w, const binding *b) {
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
