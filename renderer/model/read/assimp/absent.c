/* In place of assimp.c, in a build without it. */
#include "keywords/format_names.h"
#include "model/read/readers.h"

void read_through_assimp(loader *l, bytes file) {
    (void)file;
    refuse(l, "it is not in a format that this build reads, for it has no Assimp; it reads %s",
           readable_formats().text);
}
