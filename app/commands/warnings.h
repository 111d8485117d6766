/* Tells why a picture that was drawn without an error may not be what the user expects. */
#ifndef COMMANDS_WARNINGS_H
#define COMMANDS_WARNINGS_H

#include "view/picture.h"

/* Each is about the picture that was drawn last, into `target`, before its overlays. */
void explain_darkness(const picture *p, adj_target target);
/* Once for each model. */
void warn_of_lamps(picture *p);

/* Whether nothing of the model can be seen. It may draw the model again to find out. */
bool is_empty_picture(picture *p, adj_target target);
void warn_of_empty_picture(const picture *p);

#endif
