/* The terminal's front end: it gives the viewer its events, and shows its pictures.
 *
 * After each frame it asks the terminal a question, and draws no other until the answer is back. So
 * on a slow line frames are dropped, and what is on the screen is never more than one behind. */
#include "terminal.h"

#include "decode.h"
#include "overlay/table.h"
#include "screen.h"
#include "viewer/screenshot.h"

#include <stdlib.h>

#define FRAME_S (1.0 / 30)
#define FIRST_ANSWER_S 1.5 /* after which the terminal is taken to give none */
#define LOST_ANSWER_S 30
#define SEQUENCE_S 0.05 /* an escape that nothing follows for this long is the Esc key */
#define HELD_S \
    0.15 /* a terminal does not say when a key is let go, but it repeats one that is held */
#define DOUBLE_CLICK_S 0.4

typedef struct terminal {
    session session;
    screen screen;

    bool has_sixel, has_kitty, has_pixel_mouse, gives_answers;
    int cell_size[2];         /* as it said */
    double answer_due_s;      /* 0 unless one is awaited */
    double shown_s, period_s; /* of the frames of a moving view */

    char input[4096];
    size_t input_size;
    double input_s, releases_s[KEY_COUNT];
    event last_press;
    double last_press_s;
    bool is_pressed_in_side, has_new_text;
} terminal;

static void ask_for_attributes(terminal *t, double patience_s) {
    send_text("\033[c");
    t->answer_due_s = clock_s() + patience_s;
}

static bool has_input(bool of_pointer_too) {
    (void)of_pointer_too;
    return is_tty_interrupted();
}

/* A terminal need not allow it, so the text is also left on the screen at the end. */
static bool copy_text(void *user, const char *text) {
    (void)user;
    send_to_clipboard(text);
    tell("%s", text);
    return true;
}

static void measure_screen(terminal *t) {
    enum { USUAL_WIDTH = 8, USUAL_HEIGHT = 16 };
    tty_size *size = &t->screen.size;
    *size = size_of_tty();
    if (!size->cell_width || !size->cell_height) {
        size->cell_width = t->cell_size[0] ? t->cell_size[0] : USUAL_WIDTH;
        size->cell_height = t->cell_size[1] ? t->cell_size[1] : USUAL_HEIGHT;
    }
    if (t->has_pixel_mouse) send_text("\033[?1016h");
    t->screen.is_cleared = false;
    t->session.viewer.is_stale = true;
}

static void hold_key(terminal *t, key place) { t->releases_s[place] = clock_s() + HELD_S; }

static void hold_shift(terminal *t, bool is_shifted) {
    handle_event(&t->session,
                 &(event){is_shifted ? EVENT_KEY_DOWN : EVENT_KEY_UP, .place = KEY_SHIFT});
    if (is_shifted) hold_key(t, KEY_SHIFT);
}

/* Returns when the next is due. */
static double release_keys(terminal *t) {
    double next_s = INFINITY, now_s = clock_s();
    for (key place = 0; place < KEY_COUNT; place++) {
        double *due_s = &t->releases_s[place];
        if (*due_s > now_s) next_s = fmin(next_s, *due_s);
        if (*due_s == 0 || *due_s > now_s) continue;
        *due_s = 0;
        handle_event(&t->session, &(event){EVENT_KEY_UP, place, .place = place});
    }
    return next_s;
}

static void take_key(terminal *t, const event *e) {
    viewer *v = &t->session.viewer;
    bool shows_help = is_open(&v->modes, MODE_HELP);
    if (shows_help && (e->key == KEY_PAGE_UP || e->key == KEY_PAGE_DOWN)) {
        t->screen.scrolled_lines += (e->key == KEY_PAGE_UP ? -1 : 1) * t->screen.picture.height;
    } else if (e->key == '`') {
        t->screen.shows_controls = !t->screen.shows_controls;
    } else {
        hold_shift(t, e->is_shifted);
        handle_event(&t->session, e);
        hold_key(t, e->place);
    }
    if (shows_help != is_open(&v->modes, MODE_HELP)) t->screen.scrolled_lines = 0;
}

static int count_clicks(terminal *t, const event *e) {
    const event *last = &t->last_press;
    if (e->kind != EVENT_BUTTON_DOWN) return last->clicks;
    bool is_again = clock_s() - t->last_press_s < DOUBLE_CLICK_S &&
                    abs(e->x - last->x) + abs(e->y - last->y) < 4;
    t->last_press = (event){.x = e->x, e->y, .clicks = is_again ? last->clicks + 1 : 1};
    t->last_press_s = clock_s();
    return last->clicks;
}

