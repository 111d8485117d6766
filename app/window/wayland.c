#include "wayland.h"

#if defined(HAVE_WAYLAND) && defined(SDL_VIDEO_DRIVER_WAYLAND)
#include <SDL_syswm.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>

enum { BUFFERS = 3 };

typedef struct shared_buffer {
    struct wl_buffer *handle;
    void *pixels;
    uint32_t width, height;
    bool busy;
} shared_buffer;

typedef struct wayland {
    struct wl_display *display;
    struct wl_surface *surface;
    struct wl_event_queue *queue; /* ours, so that waiting on it runs none of SDL's handlers */
    struct wl_shm *shm;
    shared_buffer buffers[BUFFERS], *acquired;
} wayland;

static void on_global(void *user, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version) {
    (void)version;
    if (!SDL_strcmp(interface, wl_shm_interface.name))
        ((wayland *)user)->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
}

static void on_global_gone(void *user, struct wl_registry *registry, uint32_t name) {
    (void)user;
    (void)registry;
    (void)name;
}

static void on_release(void *user, struct wl_buffer *handle) {
    (void)handle;
    ((shared_buffer *)user)->busy = false;
}

static size_t bytes_of(const shared_buffer *b) { return 4 * (size_t)b->width * b->height; }

static void free_buffer(shared_buffer *b) {
    if (b->handle) wl_buffer_destroy(b->handle);
    if (b->handle) munmap(b->pixels, bytes_of(b));
    *b = (shared_buffer){0};
}

static bool make_buffer(const wayland *w, uint32_t width, uint32_t height, shared_buffer *b) {
    static const struct wl_buffer_listener listener = {on_release};
    free_buffer(b);
    *b = (shared_buffer){.width = width, .height = height, .pixels = MAP_FAILED};
    int file = memfd_create("adjugate", MFD_CLOEXEC);
    if (file >= 0 && ftruncate(file, (off_t)bytes_of(b)) == 0)
        b->pixels = mmap(NULL, bytes_of(b), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (b->pixels != MAP_FAILED) {
        struct wl_shm_pool *pool = wl_shm_create_pool(w->shm, file, (int32_t)bytes_of(b));
        b->handle = wl_shm_pool_create_buffer(pool, 0, (int32_t)width, (int32_t)height,
                                              4 * (int32_t)width, WL_SHM_FORMAT_XRGB8888);
        wl_buffer_add_listener(b->handle, &listener, b);
        wl_shm_pool_destroy(pool);
    }
    if (file >= 0) close(file);
    return b->handle != NULL;
}

static shared_buffer *idle_buffer(wayland *w) {
    for (int i = 0; i < BUFFERS; i++)
        if (!w->buffers[i].busy) return &w->buffers[i];
    return NULL;
}

/* If the compositor holds them all, it keeps one for good, and that is made anew. */
static shared_buffer *next_buffer(wayland *w) {
    wl_display_dispatch_queue_pending(w->display, w->queue);
    if (!idle_buffer(w)) wl_display_roundtrip_queue(w->display, w->queue);
    if (idle_buffer(w)) return idle_buffer(w);
    shared_buffer *held = w->acquired == &w->buffers[0] ? &w->buffers[1] : &w->buffers[0];
    free_buffer(held);
    return held;
}

static void *acquire(void *state, uint32_t width, uint32_t height) {
    wayland *w = state;
    shared_buffer *b = w->acquired = next_buffer(w);
    bool fits = b->handle && b->width == width && b->height == height;
    return fits || make_buffer(w, width, height, b) ? b->pixels : NULL;
}

static void present(void *state) {
    wayland *w = state;
    w->acquired->busy = true;
    wl_surface_attach(w->surface, w->acquired->handle, 0, 0);
    wl_surface_damage(w->surface, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(w->surface);
    wl_display_flush(w->display);
}

static void close_chain(void *state) {
    wayland *w = state;
    for (int i = 0; i < BUFFERS; i++) free_buffer(&w->buffers[i]);
    if (w->shm) wl_shm_destroy(w->shm);
    wl_event_queue_destroy(w->queue);
    SDL_free(w);
}

bool open_wayland_chain(SDL_Window *window, const seatless *own, swap_chain *chain) {
    static const struct wl_registry_listener listener = {on_global, on_global_gone};
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    wayland *w =
        own->surface || (SDL_GetWindowWMInfo(window, &info) && info.subsystem == SDL_SYSWM_WAYLAND)
            ? SDL_calloc(1, sizeof *w)
            : NULL;
    if (!w) return false;
    w->display = own->surface ? own->display : info.info.wl.display;
    w->surface = own->surface ? own->surface : info.info.wl.surface;
    w->queue = wl_display_create_queue(w->display);
    struct wl_registry *registry = wl_display_get_registry(w->display);
    wl_proxy_set_queue((struct wl_proxy *)registry, w->queue);
    wl_registry_add_listener(registry, &listener, w);
    wl_display_roundtrip_queue(w->display, w->queue);
    wl_registry_destroy(registry);
    if (!w->shm) {
        close_chain(w);
        return false;
    }
    *chain = (swap_chain){w, acquire, present, close_chain};
    return true;
}
#else
bool open_wayland_chain(SDL_Window *window, const seatless *own, swap_chain *chain) {
    (void)window, (void)own, (void)chain;
    return false;
}
#endif
