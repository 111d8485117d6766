/* STEP and IGES, through Open CASCADE's helper. */
#include "model/read/formats/readers.h"
#include "model/read/shared/helper/conversion.h"

#include <string.h>

#if defined(_WIN32) || defined(__EMSCRIPTEN__)
#define HOW_TO_READ_CAD "this build cannot have it, so export GLB or STL in its place"
#else
#define HOW_TO_READ_CAD "to install it, run scripts/cad in Adjugate's folder"
#endif

/* Open CASCADE shows what it can of a file that is cut off, in silence. */
static void check_ending(loader *l, bytes file, bool is_step) {
    enum { IGES_LINE = 80, SECTION_COLUMN = 72 };
    if (is_step && !strstr(file.data, "END-ISO-10303-21")) refuse(l, "it is cut off");
    if (is_step) return;
    if (file.size < IGES_LINE || !strchr("SC", file.data[SECTION_COLUMN]))
        refuse(l, "it is not a STEP or IGES file");
    const char *end = file.data + file.size;
    while (end > file.data + IGES_LINE && (unsigned char)end[-1] <= ' ') end--;
    if (end[SECTION_COLUMN - IGES_LINE] != 'T') refuse(l, "it is cut off");
}

void read_cad(loader *l, bytes file) {
    file = as_unwrapped_text(l, file);
    bool is_step = mentions(file.data, 4096, "ISO-10303-21");
    if (is_step && mentions(file.data, 4096, "('IFC")) { /* buildings have the same syntax */
        read_through_assimp(l, file);
        return;
    }
    check_ending(l, file, is_step);
    if (is_step && strstr(file.data, "DOCUMENT_FILE"))
        warn(l, "any parts that it keeps in other files are left out; export it as one file");
    const char *format = is_step ? "STEP" : "IGES";
    bytes glb = {0};
#ifdef HAVE_CAD
    glb = convert_by_helper(l,
                            (helper_program){CAD_HELPER, "Open CASCADE",
                                             .limit_s = 20 + 10.0 * (double)file.size / (1 << 20)},
                            file);
#endif
    if (!glb.data) refuse(l, "it is %s, which needs Open CASCADE; " HOW_TO_READ_CAD, format);
    read_gltf(l, glb);
    l->scene->facts.format = format;
    l->scene->facts.unit = "millimeter";
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
