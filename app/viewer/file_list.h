/* The models that the user can step through, and a watch on the one that is shown. */
#ifndef VIEWER_FILE_LIST_H
#define VIEWER_FILE_LIST_H

#include "base/text_pool.h"

#include <adjugate_model.h>

typedef struct file_list {
    const char **paths; /* in a pool */
    int count, capacity;
    int current; /* the last that was asked for, even if it could not be opened */
} file_list;

/* A file is added whatever it is. A folder adds the models in it and below it, in the order of
 * their names. */
void add_to_list(file_list *list, text_pool *texts, const char *path);

/* If any file is named like a model, takes out those that are not, such as its textures. */
void drop_companions(file_list *list);

/* Puts the models beside a lone file in its place, itself among them. */
void list_neighbours(file_list *list, text_pool *texts);

typedef struct file_watch {
    uint64_t loaded, last_seen; /* stamps of all of a model's files */
    double due_s;
} file_watch;

/* `stamp_before` is that of the model's own file, from before it was read. */
void start_watch(file_watch *watch, const adj_model_facts *facts, const char *path,
                 uint64_t stamp_before);

/* True once for each change, when the files have stopped changing. Call it from `due_s` on. */
bool has_changed_on_disk(file_watch *watch, const adj_model_facts *facts, const char *path);

#endif