static void take_pointer(terminal *t, event e) {
    screen *s = &t->screen;
    viewport *w = &t->session.viewer.port;
    double column = (e.x + 0.5) / (t->has_pixel_mouse ? s->size.cell_width : 1),
           row = (e.y + 0.5) / (t->has_pixel_mouse ? s->size.cell_height : 1);
    bool shows_help = is_open(&t->session.viewer.modes, MODE_HELP),
         is_on_text = shows_help || column >= s->picture.width || row >= s->picture.height;
    if (e.kind == EVENT_BUTTON_DOWN) t->is_pressed_in_side = is_on_text;
    if (e.kind == EVENT_BUTTON_DOWN && is_on_text && !shows_help && s->shows_controls &&
        row < s->side.height)
        click_control(&t->session, (int)row + s->scrolled_lines - s->controls_line,
                      (int)column - s->side.x, e.button);
    if (e.kind == EVENT_WHEEL && is_on_text) s->scrolled_lines -= 3 * (int)e.notches;
    if (e.button ? t->is_pressed_in_side : is_on_text) return;
    e.x = (int)(column * w->image.width / s->picture.width);
    e.y = (int)(row * w->image.height / s->picture.height);
    e.clicks = count_clicks(t, &e);
    w->density =
        t->has_pixel_mouse ? 1 : fmaxf((float)w->image.height / (float)s->picture.height / 12, 1);
    if (e.kind != EVENT_POINTER_MOVE) hold_shift(t, e.is_shifted);
    if (e.kind == EVENT_WHEEL)
        handle_event(&t->session, &(event){EVENT_POINTER_MOVE, .x = e.x, e.y});
    handle_event(&t->session, &e);
}

static void take_input(terminal *t, const terminal_input *in) {
    switch (in->kind) {
    case INPUT_NOTHING: break;
    case INPUT_EVENT:
        if (!t->session.viewer.port.image.pixels) break;
        t->has_new_text |= in->event.kind != EVENT_POINTER_MOVE;
        if (in->event.kind == EVENT_KEY_DOWN)
            take_key(t, &in->event);
        else
            take_pointer(t, in->event);
        break;
    case INPUT_ATTRIBUTES:
        t->has_sixel = in->has_it;
        t->gives_answers = true;
        t->answer_due_s = 0;
        break;
    case INPUT_KITTY: t->has_kitty = in->has_it; break;
    case INPUT_PIXEL_MOUSE: t->has_pixel_mouse = in->has_it; break;
    case INPUT_CELL_SIZE:
        memcpy(t->cell_size, (int[]){min_int(in->event.x, 64), min_int(in->event.y, 128)},
               sizeof t->cell_size);
        break;
    }
}

static void wait_for_input(terminal *t, double until_s) {
    if (t->input_size) until_s = fmin(until_s, t->input_s + SEQUENCE_S);
    tty_news news =
        wait_for_tty(until_s, t->input + t->input_size, sizeof t->input - t->input_size);
    if (news.size) t->input_s = clock_s();
    t->input_size += news.size;
    bool is_all =
        clock_s() >= t->input_s + SEQUENCE_S || (!news.size && t->input_size == sizeof t->input);
    size_t done = 0;
    terminal_input in;
    for (size_t taken;
         (taken = decode_input(t->input + done, t->input_size - done, is_all, erase_byte(), &in));
         done += taken)
        take_input(t, &in);
    if (t->input_size - done == sizeof t->input)
        done = t->input_size; /* no sequence is that long */
    memmove(t->input, t->input + done, t->input_size -= done);
    if (news.was_resumed || clock_s() >= t->answer_due_s) t->answer_due_s = 0;
    if (news.was_resized || news.was_resumed) measure_screen(t);
    t->session.viewer.wants_to_quit |= news.must_end;
}

