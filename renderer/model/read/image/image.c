/* Checks a picture's size before anything is allocated for it, and picks its decoder. */
#include "image.h"

#include <SDL_image.h>
#include <pthread.h>
#include <stb_image.h>
#include <stdlib.h>

enum { LEAST_BYTES = 18, WEBP_HEADER_BYTES = 30 };

static bool has_mark(bytes file, size_t at, const char *mark) {
    return file.size >= at + strlen(mark) && !memcmp(file.data + at, mark, strlen(mark));
}

/* The three kinds of WebP each state their size in their own way. */
static void measure_webp(const uint8_t *h, int *width, int *height) {
    if (h[15] == 'X') {
        *width = 1 + (h[24] | h[25] << 8 | h[26] << 16);
        *height = 1 + (h[27] | h[28] << 8 | h[29] << 16);
    } else if (h[15] == 'L') {
        *width = 1 + ((h[21] | h[22] << 8) & 0x3fff);
        *height = 1 + ((h[22] >> 6 | h[23] << 2 | h[24] << 10) & 0x3fff);
    } else {
        *width = (h[26] | h[27] << 8) & 0x3fff;
        *height = (h[28] | h[29] << 8) & 0x3fff;
    }
}

static const char *measure(bytes file, adj_target *out) {
    int width = 0, height = 0, channels;
    if (file.size > INT32_MAX) return "it is over the limit of 2 GB";
    if (has_mark(file, 0, "version https://git-lfs")) return "it is a Git LFS pointer";
    if (has_mark(file, 8, "WEBP") && file.size >= WEBP_HEADER_BYTES)
        measure_webp((uint8_t *)file.data, &width, &height);
    else if (file.size < LEAST_BYTES || !stbi_info_from_memory((stbi_uc *)file.data, (int)file.size,
                                                               &width, &height, &channels))
        return "it is damaged, or is not PNG, JPEG, WebP, BMP, TGA or GIF";
    *out = (adj_target){.width = (uint32_t)width, .height = (uint32_t)labs(height)};
    if (out->width - 1 >= ADJ_MAX_SIZE || out->height - 1 >= ADJ_MAX_SIZE)
        return "its size is outside the limit of 1 to 16384 pixels a side";
    /* Even a blank PNG takes more than this. */
    size_t pixels = (size_t)out->width * out->height;
    return pixels > 1 << 22 && pixels / 16384 > file.size
               ? "it is cut off, or too small a file for its size"
               : NULL;
}

static void start_decoders(void) { IMG_Init(IMG_INIT_WEBP); }

/* TGA has no signature, so it is what is left when nothing else fits. */
static SDL_Surface *load_surface(bytes file, SDL_RWops *source) {
    if (has_mark(file, 8, "WEBP")) return IMG_LoadWEBP_RW(source);
    if (has_mark(file, 0, "BM")) return IMG_LoadBMP_RW(source);
    if (has_mark(file, 0, "GIF")) return IMG_LoadGIF_RW(source);
    return IMG_LoadTGA_RW(source);
}

static bool decode_through_sdl(bytes file, adj_target out) {
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    pthread_once(&started, start_decoders);
    SDL_RWops *source = SDL_RWFromConstMem(file.data, (int)file.size);
    if (!source) return false;
    SDL_Surface *from = load_surface(file, source);
    SDL_Surface *to =
        SDL_CreateRGBSurfaceWithFormatFrom(out.pixels, (int)out.width, (int)out.height, 32,
                                           4 * (int)out.width, SDL_PIXELFORMAT_RGBA32);
    bool whole = from && to && SDL_SetSurfaceBlendMode(from, SDL_BLENDMODE_NONE) == 0 &&
                 SDL_BlitSurface(from, NULL, to, NULL) == 0;
    SDL_FreeSurface(to);
    SDL_FreeSurface(from);
    SDL_RWclose(source);
    SDL_TLSCleanup(); /* SDL frees its error buffer only on threads of its own */
    return whole;
}

static bool decode(bytes file, adj_target out) {
    if (has_mark(file, 1, "PNG")) return decode_png(file, out);
    if (has_mark(file, 0, "\xff\xd8")) return decode_jpeg(file, out);
    return decode_through_sdl(file, out);
}

uint8_t *decode_image(image *picture, uint32_t *width, uint32_t *height) {
    bytes file = {(char *)picture->encoded, picture->size};
    adj_target out = {0};
    picture->problem = measure(file, &out);
    if (!picture->problem) out.pixels = calloc((size_t)out.width * out.height, 4);
    if (!out.pixels) return NULL;
    *width = out.width;
    *height = out.height;
    if (decode(file, out)) return out.pixels;
    picture->problem = "it is damaged or cut off";
    free(out.pixels);
    return NULL;
}
