#include "base/system.h"
#include "bench/bench.h"
#include "commands/commands.h"
#include "options/configuration.h"
#include "options/help.h"
#include "options/parse.h"
#include "scenes/catalogue.h"
#include "terminal/terminal.h"
#include "window/window.h"

#include <stdlib.h>

static int run_with_window(const settings *s) {
#ifdef HAVE_WINDOW
    return s->command == COMMAND_BENCH ? run_bench_in_window(s) : run_window(s);
#else
    (void)s;
    tell("this build has no window; %s", WITHOUT_A_WINDOW);
    return EXIT_FAILURE;
#endif
}

static int run_with_terminal(const settings *s) {
#ifdef HAVE_TERMINAL
    return run_in_terminal(s);
#else
    (void)s;
    tell("--terminal: this build has no viewer for a terminal, which needs Chafa and a POSIX "
         "system");
    return EXIT_FAILURE;
#endif
}

static int run(const settings *s) {
    failure f = {0};
    if (s->help)
        print_help();
    else if (s->version)
        printf("adjugate %s\n", adj_version());
    else if (s->list_scenes)
        print_scenes();
    else if (s->list_formats)
        print_formats();
    if (only_asks(s)) return EXIT_SUCCESS;
    if (!find_builtin(s->common.load.scene, &f)) return report_failure(&f);
    if (s->window.is_in_terminal) return run_with_terminal(s);
    if (s->command == COMMAND_WINDOW || s->bench.window) return run_with_window(s);
    if (s->command == COMMAND_RENDER) return run_render(&s->common, &s->output);
    if (s->command == COMMAND_BENCH) return run_bench(s, NULL);
    return run_info(&s->common, s->bench.json);
}

int main(int argc, char **argv) {
    settings s = default_settings;
    text_pool texts = {0};
    failure f = {0};
    start_process(&argc, &argv);
    if (command_in(argc, argv) == COMMAND_WINDOW) read_configuration(&s, &texts);
    int status = parse_command_line(argc, argv, &s, &f) ? run(&s) : report_failure(&f);
    free_text_pool(&texts);
    return status != EXIT_SUCCESS || flush_standard_output(&f) ? status : report_failure(&f);
}
