#include "keys.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

key_name name_of_key(key k) {
    static const char *const names[KEY_F0] = {[KEY_NONE] = "",
                                              [' '] = "Space",
                                              [KEY_ENTER] = "Enter",
                                              [KEY_ESCAPE] = "Esc",
                                              [KEY_BACKSPACE] = "Backspace",
                                              [KEY_TAB] = "Tab",
                                              [KEY_LEFT] = "←",
                                              [KEY_RIGHT] = "→",
                                              [KEY_UP] = "↑",
                                              [KEY_DOWN] = "↓",
                                              [KEY_PAGE_UP] = "PgUp",
                                              [KEY_PAGE_DOWN] = "PgDn",
                                              [KEY_SHIFT] = "Shift",
                                              [KEY_DRAG] = "drag",
                                              [KEY_WHEEL] = "wheel",
                                              [KEY_CLICK] = "click",
                                              [KEY_DOUBLE_CLICK] = "2 clicks"};
    const char *prefix = k & WITH_CTRL ? "Ctrl+" : "";
    key_name name;
    k &= ~WITH_CTRL;
    if (k >= KEY_F0)
        snprintf(name.text, sizeof name.text, "%sF%d", prefix, k - KEY_F0);
    else if (names[k])
        snprintf(name.text, sizeof name.text, "%s%s", prefix, names[k]);
    else
        snprintf(name.text, sizeof name.text, "%s%c", prefix, toupper(k & 0x7f));
    return name;
}

key key_named(const char *name) {
    if (name[0] > ' ' && name[0] <= '~' && !name[1]) return tolower(name[0]);
    for (key k = KEY_ENTER; k < KEY_COUNT; k++)
        if (!strcmp(name, name_of_key(k).text)) return k;
    return strcmp(name, "Space") ? KEY_NONE : ' ';
}
