/* A Wayland surface made without SDL. SDL 2.26 crashes on a compositor that has no input devices,
 * such as a kiosk's or a headless one. There is then no input to take, and a surface is enough. */
#ifndef WINDOW_SEATLESS_H
#define WINDOW_SEATLESS_H

#include <stdbool.h>

/* Its objects all go when its display is disconnected. */
typedef struct seatless {
    struct wl_display *display;
    struct wl_surface *surface;
    struct wl_compositor *compositor;
    struct xdg_wm_base *shell;
    int scale;
    bool has_seat;
} seatless;

/* False if there is no compositor, or if it has input devices and SDL can be used. */
bool open_seatless(seatless *s);
void close_seatless(seatless *s);

#endif
