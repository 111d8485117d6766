/* The whole command line. Only the parser and main() see it all. */
#ifndef SETTINGS_SETTINGS_H
#define SETTINGS_SETTINGS_H

#include "choices.h"

typedef enum command { COMMAND_WINDOW, COMMAND_RENDER, COMMAND_BENCH, COMMAND_INFO } command;

typedef struct settings {
    command command;
    bool help, version, list_scenes, list_formats;
    common_options common;
    output_options output;
    bench_options bench;
    window_options window;
} settings;

/* Whether it asks only for something to be printed about the program. */
static inline bool only_asks(const settings *s) {
    return s->help || s->version || s->list_scenes || s->list_formats;
}

#endif
