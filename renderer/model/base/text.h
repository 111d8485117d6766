/* Text as it is really saved, and as it is safe to show. */
#ifndef MODEL_BASE_TEXT_H
#define MODEL_BASE_TEXT_H

#include <adjugate_model.h>
#include <stdarg.h>
#include <stdio.h>

/* From malloc, with a zero byte after the last. */
typedef struct bytes {
    char *data;
    size_t size;
} bytes;

/* Part of something else's. */
typedef struct span {
    const char *data;
    size_t size;
} span;

bool span_is(span text, const char *wanted);
bool starts_with(bytes text, const char *start);

/* In a variadic function, prints its arguments into an array. */
#define FORMAT_ARGUMENTS(array, format)                     \
    do {                                                    \
        va_list arguments;                                  \
        va_start(arguments, format);                        \
        vsnprintf(array, sizeof(array), format, arguments); \
        va_end(arguments);                                  \
    } while (0)

/* False if there is no memory for the copy. */
bool copy_bytes(span from, bytes *out);

#define NOT_UTF8 UINT32_MAX

/* Steps over one character, or over one byte if it returns NOT_UTF8. */
uint32_t next_character(const char **text);
bool is_utf8(bytes text);

/* In place. It takes the URL-safe alphabet too, and passes over white space. */
bool decode_base64(char *text, size_t *size);

/* Of a URL. `out` may be the text itself. Returns the length. */
size_t decode_percents(const char *text, char *out);

/* `encoding` is an iconv name. The result has no data if the text is not in that encoding. */
bytes convert_to_utf8(const char *data, size_t size, const char *encoding);

/* Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. False if they are damaged. */
bool unwrap_unicode(bytes *text);

/* What follows the last dot of the file's name, or "". */
const char *extension_of(const char *path);
const char *file_name_of(const char *path);

/* Whether `word` is in the first `most` bytes of the text, in any letter case. */
bool mentions(const char *text, size_t most, const char *word);

/* Whether `word` is among the space-separated `words`, in any letter case. */
bool is_one_of(const char *word, const char *words);

#endif
