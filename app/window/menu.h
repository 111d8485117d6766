/* The rows of the panel of controls, made from the table of keys and from the model. The window
 * draws them, and the page makes elements of them. */
#ifndef WINDOW_MENU_H
#define WINDOW_MENU_H

#include "key_action.h"

typedef enum menu_kind {
    MENU_HEADING, /* of a section, whose rows follow if it is on */
    MENU_FACT,
    MENU_BUTTON,
    MENU_SWITCH,
    MENU_CHOICE, /* one of several */
    MENU_SLIDER
} menu_kind;

typedef struct menu_row {
    menu_kind kind;
    const char *label;
    state value, key;
    bool on;
    int depth; /* in a tree */
    action *act;
    int which;
    const char *other; /* names a second button, which acts with a step of -1; or NULL */
    double share;      /* these two are a slider's */
    void (*slide)(session *w, double share);
} menu_row;

/* The row lasts only for the call. */
typedef void menu_visitor(void *context, const menu_row *row);
void visit_menu(session *w, menu_visitor *visit, void *context);

/* A slider takes the share, and any other row the step. */
void use_menu_row(session *w, const menu_row *row, int step, double share);

#endif
