#include "video.h"

#include "base/messages.h"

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
static inline void write_plane(adj_target t, size_t step, const int weights[3], int offset) {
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
                sum += weights[0] * p[0] + weights[1] * p[1] + weights[2] * p[2];
            }
            row[x] = (uint8_t)((sum / (int)(step * step) + (offset << 16) + (1 << 15)) >> 16);
        }
        fwrite(row, 1, width, stdout);
    }
}

/* Y4M cannot say which matrix it uses, so it is the one that players assume for the size. */
bool write_video_frame(adj_target picture, failure *f) {
    static const int bt601[3][3] = {
        {16829, 33039, 6416}, {-9714, -19070, 28784}, {28784, -24103, -4681}};
    static const int bt709[3][3] = {
        {11966, 40254, 4064}, {-6596, -22188, 28784}, {28784, -26145, -2639}};
    const int(*matrix)[3] = picture.width >= 1280 || picture.height > 576 ? bt709 : bt601;
    puts("FRAME");
    write_plane(picture, 1, matrix[0], 16);
    write_plane(picture, 2, matrix[1], 128);
    write_plane(picture, 2, matrix[2], 128);
    return flush_standard_output(f);
}
