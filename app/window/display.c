#include "display.h"

#include "base/system.h"
#include "view/picture.h"
#include "x11.h"

#include <stdlib.h>

/* The viewer takes a picture's rows to follow each other with no gap. */
static SDL_Surface *surface_to_draw_in(SDL_Window *window) {
    SDL_Surface *s = SDL_GetWindowSurface(window);
    bool suits = s && s->format->format == SDL_PIXELFORMAT_RGB888 && s->pitch == 4 * s->w &&
                 !SDL_MUSTLOCK(s);
    return suits ? s : NULL;
}

static bool choose_way_to_present(display *d) {
    if (open_wayland_chain(d->window, &d->seatless, &d->chain)) return true;
    if (!has_gpu_device()) {
        if (open_x11_chain(d->window, &d->chain)) return true;
        d->draws_in_surface = surface_to_draw_in(d->window);
        if (d->draws_in_surface) return true;
    }
    d->presenter =
        SDL_CreateRenderer(d->window, -1, d->waits_for_refresh ? SDL_RENDERER_PRESENTVSYNC : 0);
    return d->presenter;
}

bool display_open(display *d, const int size[2], bool wait_for_refresh, failure *f) {
    if (!has_display())
        return fail(f, "there is no display to open a window on; %s", WITHOUT_A_WINDOW);
    /* With no GPU, "accelerated" means llvmpipe, which would take the cores that we draw with. */
    if (!has_gpu_device()) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        wait_for_refresh = false;
    }
    /* SDL would choose XWayland, which a scaled screen blurs. */
    if (SDL_getenv("WAYLAND_DISPLAY")) SDL_SetHint("SDL_VIDEODRIVER", "wayland,x11");
    const char *driver = SDL_GetHint("SDL_VIDEODRIVER");
    if (driver && !SDL_strncasecmp(driver, "wayland", 7) && open_seatless(&d->seatless)) {
        SDL_setenv("SDL_VIDEODRIVER", "dummy", true);
        SDL_SetHintWithPriority("SDL_VIDEODRIVER", "dummy", SDL_HINT_OVERRIDE);
    }
    SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_DOUBLE_CLICK_RADIUS, "4");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return fail(f, "cannot open the display: %s", SDL_GetError());
    if (!SDL_getenv("SDL_VIDEODRIVER") && !SDL_strcmp(SDL_GetCurrentVideoDriver(), "offscreen"))
        return fail(f, "cannot open the display; 'adjugate render -o out.png' needs none");
    d->window = SDL_CreateWindow("Adjugate", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                 size[0], size[1], SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    d->waits_for_refresh = wait_for_refresh;
    SDL_StopTextInput();
    return (d->window && choose_way_to_present(d)) ||
           fail(f, "cannot open a window: %s", SDL_GetError());
}

void display_close(display *d) {
    if (d->presenter) free_pixels(d->picture.pixels);
    if (d->chain.state) d->chain.close(d->chain.state);
    close_seatless(&d->seatless);
    if (d->presenter) SDL_DestroyRenderer(d->presenter);
    if (d->window) SDL_DestroyWindow(d->window);
    SDL_Quit();
}

/* SDL replaces the surface here, and nowhere else, once the window has another size. */
static bool begin_in_surface(display *d, failure *f) {
    const SDL_Surface *s = surface_to_draw_in(d->window);
    if (!s) return fail(f, "cannot draw in the window: %s", SDL_GetError());
    d->picture =
        (adj_target){s->pixels, (uint32_t)s->w, (uint32_t)s->h, .format = ADJ_FORMAT_BGRA8};
    return true;
}

bool display_begin(display *d, failure *f) {
    if (d->draws_in_surface) return begin_in_surface(d, f);
    int size[2] = {1, 1};
    if (d->presenter)
        SDL_GetRendererOutputSize(d->presenter, &size[0], &size[1]);
    else if (d->seatless.surface)
        SDL_GetWindowSize(d->window, &size[0], &size[1]);
    else
        SDL_GL_GetDrawableSize(d->window, &size[0], &size[1]);
    for (int k = 0; k < 2; k++)
        size[k] = SDL_clamp(size[k] * SDL_max(d->seatless.scale, 1), 1, ADJ_MAX_SIZE);
    if ((uint32_t)size[0] == d->picture.width && (uint32_t)size[1] == d->picture.height)
        return true;
    if (d->chain.state) {
        d->picture =
            (adj_target){NULL, (uint32_t)size[0], (uint32_t)size[1], .format = ADJ_FORMAT_BGRA8};
        return true;
    }
    free_pixels(d->picture.pixels);
    if (!allocate_target(size, &d->picture, f)) return false;
    d->picture.format = ADJ_FORMAT_BGRA8;
    if (d->texture) SDL_DestroyTexture(d->texture);
    d->texture = SDL_CreateTexture(d->presenter, SDL_PIXELFORMAT_RGB888,
                                   SDL_TEXTUREACCESS_STREAMING, size[0], size[1]);
    return d->texture || fail(f, "cannot draw in the window: %s", SDL_GetError());
}

void *display_acquire(display *d) {
    if (d->chain.state)
        d->picture.pixels = d->chain.acquire(d->chain.state, d->picture.width, d->picture.height);
    return d->picture.pixels;
}

bool display_present(display *d) {
    if (d->chain.state) {
        d->chain.present(d->chain.state);
        return true;
    }
    if (d->draws_in_surface) return SDL_UpdateWindowSurface(d->window) == 0;
    SDL_UpdateTexture(d->texture, NULL, d->picture.pixels, 4 * (int)d->picture.width);
    SDL_RenderCopy(d->presenter, d->texture, NULL, NULL);
    SDL_RenderPresent(d->presenter);
    return true;
}

double display_refresh_s(const display *d) {
    SDL_DisplayMode mode;
    bool known = SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(d->window), &mode) == 0 &&
                 mode.refresh_rate > 0;
    return 1.0 / (known ? mode.refresh_rate : 60);
}

float display_density(const display *d) {
    int points = 1;
    SDL_GetWindowSize(d->window, &points, NULL);
    return d->picture.width && points > 0 ? (float)d->picture.width / (float)points : 1;
}
