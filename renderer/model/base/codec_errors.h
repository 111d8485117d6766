/* Error handlers for libpng and libjpeg that jump back to the caller and print nothing. */
#ifndef MODEL_BASE_CODEC_ERRORS_H
#define MODEL_BASE_CODEC_ERRORS_H

#include <stdio.h>

#include <jpeglib.h>
#include <png.h>

static inline void png_failed(png_struct *png, const char *message) {
    (void)message;
    png_longjmp(png, 1);
}

/* `client_data` must point at a jmp_buf. */
static inline void jpeg_failed(j_common_ptr jpeg) { longjmp(*(jmp_buf *)jpeg->client_data, 1); }

#endif
