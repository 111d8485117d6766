/* XML, an element at a time, through Expat. Names lose their prefixes, and entities are refused. */
#ifndef SHARED_XML_H
#define SHARED_XML_H

#include "packing.h"

typedef struct element {
    const char *name, *parent;
    const char **attributes; /* names and values in turn; NULL at the element's end */
} element;

/* It may refuse(). */
typedef void element_visitor(void *context, const element *e);

/* A member of an archive, which is never held whole. Progress moves from where it is to `progress`.
 */
void read_xml(loader *l, const archive *a, int64_t member, element_visitor *visit, void *context,
              float progress);

/* UTF-8 in memory. Whatever follows its root element is ignored. `visit_text` may not refuse(). */
void read_xml_text(loader *l, span text, element_visitor *visit,
                   void (*visit_text)(void *context, const char *text, int size), void *context);

bool is_named(const element *e, const char *name);
const char *attribute_text(const element *e, const char *name, const char *fallback);

#endif
