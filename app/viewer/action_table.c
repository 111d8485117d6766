#include "action_table.h"

#include "behaviours.h"
#include "overlay/table.h"

#define F(n) (KEY_F0 + (n))
#define LOOK(id, label, key_, field) \
    { id, label, &switch_look, key_, .which = offsetof(adj_look, field) }
#define SIDE(name, digit, side) \
    { name, name, &look_from_side, WITH_CTRL | (digit), .which = (side) }
#define MOVE(id, label, key_, back, axis) \
    { id, label, &move_along, key_, back, .which = (axis), .by_place = true }

/* It stands for a row for each overlay of those kinds that has a key. */
#define OVERLAYS(kinds) \
    { "overlay", "", &switch_overlay, .which = (kinds) }

static const action table[] = {
    {.label = "Overlays"},
    OVERLAYS(PIPELINE_OVERLAYS | SCENE_OVERLAY | PANEL_OVERLAY | TIMING_OVERLAY),
    {"channel", "material channel", &choose_channel, .key = ';'},
    {"clear-overlays", "clear overlays", &clear_overlays, .key = '0'},

    {.label = "View and time"},
    {"orbit", "orbit; right-drag pans", &orbit_or_pan, .key = KEY_DRAG},
    {"approach", "zoom to the pointer", &wheel_camera, .key = KEY_WHEEL},
    {"pivot", "orbit about that point", &set_pivot, .key = KEY_DOUBLE_CLICK},
    {"reframe", "reframe", &reframe, .key = 'r'},
    {"fly", "fly; Q E sink, rise", &switch_mode, 'f', .which = MODE_FLYING},
    {"walk", "walk", &switch_walking, .key = WITH_CTRL | 'f'},
    {"camera", "camera", &choose_file_camera, F(5), .has_own_rows = true},
    {"pause", "pause", &switch_pause, .key = ' '},
    {"frame", "one frame", &step_frame, '.', .backwards = ','},
    {"speed", "speed", &change_speed, ']', .backwards = '['},
    {"animation", "animation", &choose_animation, .key = 'n'},
    {"fullscreen", "fullscreen", &switch_fullscreen, .key = F(11)},
    {"screenshot", "screenshot", &take_screenshot, 'p', .also = F(12)},
    {"panel", "controls", &switch_panel, '`', .has_own_rows = true},
    {"help", "help", &switch_mode, 'h', .also = F(1), .which = MODE_HELP},
    {"close", "close", &close_top_mode, .key = KEY_ESCAPE},
    {"quit", "quit", &quit, .key = 'q'},
    {"backwards", "cycles backwards", &(const behaviour){.control = NO_CONTROL}, .key = KEY_SHIFT},

    {.label = "The algorithm"},
    {"tour", "guided tour", &choose_tour_step, .key = 'w'},
    {"scene", "scene", &choose_scene, .key = KEY_TAB},
    {"traversal", "traversal", &choose_traversal, .key = 'v'},
    {"what-if", "what if", &choose_what_if, .key = 'k'},
    {"pick", "select, or inspect", &pick_clicked, .key = KEY_CLICK},
    {"inspect-here", "inspect a pixel", &inspect_pixel_here, .key = WITH_CTRL | 'j'},
    {"inspect", "inspect", .does = &inspect_typed_pixel},
    {"zoom", "fat pixels", &choose_zoom, KEY_UP, .backwards = KEY_DOWN},
    {"dots", "dots on fat pixels", &switch_dots, .key = WITH_CTRL | 'z'},
    {"differences", "your rasterizer's faults", &switch_differences, WITH_CTRL | 'r',
     .which = OVERLAY_DIFFERENCES},
    {"show-pass", "show a pass", &choose_pass, .key = '\''},
    {"step", "step-through", &step_through, .key = KEY_ENTER},
    {"next-step", "step", &move_step, KEY_RIGHT, .backwards = KEY_LEFT},
    {"close-inspector", "close inspector", &close_inspector, .key = KEY_BACKSPACE},
    {"threads", "thread count", &choose_threads, .key = 'j'},
    {"isa", "instruction set", &choose_isa, .key = 'i'},
    {"lod", "level of detail", &choose_lod, .key = WITH_CTRL | 'l'},
    {"scale", "scale", &choose_scale, .key = WITH_CTRL | 's'},
    {"auto-scale", "auto scale", &switch_auto_scale, .key = F(4)},

    {.label = "Look"},
    {"shading", "shading", &choose_shading, .key = 'l'},
    {"environment", "environment", &choose_environment, .key = 'e'},
    {"tone-map", "tone mapping", &choose_tone_map, .key = 'y'},
    {"exposure", "exposure", &change_exposure, '=', '-', .also = '+'},
    {"anisotropy", "anisotropy", &choose_anisotropy, .key = F(7)},
    {"texture-filter", "texture filter", .does = &choose_texture_filter},
    {"variant", "material variant", &choose_variant, F(10), .has_own_rows = true},
    {"msaa", "antialiasing", &switch_msaa, .key = 'm'},
    LOOK("shortcuts", "shortcuts", 's', shortcuts),
    LOOK("shadows", "shadows", 'o', shadows),
    LOOK("floor", "floor", 'g', floor),
    LOOK("dither", "dithering", F(3), dither),
    LOOK("occlusion", "occlusion", '8', occlusion),
    LOOK("bounce", "bounced light", WITH_CTRL | 'o', bounce),
    LOOK("refraction", "refraction", '9', refraction),
    LOOK("mirror", "mirror", F(8), mirror),
    LOOK("keep-coverage", "keep coverage", F(9), keep_coverage),
    {"background", "environment behind", &switch_backdrop, .key = 'z'},
    {"refine", "refine when still", &switch_refining, .key = F(6)},

    {.label = "Standard views", .is_for_models = true},
    SIDE("front", '1', ADJ_SIDE_FRONT),
    SIDE("back", '2', ADJ_SIDE_BACK),
    SIDE("left", '3', ADJ_SIDE_LEFT),
    SIDE("right", '4', ADJ_SIDE_RIGHT),
    SIDE("top", '5', ADJ_SIDE_TOP),
    SIDE("bottom", '6', ADJ_SIDE_BOTTOM),
    SIDE("isometric", '7', ADJ_SIDE_ISOMETRIC),
    {"projection", "orthographic", &switch_projection, .key = WITH_CTRL | 'p'},
    {"up-axis", "up axis", &choose_up_axis, .key = WITH_CTRL | 'u'},

    {.label = "Model tools", .is_for_models = true},
    LOOK("edges", "edges", WITH_CTRL | 'e', edges),
    LOOK("depth-darkening", "depth darkening", WITH_CTRL | 'y', depth_darkening),
    LOOK("grid", "grid", WITH_CTRL | 'g', grid),
    LOOK("lines", "the model's lines", KEY_NONE, lines),
    OVERLAYS(MARK_OVERLAY),
    {"measure", "measure", &switch_mode, WITH_CTRL | 'm', .which = MODE_MEASURING},
    {"diameter", "measure a hole", &switch_mode, WITH_CTRL | 'v', .which = MODE_MEASURING_HOLES},
    {"section", "section", &choose_section, .key = WITH_CTRL | 'x'},
    {"section-at", "section at", &type_section_place, .has_own_rows = true},
    {"flip-section", "flip the section", &flip_section_side, .has_own_rows = true},
    LOOK("caps", "caps", WITH_CTRL | 'k', caps),
    {"hide", "hide a part", &change_picked_part, WITH_CTRL | 'h', .which = false},
    {"only", "isolate a part", &change_picked_part, WITH_CTRL | 'i', .which = SHOW_ALONE},
    {"all-parts", "show all parts", &show_all_parts, .key = WITH_CTRL | 'a'},
    {"file", "next file", &choose_file, KEY_PAGE_DOWN, KEY_PAGE_UP, .has_own_rows = true},
    {"copy", "copy as a command", &copy_command, .key = WITH_CTRL | 'c'},

    {.label = "While flying", .mode = MODE_FLYING},
    MOVE("fly-back", "forward, back", 's', 'w', 2),
    MOVE("fly-right", "left, right", 'd', 'a', 0),
    MOVE("fly-up", "sink, rise", 'e', 'q', 1),
    MOVE("fly-up-too", "sink, rise", KEY_PAGE_UP, KEY_PAGE_DOWN, 1),
    {"look", "look around", &orbit_or_pan, KEY_DRAG, .which = true},

    {.label = "While walking", .mode = MODE_WALKING},
    MOVE("walk-back", "forward, back", 's', 'w', 2),
    MOVE("walk-back-too", "forward, back", KEY_DOWN, KEY_UP, 2),
    MOVE("walk-right", "left, right", 'd', 'a', 0),
    MOVE("walk-turn", "turn", KEY_RIGHT, KEY_LEFT, TURNING),
    {"walk-look", "look around", &look_around, .key = KEY_DRAG},
    {"walk-to", "stand there", &stand_on_clicked_floor, KEY_CLICK, .also = KEY_DOUBLE_CLICK},
    {"walk-pace", "faster or slower", &wheel_pace, .key = KEY_WHEEL},

    {.label = "While measuring holes", .mode = MODE_MEASURING_HOLES},
    {"diameter-of", "take that hole", &measure_clicked_point, KEY_CLICK, .also = KEY_DOUBLE_CLICK,
     .which = true},
    {"diameter-undo", "remove the last", &undo_measurement, KEY_BACKSPACE, .which = true},

    {.label = "While measuring", .mode = MODE_MEASURING},
    {"measure-end", "take that point", &measure_clicked_point, KEY_CLICK, .also = KEY_DOUBLE_CLICK},
    {"measure-undo", "remove the last", &undo_measurement, .key = KEY_BACKSPACE},

    {.label = "With fat pixels", .mode = MODE_ZOOM},
    {"zoom-pan", "move the pixels", &drag_zoom, .key = KEY_DRAG},
    {"zoom-wheel", "larger or smaller", &wheel_zoom, .key = KEY_WHEEL},
    {"zoom-pick", "inspect a pixel", &inspect_clicked_pixel, .key = KEY_DOUBLE_CLICK},

    {.label = "In the step-through", .mode = MODE_STEP_THROUGH},
    {"step-pan", "move the pixels", &drag_zoom, .key = KEY_DRAG},
    {"step-wheel", "larger or smaller", &wheel_zoom, .key = KEY_WHEEL},
    {"step-pick", "nothing", &refuse_click, KEY_CLICK, .also = KEY_DOUBLE_CLICK},

    {.label = "With a pass shown", .mode = MODE_SHOWN_PASS},
    {"pass-pick", "read a texel", &inspect_clicked_pixel, KEY_CLICK, .also = KEY_DOUBLE_CLICK},
};

