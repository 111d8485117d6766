/* The long tail of formats, through Assimp's helper. */
#include "model/read/formats/readers.h"
#include "model/read/shared/helper/conversion.h"

#include <ctype.h>

enum { SMALL_FILE_BYTES = 10 << 20 };

void read_through_assimp(loader *l, bytes file) {
    double limit_s = file.size < SMALL_FILE_BYTES ? 2.5 : 2.0 * (double)file.size / (1 << 20);
    bytes glb = convert_by_helper(l, (helper_program){ASSIMP_HELPER, "Assimp", limit_s}, file);
    if (!glb.data)
        refuse(l, "it needs Assimp, but the program " ASSIMP_HELPER
                  " was not found or could not be started");
    read_gltf(l, glb);
    char *format = (char *)keep_name(l, extension_of(l->name));
    for (char *letter = format; *letter; letter++) *letter = (char)toupper((unsigned char)*letter);
    l->scene->facts.format = *format ? format : "other";
}
