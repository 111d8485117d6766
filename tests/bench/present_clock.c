/* Preloaded into the program: prints the time at which each of its window's frames goes to X11. */
#include <dlfcn.h>
#include <stdio.h>
#include <time.h>

typedef int put_image(void *display, unsigned long window, void *context, void *image, int from_x,
                      int from_y, int to_x, int to_y, unsigned width, unsigned height, int tells);

put_image XShmPutImage;

int XShmPutImage(void *display, unsigned long window, void *context, void *image, int from_x,
                 int from_y, int to_x, int to_y, unsigned width, unsigned height, int tells) {
    put_image *put = (put_image *)dlsym(RTLD_NEXT, "XShmPutImage");
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    printf("%.6f\n", (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
    fflush(stdout);
    return put(display, window, context, image, from_x, from_y, to_x, to_y, width, height, tells);
}
