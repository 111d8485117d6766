/* A looping GIF, with one palette for all its frames. */
#include "animation.h"

#ifdef HAVE_GIF

#include "palette.h"

#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CLEAR = PALETTE_COLOURS,
    LEAST_DELAY = 2 /* hundredths of a second; viewers slow down any less */
};

typedef struct gif {
    GifFileType *file;
    palette palette;
    double fps;
    bool with_alpha;
    int64_t frames, hundredths;
    uint8_t *data;
    size_t size, capacity;
} gif;

static int take_bytes(GifFileType *file, const GifByteType *bytes, int count) {
    gif *g = file->UserData;
    if (g->size + (size_t)count > g->capacity) {
        uint8_t *more = realloc(g->data, 2 * g->capacity + (size_t)count);
        if (!more) return 0;
        g->data = more;
        g->capacity = 2 * g->capacity + (size_t)count;
    }
    memcpy(g->data + g->size, bytes, (size_t)count);
    g->size += (size_t)count;
    return count;
}

static void *begin(adj_target size, double fps, bool with_alpha) {
    (void)size;
    gif *g = calloc(1, sizeof *g);
    if (!g) return NULL;
    g->fps = fps;
    g->with_alpha = with_alpha;
    g->file = EGifOpen(g, take_bytes, NULL);
    if (g->file) return g;
    free(g);
    return NULL;
}

static void preview(void *state, adj_target frame) {
    count_colours(&((gif *)state)->palette, frame);
}

/* The extension is the one that makes it loop for ever. */
static bool write_header(gif *g, adj_target frame) {
    GifColorType colours[256] = {{0}};
    count_colours(&g->palette, frame);
    choose_colours(&g->palette);
    for (int i = 0; i < g->palette.colour_count; i++)
        colours[i] = (GifColorType){g->palette.colours[i][0], g->palette.colours[i][1],
                                    g->palette.colours[i][2]};
    EGifSetGifVersion(g->file, true);
    return EGifPutScreenDesc(g->file, (int)frame.width, (int)frame.height, 8, CLEAR,
                             &(ColorMapObject){256, 8, false, colours}) &&
           EGifPutExtensionLeader(g->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(g->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(g->file, 3, (uint8_t[]){1, 0, 0}) &&
           EGifPutExtensionTrailer(g->file);
}

/* Above 50 frames a second, some are left out so that the whole keeps its length. */
static bool add(void *state, adj_target frame) {
    gif *g = state;
    if (!g->frames && !write_header(g, frame)) return false;
    double due = 100 * (double)++g->frames / g->fps - (double)g->hundredths;
    if (g->hundredths && 2 * due < LEAST_DELAY) return true;
    int delay = (int)fmin(fmax(round(due), LEAST_DELAY), UINT16_MAX);
    g->hundredths += delay;
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){g->with_alpha ? DISPOSE_BACKGROUND : DISPOSE_DO_NOT,
                                               false, delay,
                                               g->with_alpha ? CLEAR : NO_TRANSPARENT_COLOR},
                       control);
    bool written =
        EGifPutExtension(g->file, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
        EGifPutImageDesc(g->file, 0, 0, (int)frame.width, (int)frame.height, false, NULL);
    const uint8_t(*pixel)[4] = frame.pixels;
    for (uint32_t y = 0; written && y < frame.height; y++) {
        GifPixelType row[ADJ_MAX_SIZE];
        for (uint32_t x = 0; x < frame.width; x++, pixel++)
            row[x] = (*pixel)[3] < 128 ? CLEAR : index_of_pixel(&g->palette, *pixel, x, y);
        written = EGifPutLine(g->file, row, (int)frame.width);
    }
    return written;
}

static bool finish(void *state, const void **data, size_t *size) {
    gif *g = state;
    bool closed = EGifCloseFile(g->file, NULL);
    g->file = NULL;
    *data = g->data;
    *size = g->size;
    return closed && g->data[g->size - 1] == ';';
}

static void end(void *state) {
    gif *g = state;
    if (g->file) EGifCloseFile(g->file, NULL);
    free(g->data);
    free(g);
}

const animation_encoder gif_encoder = {"gif", "giflib", 6, begin, preview, add, finish, end};

#else

const animation_encoder gif_encoder = {"gif", .library = "giflib"};

#endif
