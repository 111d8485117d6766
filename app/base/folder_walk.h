/* Goes through the names in a folder, and in the folders below it. */
#ifndef BASE_FOLDER_WALK_H
#define BASE_FOLDER_WALK_H

#include <stdbool.h>

typedef struct folder_walk {
    int depth;      /* how many folders down it may go */
    int most_names; /* this keeps it short when it is given a whole disk */
    /* Returns whether to look inside, should the path be a folder's. */
    bool (*visit)(void *context, const char *path);
    void *context;
} folder_walk;

/* `folder` is empty, or has a separator at its end. A name that starts with a dot is passed over:
 * it is hidden, or is macOS's note on another file. */
void walk_folder(const char *folder, folder_walk how);

#endif