/* tmux and screen would take kitty's question for a title. */
static graphics_kind ask_for_graphics(terminal *t) {
    const char *name = getenv("TERM");
    bool is_multiplexed =
        getenv("TMUX") || (name && (!strncmp(name, "tmux", 4) || !strncmp(name, "screen", 6)));
    if (!is_multiplexed) send_text("\033_Gi=1,s=1,v=1,a=q,t=d,f=24;AAAA\033\\\033[?1016$p");
    send_text("\033[16t");
    ask_for_attributes(t, FIRST_ANSWER_S);
    while (t->answer_due_s > 0 && !t->session.viewer.wants_to_quit)
        wait_for_input(t, t->answer_due_s);
    t->has_pixel_mouse &= size_of_tty().cell_width || t->cell_size[0];
    measure_screen(t);
    return t->has_kitty ? GRAPHICS_KITTY : t->has_sixel ? GRAPHICS_SIXEL : GRAPHICS_BLOCKS;
}

/* A pane of text may come or go with a frame, which is then drawn again for the room that is left.
 */
static bool take_and_show_turn(terminal *t, double due_s, failure *f) {
    viewer *v = &t->session.viewer;
    screen *s = &t->screen;
    if (!fit_screen(s, v, f)) return false;
    guint earlier_lines = s->panels->len;
    turn_result result = take_turn(&t->session, due_s, f);
    if (result == TURN_DREW) g_array_remove_range(s->panels, 0, earlier_lines);
    if (result == TURN_FAILED || !fit_screen(s, v, f)) return false;
    bool is_moving = next_turn_s(v) == 0;
    if (v->is_stale || v->wants_to_quit ||
        !(result == TURN_DREW || t->has_new_text || (t->period_s > 0 && !is_moving)))
        return true;
    double start_s = clock_s(), period_s = start_s - t->shown_s;
    t->period_s = !is_moving || due_s > 0 ? 0
                  : t->period_s > 0       ? 0.8 * t->period_s + 0.2 * period_s
                                          : period_s;
    t->shown_s = start_s;
    t->has_new_text = false;
    if (show_screen(s, &t->session, t->period_s > 0 ? 1 / t->period_s : 0) && t->gives_answers)
        ask_for_attributes(t, LOST_ANSWER_S);
    return true;
}

static bool is_line_busy(const terminal *t) { return is_tty_sending() || t->answer_due_s > 0; }

static bool run_loop(terminal *t, failure *f) {
    viewer *v = &t->session.viewer;
    for (double turned_s = 0; !v->wants_to_quit && !has_shown_its_frames(v);) {
        double due_s = next_turn_s(v),
               others_s = fmin(fmin(watch_file(&v->contents), watch_own_code(v)), release_keys(t));
        wait_for_input(t, fmin(t->has_new_text ? 0 : due_s, others_s));
        while (!v->wants_to_quit && (is_line_busy(t) || clock_s() < turned_s + FRAME_S))
            wait_for_input(t, t->answer_due_s > 0 ? t->answer_due_s
                              : is_line_busy(t)   ? INFINITY
                                                  : turned_s + FRAME_S);
        turned_s = clock_s();
        if (!take_and_show_turn(t, due_s, f)) return false;
    }
    return true;
}

/* An answer that came after the end would be typed into the shell. */
static void finish_sending(terminal *t) {
    double until_s = clock_s() + 2;
    remove_picture(t->screen.graphics);
    while (is_line_busy(t) && clock_s() < until_s) wait_for_input(t, until_s);
}

int run_in_terminal(const settings *asked) {
    const host tty = {.has_own_controls = true,
                      .has_own_help = true,
                      .spare_threads = ADJ_MAX_THREADS,
                      .refresh_s = FRAME_S,
                      .name_key = name_in_terminal,
                      .has_input = has_input,
                      .wake = wake_tty,
                      .copy_text = copy_text,
                      .save_picture = save_screenshot};
    terminal *t = calloc(1, sizeof *t);
    failure f = {.error = {ADJ_ERROR_MEMORY, "out of memory"}};
    if (!t) return report_failure(&f);
    settings s = *asked;
    if (s.window.has_usual_overlays) s.common.picture.debug.overlays &= ~(1U << OVERLAY_STATS);
    viewer *v = &t->session.viewer;
    bool ran = start_viewer(v, &s, &tty, &f) && open_tty(&f);
    if (ran) {
        start_screen(&t->screen, ask_for_graphics(t), v);
        ran = run_loop(t, &f);
        finish_sending(t);
    }
    close_tty();
    end_session(&t->session);
    end_screen(&t->screen, v);
    free(t);
    return ran ? EXIT_SUCCESS : report_failure(&f);
}
