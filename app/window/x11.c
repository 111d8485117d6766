#include "x11.h"

#if defined(HAVE_X11) && defined(SDL_VIDEO_DRIVER_X11)
#include <SDL_syswm.h>
#include <X11/Xutil.h>
#include <X11/extensions/XShm.h>
#include <sys/shm.h>

typedef struct shared_image {
    XImage *image;
    XShmSegmentInfo segment;
} shared_image;

typedef struct x11_chain {
    Display *display;
    Window window;
    Visual *visual;
    GC context;
    shared_image buffers[2];
    int back; /* the buffer that the server has finished with */
} x11_chain;

enum { DEPTH = 24 };

/* Xlib gives its error handler no context. */
static bool was_refused;

static int note_refusal(Display *display, XErrorEvent *error) {
    (void)display, (void)error;
    was_refused = true;
    return 0;
}

/* A server on another machine offers the extension, and refuses only here. */
static bool attach(Display *display, XShmSegmentInfo *segment) {
    XSync(display, False);
    was_refused = false;
    XErrorHandler usual = XSetErrorHandler(note_refusal);
    XShmAttach(display, segment);
    XSync(display, False);
    XSetErrorHandler(usual);
    return !was_refused;
}

/* The segment is marked for removal at once, so that it goes with the process. */
static bool share_memory(Display *display, size_t bytes, XShmSegmentInfo *segment) {
    segment->shmid = shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600);
    if (segment->shmid < 0) return false;
    segment->shmaddr = shmat(segment->shmid, NULL, 0);
    segment->readOnly = True;
    bool is_mapped = (intptr_t)segment->shmaddr != -1,
         is_shared = is_mapped && attach(display, segment);
    if (is_mapped && !is_shared) shmdt(segment->shmaddr);
    shmctl(segment->shmid, IPC_RMID, NULL);
    return is_shared;
}

static void free_buffer(const x11_chain *c, shared_image *b) {
    if (!b->image) return;
    XShmDetach(c->display, &b->segment);
    XDestroyImage(b->image);
    shmdt(b->segment.shmaddr);
    b->image = NULL;
}

static bool is_bgra(const XImage *image) {
    return image->bytes_per_line == 4 * image->width && image->byte_order == LSBFirst &&
           image->red_mask == 0xff0000 && image->blue_mask == 0xff;
}

static bool make_buffer(const x11_chain *c, uint32_t width, uint32_t height, shared_image *b) {
    free_buffer(c, b);
    XImage *image =
        XShmCreateImage(c->display, c->visual, DEPTH, ZPixmap, NULL, &b->segment, width, height);
    if (!image) return false;
    if (!is_bgra(image) || !share_memory(c->display, 4 * (size_t)width * height, &b->segment)) {
        XDestroyImage(image);
        return false;
    }
    image->data = b->segment.shmaddr;
    b->image = image;
    return true;
}

static void *acquire(void *state, uint32_t width, uint32_t height) {
    x11_chain *c = state;
    shared_image *b = &c->buffers[c->back];
    bool fits =
        b->image && (uint32_t)b->image->width == width && (uint32_t)b->image->height == height;
    return fits || make_buffer(c, width, height, b) ? b->image->data : NULL;
}

/* It waits only for the picture before, which the server has had a whole frame to copy. */
static void present(void *state) {
    x11_chain *c = state;
    XImage *image = c->buffers[c->back].image;
    XSync(c->display, False);
    XShmPutImage(c->display, c->window, c->context, image, 0, 0, 0, 0, (unsigned)image->width,
                 (unsigned)image->height, False);
    XFlush(c->display);
    c->back = !c->back;
}

static void close_chain(void *state) {
    x11_chain *c = state;
    for (int i = 0; i < 2; i++) free_buffer(c, &c->buffers[i]);
    XFreeGC(c->display, c->context);
    SDL_free(c);
}

bool open_x11_chain(SDL_Window *window, swap_chain *chain) {
    SDL_SysWMinfo info;
    XWindowAttributes attributes;
    SDL_VERSION(&info.version);
    if (!SDL_GetWindowWMInfo(window, &info) || info.subsystem != SDL_SYSWM_X11) return false;
    Display *display = info.info.x11.display;
    Window own = info.info.x11.window;
    if (!XShmQueryExtension(display) || !XGetWindowAttributes(display, own, &attributes) ||
        attributes.depth != DEPTH)
        return false;
    x11_chain *c = SDL_malloc(sizeof *c);
    if (!c) return false;
    *c = (x11_chain){display, own, attributes.visual, .context = XCreateGC(display, own, 0, NULL)};
    if (!acquire(c, 1, 1)) {
        close_chain(c);
        return false;
    }
    *chain = (swap_chain){c, acquire, present, close_chain};
    return true;
}
#else
bool open_x11_chain(SDL_Window *window, swap_chain *chain) {
    (void)window, (void)chain;
    return false;
}
#endif
