/* The rows of the controls, made from the table of actions and from the model. The window draws
 * them as its panel, and the page makes its form of them. */
#ifndef VIEWER_MENU_H
#define VIEWER_MENU_H

#include "viewer.h"

typedef enum menu_kind {
    MENU_HEADING, /* of a section, whose rows follow if it is on */
    MENU_FACT,
    MENU_CONTROL, /* of its action */
    MENU_VALUE,   /* one value of its action's list */
    MENU_SLIDER
} menu_kind;

typedef struct menu_row {
    menu_kind kind;
    const char *label;
    caption state, keys;
    bool on;
    int depth; /* in a tree */
    action action;
    int section;
    int value;         /* of a MENU_VALUE */
    bool can_be_alone; /* it has a second button, which gives SHOW_ALONE */
    double share;      /* these two are a slider's */
    void (*slide)(viewport *w, double share);
} menu_row;

typedef struct menu {
    uint32_t toggled_sections; /* a bit for each that the user has opened, or closed */
} menu;

/* The row lasts only for the call. */
typedef void menu_visitor(void *context, const menu_row *row);
void visit_menu(const menu *m, viewer *v, menu_visitor *visit, void *context);

/* No other row that can be used has this name, and it stays while rows come and go around it. */
caption name_of_row(const menu_row *row);

/* A step of -1 goes backwards, or takes the second button. A slider takes the share instead. */
void use_menu_row(menu *m, viewer *v, const menu_row *row, int step, double share);

#endif
