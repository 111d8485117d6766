#include "model/write/images.h"
#include "window.h"

#include <errno.h>
#include <string.h>

/* Creating the file claims its name, even against another window in the same folder. */
static bool claim_name(char name[32]) {
    for (int number = 1; number < 100000; number++) {
        snprintf(name, 32, "adjugate-%03d.png", number);
        FILE *file = fopen(name, "wbx");
        if (file) return fclose(file) == 0;
        if (errno != EEXIST) break;
    }
    return false;
}

void save_screenshot(window *w, adj_target picture) {
    char name[32];
    failure f;
    w->wants_screenshot = false;
    if (!claim_name(name)) {
        fail(&f, "%s: cannot write: %s", name, strerror(errno));
    } else if (write_image(name, picture, w->settings->background == BACKGROUND_TRANSPARENT, &f)) {
        say(w, "saved %s", name);
        return;
    } else {
        remove(name);
    }
    say_failure(w, &f);
}
