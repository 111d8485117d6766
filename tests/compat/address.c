/* Prints each argument, the query of the page's address, as the program reads and writes it. With
 * no arguments it prints the user's configuration file in the same form. */
#include "options/changes.h"
#include "options/configuration.h"
#include "options/parse.h"
#include "options/query.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    settings read;
    text_pool texts = {0};
    char written[QUERY_SIZE];
    failure f = {0};
    if (argc == 1) {
        read = default_settings;
        read_configuration(&read, &texts);
        format_query(&read, written);
        puts(written);
    }
    for (int i = 1; i < argc; i++) {
        if (!read_query(argv[i], &read, &texts, &f) || !make_options_agree(&read, &f)) {
            fprintf(stderr, "%s: %s\n", argv[i], f.error.text);
            return EXIT_FAILURE;
        }
        format_query(&read, written);
        puts(written);
    }
    free_text_pool(&texts);
    return EXIT_SUCCESS;
}
