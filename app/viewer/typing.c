#include "typing.h"

#include "actions.h"

static void show_typed(viewer *v) {
    say(&v->notice, "%s: %s_   Enter takes it, and Esc does not.", v->input.typed_into.label,
        v->input.typed);
    v->notice.until_s = INFINITY;
}

void start_typing(viewer *v, const action *a) {
    v->input.typed_into = *a;
    *v->input.typed = 0;
    raise_mode(&v->modes, MODE_TYPING);
    show_typed(v);
}

void type_key(viewer *v, key k) {
    const action *a = &v->input.typed_into;
    char *text = v->input.typed;
    size_t length = strlen(text);
    if (k == KEY_BACKSPACE && length) text[length - 1] = 0;
    if (k > ' ' && k <= '~' && length + 1 < sizeof v->input.typed)
        memcpy(text + length, (char[]){(char)k, 0}, 2);
    show_typed(v);
    if (k != KEY_ENTER && k != KEY_ESCAPE) return;
    remove_mode(&v->modes, MODE_TYPING);
    v->notice.text[0] = 0;
    if (k == KEY_ENTER) finish_action(v, a, a->does->type(call_of(v, a), text));
}
