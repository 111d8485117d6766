/* --help. The man page and bash completion are made from its text too. */
#ifndef OPTIONS_HELP_H
#define OPTIONS_HELP_H

void print_help(void);

/* A line for each extension that this build reads, with its MIME types, or "-" if it has none. */
void print_formats(void);

#endif
