/* The interactive window: its state, and the pieces that act on it. */
#ifndef WINDOW_H
#define WINDOW_H

#include "display.h"
#include "view/picture.h"

/* A scene being loaded on another thread. */
typedef struct loading {
    SDL_Thread *thread;
    char path[PATH_SIZE];
    load_request request;
    load_progress progress;
    atomic_bool finished;
    scene *scene;
    failure failure;
} loading;

/* Draws fewer pixels while the view moves, if full size is too slow. */
typedef struct scaler {
    float scale;
    double smoothed_ms;
    void *pixels;
    size_t capacity;
} scaler;

typedef struct window {
    settings *settings;
    display display;
    picture picture;
    loading loading;
    scaler scaler;
    bool quit, stale, paused, help, flying, wants_screenshot;

    int64_t frames_shown;
    double time_s, speed, orbit_deg;
    bool steered; /* the user has moved the camera, which is then this one */
    camera camera;

    int handle; /* the corner that was last grabbed */
    bool dragging_handle;
    int dragged_points; /* since the button went down */
    double touched_s, frame_started_s;

    char message[sizeof(failure){0}.text];
    ink message_ink;
    double message_until_s;
} window;

int run_window(settings *s);

/* Shows a message for a while. */
PRINTF_LIKE(2) void say(window *w, const char *format, ...);
void say_failure(window *w, const failure *f);

/* keys.c */
void press_key(window *w, SDL_Keysym key, bool repeated);
void draw_help(window *w, const canvas *c);

/* steering.c */
void handle_mouse(window *w, const SDL_Event *event);
bool fly(window *w, double elapsed_s);

/* handles.c. A drag is measured in heights of the window. */
void grab_handle(window *w, const SDL_MouseButtonEvent *button);
void drag_handle(window *w, float across, float down);
void push_handle(window *w, float notches);
void draw_handles(const window *w, const canvas *c);

/* loading.c. With no path it loads the built-in scene. */
void start_loading(window *w, const char *path, const builtin *scene);
bool finish_loading(window *w, failure *f);
void cancel_loading(window *w);
void draw_loading(const window *w, const canvas *c);

/* scaler.c */
adj_target scaled_target(scaler *s, adj_target full);
void stretch(adj_target small, adj_target full);
void adapt_scale(scaler *s, double frame_ms);

/* screenshot.c */
void save_screenshot(window *w, adj_target picture);

#endif