_Static_assert(COUNT_OF(table) + OVERLAY_COUNT < MOST_ACTIONS, "a list has room for them all");

/* Returns the next row. */
static action *list_overlays(unsigned kinds, action *out) {
    static char ids[OVERLAY_COUNT][32];
    for (int i = 0; i < OVERLAY_COUNT; i++) {
        const overlay *o = &overlays[i];
        if (!(o->kind & kinds) || !o->key) continue;
        snprintf(ids[i], sizeof ids[i], "overlay=%s", o->name);
        *out++ =
            (action){ids[i], o->label ? o->label : o->name, &switch_overlay, o->key, .which = i};
    }
    return out;
}

void list_actions(const host *h, action_list *out) {
    action *next = out->rows;
    mode of_group = NO_MODE;
    for (const action *a = table; a < table + COUNT_OF(table); a++) {
        if (!a->id) of_group = a->mode;
        if (a->does == &switch_overlay) {
            next = list_overlays((unsigned)a->which, next);
        } else if (!a->does || !a->does->is_available || a->does->is_available(h)) {
            *next = *a;
            next->mode = of_group;
            if (h->keeps_key && h->keeps_key(a->key)) next->key = KEY_NONE;
            if (h->keeps_key && h->keeps_key(a->also)) next->also = KEY_NONE;
            next++;
        }
    }
    *next = (action){0};
}
