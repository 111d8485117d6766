#include "seatless.h"

#ifdef HAVE_WAYLAND
#include <string.h>
#include <wayland-client.h>
#include <xdg-shell-client-protocol.h>

/* Takes every event of every object, by its name. */
static int dispatch(const void *implementation, void *object, uint32_t opcode,
                    const struct wl_message *event, union wl_argument *arguments);

static void *watch(void *object, seatless *s) {
    wl_proxy_add_dispatcher(object, dispatch, NULL, s);
    return object;
}

static void take_global(seatless *s, struct wl_registry *registry, uint32_t name,
                        const char *interface) {
    s->has_seat |= !strcmp(interface, "wl_seat");
    if (!strcmp(interface, "wl_compositor"))
        s->compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 3);
    if (!strcmp(interface, "xdg_wm_base"))
        s->shell = watch(wl_registry_bind(registry, name, &xdg_wm_base_interface, 1), s);
    if (!strcmp(interface, "wl_output"))
        watch(wl_registry_bind(registry, name, &wl_output_interface, 2), s);
}

static int dispatch(const void *implementation, void *object, uint32_t opcode,
                    const struct wl_message *event, union wl_argument *arguments) {
    (void)implementation;
    (void)opcode;
    seatless *s = wl_proxy_get_user_data(object);
    if (!strcmp(event->name, "global")) take_global(s, object, arguments[0].u, arguments[1].s);
    if (!strcmp(event->name, "scale") && !s->surface && arguments[0].i > s->scale)
        s->scale = arguments[0].i;
    if (!strcmp(event->name, "ping")) xdg_wm_base_pong(object, arguments[0].u);
    if (!strcmp(event->name, "configure")) xdg_surface_ack_configure(object, arguments[0].u);
    return 0;
}

bool open_seatless(seatless *s) {
    *s = (seatless){wl_display_connect(NULL), .scale = 1};
    if (!s->display) return false;
    watch(wl_display_get_registry(s->display), s);
    for (int i = 0; i < 2; i++)
        wl_display_roundtrip(s->display); /* the globals, then their events */
    if (s->has_seat || !s->compositor || !s->shell) {
        close_seatless(s);
        return false;
    }
    s->surface = wl_compositor_create_surface(s->compositor);
    xdg_toplevel_set_title(
        xdg_surface_get_toplevel(watch(xdg_wm_base_get_xdg_surface(s->shell, s->surface), s)),
        "Adjugate");
    wl_surface_set_buffer_scale(s->surface, s->scale);
    wl_surface_commit(s->surface);
    for (int i = 0; i < 2; i++) wl_display_roundtrip(s->display); /* it is configured when idle */
    return true;
}

void close_seatless(seatless *s) {
    if (s->display) wl_display_disconnect(s->display);
    *s = (seatless){0};
}
#else
bool open_seatless(seatless *s) {
    *s = (seatless){0};
    return false;
}

void close_seatless(seatless *s) { (void)s; }
#endif
