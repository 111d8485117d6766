/* Opens the user's files and folders, steps through them, and follows changes on disk. */
#ifndef WINDOW_FILE_ACTIONS_H
#define WINDOW_FILE_ACTIONS_H

#include "key_action.h"

/* With one file, it goes through the others in its folder. */
action step_file;
/* `which` is a place in the list. */
action choose_file;

/* The list is made anew from all that is added between the first and the last. */
void start_file_list(session *w);
void add_file(session *w, const char *path);
void open_file_list(session *w);

/* Reads the last file again. If that is on show, the view stays as it is. */
void reload_file(session *w);

/* Reloads it if it has changed. Returns when to ask again, or infinity. */
double watch_file(session *w);

#endif
