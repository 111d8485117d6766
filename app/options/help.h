/* --help. The man page and bash completion are made from its text too. */
#ifndef OPTIONS_HELP_H
#define OPTIONS_HELP_H

void print_help(void);

#endif
