/* The formats that this build reads, in words. */
#ifndef KEYWORDS_FORMAT_NAMES_H
#define KEYWORDS_FORMAT_NAMES_H

#include <adjugate_model.h>
#include <stdio.h>
#include <string.h>

typedef struct format_names_text {
    char text[256];
} format_names_text;

/* Such as "glTF, STL and OBJ". */
static inline format_names_text readable_formats(void) {
    format_names_text all = {""};
    const char *last = "";
    for (uint32_t i = 0; adj_model_format_at(i); i++) {
        const char *name = adj_model_format_at(i)->name,
                   *joint = adj_model_format_at(i + 1) ? ", " : " and ";
        size_t length = strlen(all.text);
        if (strcmp(name, last) != 0)
            snprintf(all.text + length, sizeof all.text - length, "%s%s", i ? joint : "", name);
        last = name;
    }
    return all;
}

#endif
