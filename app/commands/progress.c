#include "progress.h"

#include "base/system.h"

#include <math.h>

enum { BAR_WIDTH = 30 };

void advance_bar(progress_bar *bar, uint64_t steps) {
    double now_s = clock_s(), elapsed_s = now_s - bar->start_s;
    bar->done += steps;
    if (elapsed_s < 0.5 || now_s - bar->shown_s < 0.1 || !bar->done || !is_terminal(2)) return;
    bar->shown_s = now_s;
    long left_s = (long)ceil(elapsed_s * (double)(bar->total - bar->done) / (double)bar->done);
    fputs("\r[", stderr);
    for (uint64_t i = 0; i < BAR_WIDTH; i++)
        fputc(i * bar->total < bar->done * BAR_WIDTH ? '#' : '-', stderr);
    fprintf(stderr, "] %s of %s, %ld:%02ld left  ", group_digits(bar->done).text,
            group_digits(bar->total).text, left_s / 60, left_s % 60);
}

void clear_bar(progress_bar *bar) {
    if (bar->shown_s > 0) fprintf(stderr, "\r%78s\r", "");
    bar->shown_s = 0;
}
