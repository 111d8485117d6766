/* A looping WebP. */
#include "animation.h"

#ifdef HAVE_WEBP_MUX

#include <math.h>
#include <stdlib.h>
#include <webp/encode.h>
#include <webp/mux.h>

typedef struct webp {
    WebPAnimEncoder *encoder;
    WebPData file;
    double fps;
    int64_t frames;
} webp;

static int time_ms(const webp *w) {
    return (int)fmin(fmax(round(1000 * (double)w->frames / w->fps), (double)w->frames), INT32_MAX);
}

static void *begin(adj_target size, double fps, bool with_alpha) {
    (void)with_alpha;
    WebPAnimEncoderOptions options;
    webp *w = WebPAnimEncoderOptionsInit(&options) ? calloc(1, sizeof *w) : NULL;
    if (!w) return NULL;
    options.anim_params = (WebPMuxAnimParams){.bgcolor = 0, .loop_count = 0};
    options.kmax = 1; /* each frame stands alone, or what moves leaves faint trails */
    *w = (webp){WebPAnimEncoderNew((int)size.width, (int)size.height, &options), .fps = fps};
    if (w->encoder) return w;
    free(w);
    return NULL;
}

static bool add(void *state, adj_target frame) {
    webp *w = state;
    WebPConfig config;
    WebPPicture picture;
    if (!WebPConfigPreset(&config, WEBP_PRESET_DEFAULT, 90) || !WebPPictureInit(&picture))
        return false;
    config.use_sharp_yuv = true;
    picture.use_argb = true;
    picture.width = (int)frame.width;
    picture.height = (int)frame.height;
    bool added = WebPPictureImportRGBA(&picture, frame.pixels, 4 * picture.width) &&
                 WebPAnimEncoderAdd(w->encoder, &picture, time_ms(w), &config);
    WebPPictureFree(&picture);
    w->frames++;
    return added;
}

static bool finish(void *state, const void **data, size_t *size) {
    webp *w = state;
    bool assembled = WebPAnimEncoderAdd(w->encoder, NULL, time_ms(w), NULL) &&
                     WebPAnimEncoderAssemble(w->encoder, &w->file);
    *data = w->file.bytes;
    *size = w->file.size;
    return assembled;
}

static void end(void *state) {
    webp *w = state;
    WebPAnimEncoderDelete(w->encoder);
    WebPDataClear(&w->file);
    free(w);
}

const animation_encoder webp_encoder = {"webp", "libwebpmux", 0, begin, NULL, add, finish, end};

#else

const animation_encoder webp_encoder = {"webp", .library = "libwebpmux"};

#endif
