#include "model/write/output.h"
#include "commands/commands.h"
#include "model/read/assimp/protocol.h"
#include "window/window.h"

#include <stdlib.h>
#include <string.h>

static int run(settings *s) {
    if (s->help)
        print_help();
    else if (s->version)
        printf("adjugate %s\n", adj_version());
    else if (s->list_scenes)
        print_scenes();
    if (s->help || s->version || s->list_scenes) return EXIT_SUCCESS;
    switch (s->command) {
    case COMMAND_RENDER: return run_render(s);
    case COMMAND_BENCH: return run_bench(s);
    case COMMAND_INFO: return run_info(s);
    default: return run_window(s);
    }
}

int main(int argc, char **argv) {
#ifdef HAVE_ASSIMP
    if (argc == 4 && !strcmp(argv[1], HELPER_FLAG)) return run_import_helper(argv[2], argv[3]);
#endif
    settings s;
    failure f;
    expect_write_errors();
    if (!parse_command_line(argc, argv, &s, &f)) return report_failure(&f);
    int status = run(&s);
    return status != EXIT_SUCCESS || flush_standard_output(&f) ? status : report_failure(&f);
}
