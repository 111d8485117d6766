/* Lines, words and numbers, read in place and whatever the locale. Any thread may use these. */
#ifndef MODEL_READ_TEXT_SCAN_H
#define MODEL_READ_TEXT_SCAN_H

#include "model/base/text.h"

#include <string.h>

typedef struct line {
    const char *start, *at, *end; /* the byte at `end` is not part of a number */
    bool commas_separate;         /* otherwise "1,5" is a number, on a line with no points */
} line;

/* Turns each lone carriage return into a line feed, and each no-break space into spaces. */
void even_out_lines(bytes text);

static inline bool is_digit(char c) { return (unsigned)(c - '0') < 10; }
static inline bool is_blank(char c) { return (unsigned char)c <= ' '; }

/* False at the end of the line, or at a comment. */
static inline bool has_more(line *n) {
    while (n->at < n->end && (is_blank(*n->at) || *n->at == ',' || *n->at == ';')) n->at++;
    return n->at < n->end && *n->at != '#';
}

/* Takes the next line that has anything on it off the front of the text. */
static inline bool next_line(span *text, line *out) {
    while (text->size) {
        const char *feed = memchr(text->data, '\n', text->size);
        size_t length = feed ? (size_t)(feed - text->data) : text->size, taken = length + !!feed;
        out->start = out->at = text->data;
        out->end = text->data + length;
        *text = (span){text->data + taken, text->size - taken};
        if (has_more(out)) return true;
    }
    return false;
}

static inline span next_token(line *n) {
    const char *start = has_more(n) ? n->at : (n->at = n->end);
    while (n->at < n->end && !is_blank(*n->at)) n->at++;
    return (span){start, (size_t)(n->at - start)};
}

/* Whether it is among the space-separated words, in any letter case. */
bool token_is(span token, const char *words);

/* Copies what is left of the line, without blanks or quotes around it. */
char *rest_of_line(line n, char *out, size_t size);

/* False, having taken nothing, unless a number is next. */
bool scan_number(line *n, double *out);

/* Reads numbers until there are no more or `most`, and returns how many. */
size_t scan_numbers(line *n, double *out, size_t most);

/* Counted from 1. */
size_t line_number(const char *text, const char *at);

#endif
