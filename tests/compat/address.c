/* Prints each argument, the query of the page's address, as the program reads and writes it. */
#include "options/query.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    static query read;
    char written[QUERY_SIZE];
    adj_error error;
    for (int i = 1; i < argc; i++) {
        if (!parse_query(argv[i], &read, &error)) {
            fprintf(stderr, "%s: %s\n", argv[i], error.text);
            return EXIT_FAILURE;
        }
        format_query(&read.settings, written);
        puts(written);
    }
    return EXIT_SUCCESS;
}
