/* FBX's animation stacks. */
#ifndef READ_FBX_TAKES_H
#define READ_FBX_TAKES_H

#include "models.h"

/* `models` is a list of pointers, with parents before their children. */
void read_takes(fbx_file *f, const list *models, list *animations);

#endif
