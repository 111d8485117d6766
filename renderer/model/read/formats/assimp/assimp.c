/* The long tail of formats, through Assimp's helper. */
#include "model/read/formats/readers.h"
#include "model/read/shared/helper/conversion.h"

#include <ctype.h>

enum { SMALL_FILE_BYTES = 10 << 20 };

#define IFC4_ADVICE "it is IFC4, which is only partly read; export IFC2x3 or glTF in its place"

static bool is_ifc4(bytes file) {
    const char *schema =
        mentions(file.data, 4096, "ISO-10303-21") ? strstr(file.data, "FILE_SCHEMA") : NULL;
    return schema && mentions(schema, 32, "IFC4");
}

void read_through_assimp(loader *l, bytes file) {
    double limit_s = file.size < SMALL_FILE_BYTES ? 2.5 : 2.0 * (double)file.size / (1 << 20);
    const char *advice = is_ifc4(file) ? IFC4_ADVICE : NULL;
    bytes glb =
        convert_by_helper(l, (helper_program){ASSIMP_HELPER, "Assimp", limit_s, advice}, file);
    if (!glb.data)
        refuse(l, "it needs Assimp, but the program " ASSIMP_HELPER
                  " was not found or could not be started");
    if (advice) warn(l, "%s", advice);
    read_gltf(l, glb);
    char *format = (char *)keep_name(l, extension_of(l->name));
    for (char *letter = format; *letter; letter++) *letter = (char)toupper((unsigned char)*letter);
    l->scene->facts.format = *format ? format : "other";
}
