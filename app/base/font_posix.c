#include "font.h"

#include <fontconfig/fontconfig.h>

bool find_font(char path[PATH_SIZE]) {
    FcPattern *wanted = FcNameParse((const FcChar8 *)"DejaVu Sans,sans-serif:scalable=true");
    FcPattern *found = NULL;
    FcResult result;
    FcChar8 *name;
    if (wanted && FcConfigSubstitute(NULL, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        found = FcFontMatch(NULL, wanted, &result);
    }
    bool named = found && FcPatternGetString(found, FC_FILE, 0, &name) == FcResultMatch;
    if (named) snprintf(path, PATH_SIZE, "%s", (const char *)name);
    if (found) FcPatternDestroy(found);
    if (wanted) FcPatternDestroy(wanted);
    FcFini();
    return named;
}
