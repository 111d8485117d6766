#include "video.h"

#include "model/write/output.h"

#include <math.h>

void write_video_header(adj_target picture, double fps) {
    long numerator = lround(1000 * fps), denominator = 1000;
    if (fps == floor(fps)) {
        numerator = lround(fps);
        denominator = 1;
    } else if (fps > 1 && fabs(fps * 1.001 - round(fps * 1.001)) < 1e-3) { /* 29.97 and its kin */
        numerator = 1000 * lround(fps * 1.001);
        denominator = 1001;
    }
    printf("YUV4MPEG2 W%u H%u F%ld:%ld Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n", picture.width,
           picture.height, numerator, denominator);
}

/* One plane, each of whose values is the weighted sum over a square of `step` pixels a side. */
static inline void write_plane(adj_target t, size_t step, int red, int green, int blue,
                               int offset) {
    uint8_t row[ADJ_MAX_SIZE];
    size_t width = (t.width + step - 1) / step;
    for (size_t y = 0; y < t.height; y += step) {
        for (size_t x = 0; x < width; x++) {
            int sum = 0;
            for (size_t k = 0; k < step * step; k++) {
                size_t across = x * step + k % step, down = y + k / step;
                if (across == t.width) across--; /* an odd size repeats its last pixel */
                if (down == t.height) down--;
                const uint8_t *p = (uint8_t *)t.pixels + 4 * (down * t.width + across);
                sum += red * p[0] + green * p[1] + blue * p[2];
            }
            row[x] = (uint8_t)((sum / (int)(step * step) + (offset << 16) + (1 << 15)) >> 16);
        }
        fwrite(row, 1, width, stdout);
    }
}

bool write_video_frame(adj_target picture, failure *f) {
    puts("FRAME");
    write_plane(picture, 1, 16829, 33039, 6416, 16);
    write_plane(picture, 2, -9714, -19070, 28784, 128);
    write_plane(picture, 2, 28784, -24103, -4681, 128);
    return flush_standard_output(f);
}
