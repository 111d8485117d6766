#include "text.h"
#include "system.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool copy_bytes(span from, bytes *out) {
    *out = (bytes){malloc(from.size + 1), from.size};
    if (!out->data) return false;
    if (from.size) memcpy(out->data, from.data, from.size);
    out->data[from.size] = 0;
    return true;
}

uint32_t next_character(const char **text) {
    static const uint32_t least[4] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)(*text)++;
    if (at[0] < 0x80) return at[0];
    if (at[0] < 0xc0 || at[0] >= 0xf8) return NOT_UTF8;
    int more = at[0] >= 0xf0 ? 3 : at[0] >= 0xe0 ? 2 : 1;
    uint32_t code = at[0] & 0x3fU >> more;
    for (int i = 1; i <= more; i++) {
        if ((at[i] & 0xc0) != 0x80) return NOT_UTF8;
        code = code << 6 | (at[i] & 0x3fU);
    }
    if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return NOT_UTF8;
    *text += more;
    return code;
}

bool is_utf8(bytes text) {
    for (const char *at = text.data; at < text.data + text.size;)
        if (next_character(&at) == NOT_UTF8) return false;
    return true;
}

static bool is_control(uint32_t code) {
    bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    bool is_barred_from_xml = code == 0xfffe || code == 0xffff;
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || reorders || is_barred_from_xml ||
           code == NOT_UTF8;
}

char *adj_make_printable(char *text) {
    char *out = text;
    for (const char *at = text; *at;) {
        const char *start = at;
        if (is_control(next_character(&at)))
            *out++ = '?';
        else
            while (start < at) *out++ = *start++;
    }
    *out = 0;
    return text;
}

bytes convert_to_utf8(const char *data, size_t size, const char *encoding) {
    bytes text = {malloc(3 * size + 1), SIZE_MAX};
    if (text.data) text.size = recode(data, size, encoding, text.data);
    if (text.size == SIZE_MAX) {
        free(text.data);
        return (bytes){0};
    }
    text.data[text.size] = 0;
    return text;
}

/* Without a mark, wide text shows by the zero bytes in its first, ASCII, characters. */
static const char *wide_encoding(bytes text) {
    const char *t = text.data;
    if (text.size < 4) return NULL;
    if (!memcmp(t, "\xff\xfe\0\0", 4)) return "UTF-32LE";
    if (!memcmp(t, "\0\0\xfe\xff", 4)) return "UTF-32BE";
    if (!memcmp(t, "\xff\xfe", 2) || (t[0] && !t[1] && t[2] && !t[3])) return "UTF-16LE";
    if (!memcmp(t, "\xfe\xff", 2) || (!t[0] && t[1] && !t[2] && t[3])) return "UTF-16BE";
    return NULL;
}

bool unwrap_unicode(bytes *text) {
    const char *encoding = wide_encoding(*text);
    if (encoding) {
        bytes converted = convert_to_utf8(text->data, text->size, encoding);
        if (!converted.data) return false;
        free(text->data);
        *text = converted;
    }
    while (text->size >= 3 && !memcmp(text->data, "\xef\xbb\xbf", 3)) {
        text->size -= 3;
        memmove(text->data, text->data + 3, text->size + 1);
    }
    return true;
}

const char *file_name_of(const char *path) {
    for (const char *at; (at = strpbrk(path, PATH_SEPARATORS));) path = at + 1;
    return path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(file_name_of(path), '.');
    return dot ? dot + 1 : "";
}

bool is_one_of(const char *word, const char *words) {
    size_t length = strlen(word);
    while (*words) {
        size_t span = strcspn(words, " ");
        if (span == length && !strncasecmp(word, words, span)) return true;
        words += span + (words[span] != 0);
    }
    return false;
}

bool mentions(const char *text, size_t most, const char *word) {
    size_t length = strlen(word);
    for (size_t i = 0; i + length <= most && text[i]; i++)
        if (!strncasecmp(text + i, word, length)) return true;
    return false;
}

size_t decode_percents(const char *text, char *out) {
    size_t length = 0;
    for (; *text; text++) {
        bool escape =
            text[0] == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2]);
        out[length++] = (char)(escape ? strtol((char[]){text[1], text[2], 0}, NULL, 16) : *text);
        text += escape ? 2 : 0;
    }
    out[length] = 0;
    return length;
}

bool decode_base64(char *text, size_t *size) {
    size_t length = 0;
    uint32_t bits = 0, held = 0;
    for (size_t i = 0; i < *size && text[i] != '='; i++) {
        int c = (unsigned char)text[i];
        if (c <= ' ') continue;
        int digit = c >= 'a' && c <= 'z'   ? c - 'a' + 26
                    : c >= 'A' && c <= 'Z' ? c - 'A'
                    : c >= '0' && c <= '9' ? c - '0' + 52
                    : c == '+' || c == '-' ? 62
                    : c == '/' || c == '_' ? 63
                                           : -1;
        if (digit < 0) return false;
        bits = bits << 6 | (uint32_t)digit;
        held += 6;
        if (held < 8) continue;
        held -= 8;
        text[length++] = (char)(bits >> held);
    }
    *size = length;
    return true;
}

bool starts_with(bytes text, const char *start) {
    return !strncmp(text.data, start, strlen(start));
}

bool span_is(span text, const char *wanted) {
    return text.size == strlen(wanted) && (!text.size || !memcmp(text.data, wanted, text.size));
}
