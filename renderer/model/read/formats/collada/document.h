/* A Collada file as a tree of XML elements, which refer to one another by id. */
#ifndef MODEL_READ_COLLADA_DOCUMENT_H
#define MODEL_READ_COLLADA_DOCUMENT_H

#include "model/read/shared/containers.h"
#include "model/read/shared/text/number_list.h"

typedef struct xml {
    const char *name, *text;
    const char *attributes; /* names and values in turn, each a string, up to an empty name */
    struct xml *parent, *first_child, *next;
    void *made; /* whatever has been made of it */
} xml;

typedef struct collada_file {
    loader *loader;
    xml *root;
    name_table ids, meshes;
    uint32_t mesh_count;
} collada_file;

void read_document(loader *l, bytes file, collada_file *out);

/* These take NULL, as an element with nothing in it. */
bool is_element(const xml *e, const char *name);
const char *attribute_of(const xml *e, const char *name); /* "" if it has none */
const char *text_of(const xml *e);
number_list numbers_of(const collada_file *f, const xml *e);
double number_in(const collada_file *f, const xml *e, double otherwise);
xml *child_of(const xml *e, const char *name);
xml *next_like(const xml *e);
/* The first at any depth below it with that name; or with that value of an attribute. */
xml *descendant_of(const xml *e, const char *name);
xml *descendant_with(const collada_file *f, const xml *e, const char *attribute, const char *value);

/* The element after `e` in the file, while it is below `root`. */
xml *next_below(const xml *e, const xml *root);

/* By its URL or its id. Programs give one id to elements of different names. */
xml *look_up(collada_file *f, const char *name, const char *url);

#define EACH_CHILD(child, parent, name) \
    for (xml * (child) = child_of(parent, name); child; (child) = next_like(child))

#endif
