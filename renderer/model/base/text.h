/* Text as it is really saved, and as it is safe to show. */
#ifndef MODEL_BASE_TEXT_H
#define MODEL_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* From malloc, with a zero byte after the last. */
typedef struct bytes {
    char *data;
    size_t size;
} bytes;

/* In a variadic function, prints its arguments into an array. */
#define FORMAT_ARGUMENTS(array, format)                     \
    do {                                                    \
        va_list arguments;                                  \
        va_start(arguments, format);                        \
        vsnprintf(array, sizeof(array), format, arguments); \
        va_end(arguments);                                  \
    } while (0)

#define NOT_UTF8 UINT32_MAX

/* Steps over one character, or over one byte if it returns NOT_UTF8. */
uint32_t next_character(const char **text);
bool is_utf8(bytes text);

/* Replaces control characters and broken UTF-8 with '?', and returns its argument. */
char *make_printable(char *text);

/* `encoding` is an iconv name. The result has no data if the text is not in that encoding. */
bytes convert_to_utf8(const char *data, size_t size, const char *encoding);

/* Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. False if they are damaged. */
bool unwrap_unicode(bytes *text);

/* What follows the last dot of the file's name, or "". */
const char *extension_of(const char *path);
const char *file_name_of(const char *path);

/* Whether `word` is among the space-separated `words`, in any letter case. */
bool is_one_of(const char *word, const char *words);

/* 1234567 as "1,234,567". */
typedef struct grouped {
    char text[32];
} grouped;
grouped group_digits(uint64_t number);

#endif
