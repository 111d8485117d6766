#include "display.h"

#include "model/base/system.h"

bool display_open(display *d, const int size[2], bool wait_for_refresh, failure *f) {
    if (!has_display())
        return fail(
            f, "there is no display to open a window on; 'adjugate render -o out.png' needs none");
    /* With no GPU, "accelerated" means llvmpipe, which would take the cores that we draw with. */
    if (!has_gpu_device() && !SDL_getenv("WAYLAND_DISPLAY")) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        wait_for_refresh = false;
    }
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return fail(f, "cannot open the display: %s", SDL_GetError());
    if (!SDL_getenv("SDL_VIDEODRIVER") && !SDL_strcmp(SDL_GetCurrentVideoDriver(), "offscreen"))
        return fail(f, "cannot open the display; 'adjugate render -o out.png' needs none");
    d->window = SDL_CreateWindow("Adjugate", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                 size[0], size[1], SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (d->window)
        d->presenter =
            SDL_CreateRenderer(d->window, -1, wait_for_refresh ? SDL_RENDERER_PRESENTVSYNC : 0);
    SDL_StopTextInput();
    return d->presenter || fail(f, "cannot open a window: %s", SDL_GetError());
}

void display_close(display *d) {
    if (d->presenter) SDL_DestroyRenderer(d->presenter);
    if (d->window) SDL_DestroyWindow(d->window);
    SDL_Quit();
}

bool display_begin(display *d, adj_target *target, failure *f) {
    int width = 1, height = 1, pitch;
    SDL_GetRendererOutputSize(d->presenter, &width, &height);
    width = SDL_clamp(width, 1, ADJ_MAX_SIZE);
    height = SDL_clamp(height, 1, ADJ_MAX_SIZE);
    if (width != d->width || height != d->height) {
        if (d->texture) SDL_DestroyTexture(d->texture);
        d->texture = SDL_CreateTexture(d->presenter, SDL_PIXELFORMAT_RGB888,
                                       SDL_TEXTUREACCESS_STREAMING, width, height);
        d->width = width;
        d->height = height;
    }
    void *pixels;
    if (!d->texture || SDL_LockTexture(d->texture, NULL, &pixels, &pitch) != 0)
        return fail(f, "cannot draw in the window: %s", SDL_GetError());
    *target = (adj_target){.pixels = pixels,
                           .width = (uint32_t)width,
                           .height = (uint32_t)height,
                           .pitch = pitch,
                           .format = ADJ_FORMAT_BGRA8};
    return true;
}

void display_abandon(display *d) { SDL_UnlockTexture(d->texture); }

void display_present(display *d) {
    SDL_UnlockTexture(d->texture);
    SDL_RenderCopy(d->presenter, d->texture, NULL, NULL);
    SDL_RenderPresent(d->presenter);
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
    return d->width && points > 0 ? (float)d->width / (float)points : 1;
}
