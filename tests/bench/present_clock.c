/* Preloaded into the program: prints the time at which each of its window's frames is shown. */
#include <dlfcn.h>
#include <stdio.h>
#include <time.h>

int SDL_UpdateWindowSurface(void *window);

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int SDL_UpdateWindowSurface(void *window) {
    int (*update)(void *) = (int (*)(void *))dlsym(RTLD_NEXT, "SDL_UpdateWindowSurface");
    double start_s = seconds();
    int result = update(window);
    printf("%.6f %.6f\n", start_s, seconds());
    fflush(stdout);
    return result;
}
