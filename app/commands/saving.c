#include "saving.h"

#include "base/system.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_bool saving, interrupted;

static void leave(void) { exit_at_once("\nadjugate: interrupted; finished files are kept\n"); }

static void interrupt(void) {
    interrupted = true;
    if (!saving) leave();
}

static bool is_interrupted(void *user) {
    (void)user;
    return interrupted;
}

void guard_outputs(void) { on_interrupt(interrupt); }

static bool always(void *user) {
    (void)user;
    return true;
}

/* It starts to write, and cancels. A pipe's reader would take that for the end, so a pipe is left
 * alone. */
bool check_writable(const char *path, failure *f) {
    if (file_stamp(path) && !is_regular_file(path) && !is_folder(path)) return true;
    return adj_file_write(NULL, 0, &(adj_write_desc){path, .should_cancel = always}, &f->error) ==
           ADJ_CANCELLED;
}

bool save_picture(const adj_picture *picture, adj_write_desc desc, failure *f) {
    desc.should_cancel = is_interrupted;
    saving = true;
    adj_status status = adj_picture_write(picture, &desc, &f->error);
    saving = false;
    if (interrupted) leave();
    return status == ADJ_OK;
}

bool save_bytes(const void *data, size_t size, const char *path, failure *f) {
    saving = true;
    adj_status status = adj_file_write(
        data, size, &(adj_write_desc){path, .should_cancel = is_interrupted}, &f->error);
    saving = false;
    if (interrupted) leave();
    return status == ADJ_OK;
}

bool save_text(const text_buffer *text, const char *path, failure *f) {
    return text->out_of_memory ? fail(f, "%s: out of memory", path)
                               : save_bytes(text->data, text->length, path, f);
}

adj_file_format format_for(const char *path, adj_file_format stated) {
    return adj_file_format_of(path) ? adj_file_format_of(path) : stated;
}

bool allocate_light(adj_file_format format, adj_target *target, failure *f) {
    if (!holds_floats(format)) return true;
    target->light = malloc(4 * sizeof(float) * target->width * target->height);
    return target->light ||
           fail(f, "out of memory for a %ux%u image", target->width, target->height);
}

bool save_target(adj_target t, const char *path, adj_file_format format, const adj_look *look,
                 failure *f) {
    return save_picture(&(adj_picture){t.width, t.height, t.pixels, t.format, .light = t.light},
                        (adj_write_desc){path ? path : "standard output", format,
                                         .alpha = look->background == ADJ_BACKGROUND_TRANSPARENT,
                                         .stream = path ? NULL : stdout},
                        f);
}
