#include "help.h"

#include "table.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 28, LINE_WIDTH = 84 };

static void print_choice(const char *name, bool first, int *column) {
    if (!first) *column += printf(",");
    if (first || *column + (int)strlen(name) > LINE_WIDTH)
        *column = printf("\n%*s", HELP_COLUMN + 1, "") - 1;
    *column += printf(" %s", name);
}

static void print_option(const option *o) {
    int column = printf("  %s %s", o->name, o->placeholder ? o->placeholder : "");
    printf("%*s%s", HELP_COLUMN - column, "", o->help);
    bool listed = o->choices && o->placeholder && !strchr(o->placeholder, '|');
    for (int i = 0; listed && o->choices[i]; i++) print_choice(o->choices[i], !i, &column);
    putchar('\n');
}

void print_help(void) {
    puts("Adjugate is a real-time 3D renderer that needs no GPU.\n\n"
         "Usage:\n"
         "  adjugate [MODEL] [options]                    open the window; H lists its keys\n"
         "  adjugate render [MODEL...] -o FILE [options]  write images; needs no display\n"
         "  adjugate bench [MODEL] [--json] [options]     time frames; needs no display\n"
         "  adjugate info MODEL [--json]                  describe a file\n\n"
         "MODEL is glTF, GLB, STL, OBJ, PLY, FBX, Collada, 3DS, 3MF, OFF or another format\n"
         "that Assimp reads. Options take --name value or --name=value; defaults are in\n"
         "brackets. Exit status: 0 done, 1 the job failed, 2 wrong usage.");
    for (const option *o = options; o->help; o++) {
        if (o->name)
            print_option(o);
        else
            printf("\n%s:\n", o->help);
    }
}
