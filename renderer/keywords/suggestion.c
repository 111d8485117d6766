#include "suggestion.h"

#include <string.h>

enum { LONGEST_WORD = 32 };

static size_t edit_distance(const char *a, const char *b) {
    size_t row[LONGEST_WORD + 1], length = strnlen(b, LONGEST_WORD);
    for (size_t j = 0; j <= length; j++) row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + ((a[i] | 0x20) != (b[j - 1] | 0x20));
            diagonal = row[j];
            row[j] = (row[j - 1] < row[j] ? row[j - 1] : row[j]) + 1;
            if (replaced < row[j]) row[j] = replaced;
        }
    }
    return row[length];
}

void consider(suggestion *s, const char *candidate) {
    size_t length = strlen(s->word), distance = edit_distance(s->word, candidate);
    if (length > 4 && !strncmp(s->word, candidate, length)) distance = 1;
    if (distance > 1 + length / 3 || (s->best && distance >= s->distance)) return;
    s->best = candidate;
    s->distance = distance;
}
