/* In place of assimp.c, in a build without it. */
#include "model/read/readers.h"

void read_through_assimp(loader *l, bytes file) {
    (void)file;
    refuse(l, "it is not in a format that this build reads, for it has no Assimp; it reads glTF, "
              "STL, OBJ, PLY, OFF, 3MF and point lists");
}
