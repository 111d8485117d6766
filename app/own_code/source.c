#include "source.h"

#include <string.h>

const char *const function_names[SOURCE_KINDS] = {"rasterize", "shade"};

typedef struct trial {
    call_counts calls;
    library code;
    const char *function;
    adj_error cause;
} trial;

static void load_for_trial(void *context) {
    trial *t = context;
    t->calls.begun++;
    find_function(t->code, t->function, &t->cause);
}

/* A missing function shows only once the code is loaded. */
static bool try_loading(source *s, library code) {
    trial *t = share_memory(sizeof *t);
    if (!t) return fail(&s->problem, "%s: out of memory", s->path);
    *t = (trial){.code = code, .function = function_names[s->kind]};
    adj_error cause;
    if (run_guarded((guarded_work){load_for_trial, NULL, t, &t->calls}, &cause) != RAN_THROUGH)
        fail(&s->problem, "%s: it crashed or got stuck while it was being loaded", s->path);
    else if (*t->cause.text)
        fail(&s->problem, "%s: %s", s->path, t->cause.text);
    unshare_memory(t, sizeof *t);
    return !*s->problem.error.text;
}

/* The first line that tells of an error, or else the very first. */
static void take_compilers_words(source *s, const compiler_output *said) {
    const char *line = strstr(said->text, "error");
    if (!line) line = said->text;
    while (line > said->text && line[-1] != '\n') line--;
    bool names_file = !strncmp(line, s->path, strlen(s->path));
    fail(&s->problem, "%s%s%.*s", names_file ? "" : s->path, names_file ? "" : ": ",
         (int)strcspn(line, "\n"), *line ? line : "it did not compile");
}

static bool take_compiled(source *s, bool waits) {
    library code;
    compiler_output said;
    if (!finish_compiling(&s->compiling, waits, &code, &said)) return false;
    s->problem = (failure){0};
    if (!code.exists) take_compilers_words(s, &said);
    if (code.exists && try_loading(s, code)) {
        close_library(&s->good);
        s->good = code;
    } else {
        close_library(&code);
    }
    return true;
}

bool open_source(source *s, source_kind kind, const char *path, failure *f) {
    *s = (source){path, kind, .stamp = path ? file_stamp(path) : 0};
    return !path || (start_compiling(&s->compiling, path, f) && take_compiled(s, true));
}

void close_source(source *s) {
    cancel_compiling(&s->compiling);
    close_library(&s->good);
}

/* A file that has gone is most likely about to be put back. */
bool has_been_saved(const source *s) {
    uint64_t stamp = s->path ? file_stamp(s->path) : 0;
    return stamp && stamp != s->stamp;
}

bool follow_source(source *s) {
    if (!has_been_saved(s)) return s->compiling.process && take_compiled(s, false);
    cancel_compiling(&s->compiling);
    s->stamp = file_stamp(s->path);
    return !start_compiling(&s->compiling, s->path, &s->problem);
}

void reject_version(source *s, const char *format, ...) {
    char cause[256];
    PRINT_ARGUMENTS(cause, format);
    fail(&s->problem, "%s: %s", s->path, cause);
    close_library(&s->good);
}
