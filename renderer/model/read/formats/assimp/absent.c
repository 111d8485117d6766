/* In place of assimp.c, in a build without it. */
#include "keywords/format_names.h"
#include "model/read/formats/readers.h"

void read_through_assimp(loader *l, bytes file) {
    (void)file;
    refuse(l,
           "this format cannot be read here; export it as GLB, which keeps the most. This build "
           "reads %s",
           readable_formats().text);
}
