/* Starts the child that runs Assimp, and reads its answer. See helper.h. */
#include "child.h"
#include "protocol.h"
#include "model/read/import.h"

#include <stdlib.h>
#include <string.h>

enum { SMALL_FILE_BYTES = 10 << 20 };

/* In processor time, so that a busy machine does not make a good file fail. */
static double time_limit_s(const loader *l, size_t size) {
    if (l->request.import_limit_s > 0) return l->request.import_limit_s;
    return size < SMALL_FILE_BYTES ? 2.5 : 2.0 * (double)size / (1 << 20);
}

/* Returns where the GLB starts. */
static char *read_lines(loader *l, bytes answer) {
    char *line = answer.data;
    for (char *end; strncmp(line, "glTF", 4) != 0 && (end = strchr(line, '\n')); line = end + 1) {
        *end = 0;
        if (line[0] == LINE_ERROR) refuse(l, "%s", line + 1);
        if (line[0] == LINE_WARNING) warn(l, "%s", line + 1);
        if (line[0] == LINE_SOURCE) note_source_file(l, line + 1);
        if (line[0] == LINE_Z_UP) l->scene->z_up = true;
    }
    return line;
}

void read_through_assimp(loader *l, bytes file) {
#ifndef HAVE_ASSIMP
    refuse(l, "it is not glTF or STL, and this build has no Assimp to read other formats");
#endif
    double limit_s = time_limit_s(l, file.size);
    char limit_text[32];
    snprintf(limit_text, sizeof limit_text, "%g", limit_s);
    arena_drop(&l->scene->sources, file.data);

    bytes answer;
    char *arguments[] = {"adjugate", HELPER_FLAG, (char *)l->request.path, limit_text, NULL};
    child_end end = run_child(arguments, 20 * limit_s, &l->request.progress->cancel, &answer);
    adopt_input(l, answer);
    if (end == CHILD_NOT_RUN) refuse(l, "the process that runs Assimp could not be started");
    if (end == CHILD_CRASHED) refuse(l, "Assimp crashed or ran out of memory while reading it");
    if (end == CHILD_TIMED_OUT)
        refuse(l,
               "Assimp did not finish within the time limit of %g s; it is damaged, or needs a "
               "longer --import-timeout",
               limit_s);

    char *glb = read_lines(l, answer);
    read_gltf(l, (bytes){glb, answer.size - (size_t)(glb - answer.data)});
    char *format = (char *)keep_name(l, extension_of(l->request.path));
    for (char *c = format; *c; c++) *c = (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
    l->scene->format = *format ? format : "other";
}
