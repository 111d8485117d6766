#include "progress.h"

#include "base/system.h"

#include <math.h>

enum { BAR_WIDTH = 30 };

static bool draw_bar(progress_bar *bar, double share) {
    double now_s = clock_s();
    if (now_s - bar->start_s < 0.5 || now_s - bar->shown_s < 0.1 || share <= 0 || !is_terminal(2))
        return false;
    bar->shown_s = now_s;
    fputs("\r[", stderr);
    for (int i = 0; i < BAR_WIDTH; i++) fputc(i < share * BAR_WIDTH ? '#' : '-', stderr);
    return true;
}

void advance_bar(progress_bar *bar, uint64_t steps) {
    bar->done += steps;
    double share = (double)bar->done / (double)bar->total;
    if (!draw_bar(bar, share)) return;
    long left_s = (long)ceil((bar->shown_s - bar->start_s) * (1 - share) / share);
    fprintf(stderr, "] %s of %s, %ld:%02ld left  ", group_digits(bar->done).text,
            group_digits(bar->total).text, left_s / 60, left_s % 60);
    fflush(stderr);
}

static bool show_share(progress_bar *bar, float share, const char *doing) {
    if (share >= 1)
        clear_bar(bar);
    else if (draw_bar(bar, share))
        fprintf(stderr, "] %s", doing);
    fflush(stderr);
    return true;
}

bool show_loading(void *bar, float share) { return show_share(bar, share, "loading"); }
bool show_filling(void *bar, float share) { return show_share(bar, share, "filling the probes"); }

void clear_bar(progress_bar *bar) {
    if (bar->shown_s > 0) fprintf(stderr, "\r%78s\r", "");
    fflush(stderr);
    bar->shown_s = 0;
}
