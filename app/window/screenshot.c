#include "screenshot.h"

#include "base/system.h"
#include "commands/saving.h"
#include "view/picture.h"

#include <errno.h>
#include <string.h>

/* Creating the file claims its name, even against another window in the same folder. */
static bool claim_name(char name[32]) {
    for (int number = 1; number < 100000; number++) {
        snprintf(name, 32, "adjugate-%03d.png", number);
        if (claim_file(name)) return true;
        if (errno != EEXIST) break;
    }
    return false;
}

void save_screenshot(adj_target picture, const adj_look *look, notice *n) {
    char name[32];
    adj_error f;

    if (!claim_name(name)) {
        fail(&f, "%s: cannot write: %s", name, strerror(errno));
    } else if (save_target(picture, name, ADJ_FILE_PNG, look, &f)) {
        say(n, "saved %s", name);
        return;
    } else {
        remove(name);
    }
    say_failure(n, &f);
}

void copy_screenshot(adj_target picture, adj_target *copy, notice *n) {
    adj_error f;
    free_pixels(copy->pixels);
    if (allocate_target((int[]){(int)picture.width, (int)picture.height}, copy, &f))
        memcpy(copy->pixels, picture.pixels, 4 * (size_t)picture.width * picture.height);
    else
        say_failure(n, &f);
}
