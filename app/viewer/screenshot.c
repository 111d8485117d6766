#include "screenshot.h"

#include "base/system.h"
#include "commands/saving.h"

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

bool save_screenshot(void *user, adj_target picture, const adj_look *look, caption *message,
                     failure *f) {
    (void)user;
    char name[32];
    if (!claim_name(name)) return fail(f, "%s: cannot write: %s", name, strerror(errno));
    *message = described("saved %s", name);
    if (save_target(picture, name, ADJ_FILE_PNG, look, f)) return true;
    remove(name);
    return false;
}
