#include "saving.h"

#include "base/messages.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_bool saving, interrupted;

static void leave(void) {
    static const char message[] = "\nadjugate: interrupted; finished files are kept\n";
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_FAILURE);
}

static void interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
    if (!saving) leave();
}

static bool is_interrupted(void *user) {
    (void)user;
    return interrupted;
}

/* With no SA_RESTART, a write that is waiting on a pipe gives up too. */
void guard_outputs(void) {
    struct sigaction action = {.sa_handler = interrupt}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, &hangup);
    if (hangup.sa_handler == SIG_IGN) signal(SIGHUP, SIG_IGN); /* as under nohup */
}

void expect_write_errors(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool save_picture(const adj_picture *picture, adj_write_desc desc, adj_error *f) {
    desc.should_cancel = is_interrupted;
    saving = true;
    adj_status status = adj_picture_write(picture, &desc, f);
    saving = false;
    if (interrupted) leave();
    return status == ADJ_OK;
}

adj_file_format format_for(const char *path, adj_file_format stated) {
    return adj_file_format_of(path) ? adj_file_format_of(path) : stated;
}

bool allocate_light(adj_file_format format, adj_target *target, adj_error *f) {
    if (!holds_floats(format)) return true;
    target->light = malloc(4 * sizeof(float) * target->width * target->height);
    return target->light ||
           fail(f, "out of memory for a %ux%u image", target->width, target->height);
}

bool save_target(adj_target t, const char *path, adj_file_format format, const adj_look *look,
                 adj_error *f) {
    return save_picture(
        &(adj_picture){t.width, t.height, t.pixels, t.format, .light = t.light},
        (adj_write_desc){path, format, .alpha = look->background == ADJ_BACKGROUND_TRANSPARENT}, f);
}
