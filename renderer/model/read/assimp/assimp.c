/* The library's side of the talk with Assimp's helper. See protocol.h. */
#include "child.h"
#include "model/read/companions.h"
#include "model/read/readers.h"

#include <ctype.h>

enum { SMALL_FILE_BYTES = 10 << 20 };

/* In processor time, so that a busy machine does not make a good file fail. */
static double time_limit_s(const loader *l, size_t size) {
    if (l->request.assimp_limit_s > 0) return fmin(l->request.assimp_limit_s, 1e6);
    return size < SMALL_FILE_BYTES ? 2.5 : 2.0 * (double)size / (1 << 20);
}

static bool answer_request(loader *l, child *c, const char *name) {
    bytes file = {0};
    bool found = read_companion(l, name, &file, NULL);
    bool sent = send_record(l, c, found ? RECORD_FILE : RECORD_NO_FILE, found ? file : (bytes){0});
    if (found) arena_drop(&l->temporary, file.data);
    return sent;
}

static bytes convert(loader *l, child *c, bytes file, double limit_s) {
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
        refuse(l, "Assimp crashed or ran out of memory while reading it");
    refuse(l,
           "Assimp did not finish within the time limit of %g s; it is damaged, or needs a longer "
           "--import-timeout",
           limit_s);
}

void read_through_assimp(loader *l, bytes file) {
    double limit_s = time_limit_s(l, file.size);
    char limit_text[32];
    snprintf(limit_text, sizeof limit_text, "%g", limit_s);
    child *c =
        start_child(l, (char *[]){HELPER_NAME, (char *)file_name_of(l->name), limit_text, NULL},
                    20 * limit_s + 1);
    if (!c)
        refuse(l, "it needs Assimp, but the program " HELPER_NAME
                  " was not found or could not be started");
    bytes glb = convert(l, c, file, limit_s);
    arena_drop(&l->temporary, c);
    read_gltf(l, glb);
    char *format = (char *)keep_name(l, extension_of(l->name));
    for (char *letter = format; *letter; letter++) *letter = (char)toupper((unsigned char)*letter);
    l->scene->facts.format = *format ? format : "other";
}
