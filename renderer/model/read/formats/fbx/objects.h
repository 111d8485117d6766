/* An FBX file's objects, how they are connected, and their properties. */
#ifndef READ_FBX_OBJECTS_H
#define READ_FBX_OBJECTS_H

#include "model/read/shared/containers.h"
#include "records.h"

typedef struct fbx_object {
    const fbx_record *record;   /* its name is the object's class, such as Model */
    const fbx_record *defaults; /* the properties of that class; may be NULL */
    span kind;                  /* such as Mesh or LimbNode */
    const char *name;
    list links;               /* to what is connected to it, in the file's order */
    struct fbx_object *owner; /* the first that it is connected to by a property */
    span owner_property;
    void *made; /* whatever it has been turned into */
} fbx_object;

typedef struct fbx_link {
    fbx_object *object;
    span property; /* may be empty */
} fbx_link;

typedef struct fbx_file {
    loader *loader;
    const fbx_record *root;
    bool is_text, is_by_blender;
    fbx_object scene, settings;
    list objects;               /* pointers */
    name_table embedded_images; /* by their files' names */
} fbx_file;

void read_objects(loader *l, bytes data, fbx_file *out);

/* `kind` may be NULL for any. */
bool is_a(const fbx_object *o, const char *class_name, const char *kind);

/* The next that is connected to it, from link `*place` on; or NULL. */
fbx_object *next_linked(const fbx_object *o, size_t *place, const char *class_name,
                        const char *kind);

static inline fbx_object *first_linked(const fbx_object *o, const char *class_name,
                                       const char *kind) {
    return next_linked(o, &(size_t){0}, class_name, kind);
}

/* Its own, or else its class's; or NULL. Its values start at this place. */
enum { FIRST_PROPERTY_VALUE = 4 };
const fbx_record *property_of(const fbx_object *o, const char *name);
double number_of(const fbx_object *o, const char *name, double otherwise);
void vector_of(const fbx_object *o, const char *name, double otherwise, double out[3]);

#endif
