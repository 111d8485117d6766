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

static bytes convert(loader *l, child *c, helper_program helper, bytes file) {
    record_kind kind = RECORD_FILE;
    bytes body;
    bool alive = send_record(l, c, RECORD_FILE, file);
    arena_drop(&l->temporary, file.data);
    while (alive && receive_record(l, c, &kind, &body) && kind != RECORD_TIMED_OUT) {
        if (kind == RECORD_GLB) return body;
        if (kind == RECORD_ERROR)
            refuse(l, "%s", helper.likely_cause ? helper.likely_cause : body.data);
        if (kind == RECORD_OUT_OF_MEMORY) require(l, ADJ_ERROR_MEMORY);
        if (kind == RECORD_WARNING) warn(l, "%s", body.data);
        if (kind == RECORD_Z_UP) l->scene->facts.up_axis = ADJ_AXIS_Z;
        if (kind == RECORD_REQUEST) alive = answer_request(l, c, body.data);
    }
    bool crashed = !c->late && kind != RECORD_TIMED_OUT;
    if (crashed && helper.likely_cause) refuse(l, "%s", helper.likely_cause);
    if (crashed) refuse(l, "%s crashed or ran out of memory while reading it", helper.library);
    refuse(l,
           "%s did not finish within the time limit of %g s; it is damaged, or needs a longer "
           "--import-timeout",
           helper.library, helper.limit_s);
}

bytes convert_by_helper(loader *l, helper_program helper, bytes file) {
    if (l->request.assimp_limit_s > 0) helper.limit_s = fmin(l->request.assimp_limit_s, 1e6);
    char limit_text[32];
    snprintf(limit_text, sizeof limit_text, "%g", helper.limit_s);
    child *c = start_child(
        l, (char *[]){(char *)helper.name, (char *)file_name_of(l->name), limit_text, NULL},
        20 * helper.limit_s + 1);
    if (!c) return (bytes){0};
    bytes glb = convert(l, c, helper, file);
    arena_drop(&l->temporary, c);
    return glb;
}
