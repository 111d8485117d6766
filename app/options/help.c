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
    if (column >= HELP_COLUMN) column = printf("\n") - 1;
    printf("%*s%s", HELP_COLUMN - column, "", o->help);
    bool listed = o->placeholder && !strchr(o->placeholder, '|');
    if (listed)
        for (int i = 0; choice_of(o, i); i++) print_choice(choice_of(o, i), !i, &column);
    putchar('\n');
}

void print_help(void) {
    puts("Adjugate is a real-time 3D renderer that needs no GPU.\n\n"
         "Usage:\n"
         "  adjugate [MODEL...|FOLDER] [options]          open the window; H lists its keys\n"
         "  adjugate render [MODEL...] -o FILE [options]  write images; needs no display\n"
         "  adjugate bench [MODEL] [--json] [options]     time frames; needs no display\n"
         "  adjugate bench --suite                        time this machine, and give a score\n"
         "  adjugate info MODEL [--json]                  describe a file\n\n"
         "MODEL is a file in one of the formats that --list-formats names. Options take\n"
         "--name value or --name=value; defaults are in brackets.\n"
         "Exit status: 0 done, 1 the job failed, 2 wrong usage.");
    option_walk walk = {.row = options};
    for (const option *o; (o = next_option(&walk));) {
        if (o->name)
            print_option(o);
        else
            printf("\n%s:\n", o->help);
    }
}

void print_formats(void) {
    for (uint32_t i = 0; adj_model_format_at(i); i++) {
        const adj_model_format *f = adj_model_format_at(i);
        for (const char *at = f->extensions; *at; at += strspn(at, " ")) {
            int length = (int)strcspn(at, " ");
            printf("%-8.*s %s\n", length, at, *f->mime_types ? f->mime_types : "-");
            at += length;
        }
    }
}
