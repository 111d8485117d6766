#include "conversion.h"

#include "child.h"
#include "model/read/shared/companions.h"

static bool answer_request(loader *l, child *c, const char *name) {
    bytes file = {0};
    bool found = read_companion(l, name, &file, NULL);
    bool sent = send_record(l, c, found ? RECORD_FILE : RECORD_NO_FILE, found ? file : (bytes){0});
    if (found) arena_drop(&l->temporary, file.data);
    return sent;
}

static bytes convert(loader *l, child *c, const char *library, bytes file, double limit_s) {
    record_kind kind = RECORD_FILE;
    bytes body;
    bool alive = send_record(l, c, RECORD_FILE, file);
    arena_drop(&l->temporary, file.data);
    while (alive && receive_record(l, c, &kind, &body) && kind != RECORD_TIMED_OUT) {
        if (kind == RECORD_GLB) return body;
        if (kind == RECORD_ERROR) refuse(l, "%s", body.data);
        if (kind == RECORD_WARNING) warn(l, "%s", body.data);
        if (kind == RECORD_Z_UP) l->scene->facts.z_up = true;
        if (kind == RECORD_REQUEST) alive = answer_request(l, c, body.data);
    }
    if (!c->late && kind != RECORD_TIMED_OUT)
        refuse(l, "%s crashed or ran out of memory while reading it", library);
    refuse(l,
           "%s did not finish within the time limit of %g s; it is damaged, or needs a longer "
           "--import-timeout",
           library, limit_s);
}

bytes convert_by_helper(loader *l, helper_program helper, bytes file) {
    double limit_s =
        l->request.assimp_limit_s > 0 ? fmin(l->request.assimp_limit_s, 1e6) : helper.limit_s;
    char limit_text[32];
    snprintf(limit_text, sizeof limit_text, "%g", limit_s);
    child *c = start_child(
        l, (char *[]){(char *)helper.name, (char *)file_name_of(l->name), limit_text, NULL},
        20 * limit_s + 1);
    if (!c) return (bytes){0};
    bytes glb = convert(l, c, helper.library, file, limit_s);
    arena_drop(&l->temporary, c);
    return glb;
}
