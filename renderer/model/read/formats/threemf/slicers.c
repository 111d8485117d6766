#include "slicers.h"

#include "model/read/shared/xml.h"

#include <stdlib.h>
#include <string.h>

typedef struct reading {
    loader *loader;
    slicer_notes *notes;
    object_notes *object;
    volume *volume;
} reading;

object_notes *notes_on(loader *l, slicer_notes *notes, uint32_t id) {
    char key[16];
    snprintf(key, sizeof key, "%u", id);
    void **place = named(l, &notes->objects, key);
    return *place ? *place : (*place = allocate_temporary(l, 1, sizeof(object_notes)));
}

static uint32_t number_in(const element *e, const char *name) {
    return (uint32_t)strtol(attribute_text(e, name, "-1"), NULL, 10);
}

static void read_setting(reading *r, const element *e, bool of_volume) {
    const char *key = attribute_text(e, "key", ""), *value = attribute_text(e, "value", "");
    if (!strcmp(key, "extruder"))
        *(of_volume ? &r->volume->extruder : &r->object->extruder) = number_in(e, "value");
    if (!strcmp(key, "name"))
        *(of_volume ? &r->volume->name : &r->object->name) = keep_name(r->loader, value);
    if (of_volume && !strcmp(key, "volume_type"))
        r->volume->unprinted = !is_one_of(value, "ModelPart normal_part");
    if (of_volume && !strcmp(key, "modifier")) r->volume->unprinted |= !strcmp(value, "1");
}

static void visit(void *context, const element *e) {
    reading *r = context;
    if (!e->attributes) return;
    if (is_named(e, "object")) {
        r->object = notes_on(r->loader, r->notes, number_in(e, "id"));
        r->volume = NULL;
    } else if (r->object && is_one_of(e->name, "part volume")) {
        r->volume = append(r->loader, &r->object->volumes, sizeof *r->volume);
        *r->volume = (volume){number_in(e, "id"), number_in(e, "firstid"), number_in(e, "lastid"),
                              .unprinted = !is_one_of(attribute_text(e, "subtype", "normal_part"),
                                                      "normal_part ModelPart")};
    } else if (r->object && is_named(e, "metadata")) {
        bool of_volume = r->volume && is_one_of(e->parent, "part volume");
        if (of_volume || is_one_of(e->parent, "object")) read_setting(r, e, of_volume);
    }
}

/* Both Prusa's INI lines and Bambu's JSON arrays are a key and then a list, with gaps. */
static void read_colours(const char *text, const char *key, const char *ends, slicer_notes *out) {
    const char *at = strstr(text, key);
    if (!at) return;
    at += strlen(key);
    for (size_t extruder = 1; *at && !strchr(ends, *at) && extruder <= MAX_FILAMENTS; at++) {
        if (parse_colour(at, out->colours[extruder])) out->colours[extruder][3] = 255;
        extruder += *at == ',' || *at == ';';
    }
}

void read_slicer_notes(loader *l, const archive *a, slicer_notes *out) {
    static const char *const layouts[] = {"Metadata/model_settings.config",
                                          "Metadata/Slic3r_PE_model.config"};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        int64_t member = find_member(a, layouts[i]);
        if (member != NO_MEMBER) read_xml(l, a, member, visit, &(reading){l, .notes = out}, 0);
    }
    int64_t bambu = find_member(a, "Metadata/project_settings.config"),
            prusa = find_member(a, "Metadata/Slic3r_PE.config");
    if (bambu != NO_MEMBER)
        read_colours(unpack_member(l, a, bambu).data, "\"filament_colour\"", "]", out);
    if (prusa == NO_MEMBER) return;
    const char *settings = unpack_member(l, a, prusa).data;
    read_colours(settings, " filament_colour =", "\n", out);
    read_colours(settings, " extruder_colour =", "\n", out);
}
