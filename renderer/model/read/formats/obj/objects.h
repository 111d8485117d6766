/* An OBJ file's objects and groups, as nodes. */
#ifndef READ_OBJ_OBJECTS_H
#define READ_OBJ_OBJECTS_H

#include "statements.h"

/* `first` gets the first name, and each other one that has faces gets a node of the soup's. */
void name_objects(loader *l, obj_geometry *g, node *first);

#endif
