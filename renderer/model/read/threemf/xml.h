/* A member of an archive, read as XML without being held whole. Names lose their prefixes. */
#ifndef MODEL_READ_THREEMF_XML_H
#define MODEL_READ_THREEMF_XML_H

#include "model/read/packing.h"

typedef struct element {
    const char *name, *parent;
    const char **attributes; /* names and values in turn; NULL at the element's end */
} element;

/* It may refuse(). */
typedef void element_visitor(void *context, const element *e);

/* Progress moves from where it is to `progress`. */
void read_xml(loader *l, const archive *a, int64_t member, element_visitor *visit, void *context,
              float progress);

bool is_named(const element *e, const char *name);
const char *attribute_text(const element *e, const char *name, const char *fallback);

#endif
