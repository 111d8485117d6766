#include "image.h"

#include <SDL_image.h>
#include <pthread.h>
#include <stb_image.h>
#include <stdlib.h>

static void start_decoders(void) { IMG_Init(IMG_INIT_JPG | IMG_INIT_PNG | IMG_INIT_WEBP); }

static uint8_t *give_up(image *picture, const char *cause) {
    snprintf(picture->problem, sizeof picture->problem, "%s", cause);
    return NULL;
}

/* SDL_image has no way to ask for a size before it allocates. WebP cannot exceed the limit. */
static const char *check_header(const image *picture) {
    int width, height, channels;
    if (picture->size > INT32_MAX) return "it is over the limit of 2 GB";
    if (picture->size > 12 && !memcmp(picture->encoded + 8, "WEBP", 4)) return NULL;
    if (picture->size > 30 && !strncmp(picture->encoded, "version https://git-lfs", 23))
        return "it is a Git LFS pointer";
    if (!stbi_info_from_memory((const stbi_uc *)picture->encoded, (int)picture->size, &width,
                               &height, &channels))
        return "it is damaged, or is not PNG, JPEG, WebP, BMP, TGA or GIF";
    if (width > ADJ_MAX_SIZE || abs(height) > ADJ_MAX_SIZE)
        return "it is over the limit of 16384 pixels a side";
    /* Even a blank picture takes more than this in each of those formats. */
    return (size_t)width * (size_t)abs(height) / 16384 > picture->size ? "it is cut off" : NULL;
}

static uint8_t *copy_as_rgba(SDL_Surface *from) {
    uint8_t *pixels = calloc((size_t)from->w * (size_t)from->h, 4);
    SDL_Surface *to = pixels
                          ? SDL_CreateRGBSurfaceWithFormatFrom(pixels, from->w, from->h, 32,
                                                               4 * from->w, SDL_PIXELFORMAT_RGBA32)
                          : NULL;
    SDL_SetSurfaceBlendMode(from, SDL_BLENDMODE_NONE);
    bool copied = to && SDL_BlitSurface(from, NULL, to, NULL) == 0;
    SDL_FreeSurface(to);
    if (copied) return pixels;
    free(pixels);
    return NULL;
}

uint8_t *decode_image(image *picture, uint32_t *width, uint32_t *height) {
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    const char *problem = check_header(picture);
    if (problem) return give_up(picture, problem);
    pthread_once(&started, start_decoders);
    SDL_RWops *source = SDL_RWFromConstMem(picture->encoded, (int)picture->size);
    /* TGA has no signature, so it is what is left when nothing else fits. */
    bool signed_format = IMG_isPNG(source) || IMG_isJPG(source) || IMG_isWEBP(source) ||
                         IMG_isBMP(source) || IMG_isGIF(source);
    SDL_Surface *surface = IMG_LoadTyped_RW(source, 1, signed_format ? NULL : "TGA");
    if (!surface) return give_up(picture, "it is damaged or cut off");
    *width = (uint32_t)surface->w;
    *height = (uint32_t)surface->h;
    bool fits = *width - 1 < ADJ_MAX_SIZE && *height - 1 < ADJ_MAX_SIZE;
    uint8_t *pixels = fits ? copy_as_rgba(surface) : give_up(picture, "its size is out of range");
    SDL_FreeSurface(surface);
    return pixels;
}
