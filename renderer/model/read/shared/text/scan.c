#include "scan.h"

#include <math.h>
#include <strings.h>

void even_out_lines(bytes text) {
    const char *end = text.data + text.size;
    for (char *c = text.data; (c = memchr(c, '\r', (size_t)(end - c))); c++)
        if (c[1] != '\n') *c = '\n';
    for (char *c = text.data; (c = memchr(c, '\xc2', (size_t)(end - c))); c++) {
        bool between_numbers = c[1] == '\xa0' && (is_digit(c[2]) || c[2] == '-');
        if (between_numbers) c[0] = c[1] = ' ';
    }
}

bool token_is(span token, const char *words) {
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (length == token.size && !strncasecmp(token.data, words, length)) return true;
    }
    return false;
}

char *rest_of_line(line n, char *out, size_t size) {
    while (n.at < n.end && (is_blank(*n.at) || *n.at == '"')) n.at++;
    while (n.end > n.at && (is_blank(n.end[-1]) || n.end[-1] == '"')) n.end--;
    size_t length = (size_t)(n.end - n.at) < size ? (size_t)(n.end - n.at) : size - 1;
    memcpy(out, n.at, length);
    out[length] = 0;
    return out;
}

static bool is_decimal_comma(const line *n, const char *comma) {
    if (n->commas_separate || !is_digit(comma[1])) return false;
    const char *after = comma + 1;
    while (is_digit(*after)) after++;
    size_t length = (size_t)(n->end - n->start);
    return (*after != ',' || is_blank(after[1])) &&
           !memchr(n->start, '.', length < 256 ? length : 256);
}

static double times_power_of_ten(double x, int exponent) {
    static const double powers[] = {1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    for (; exponent > 22; exponent -= 22) x *= 1e22;
    for (; exponent < -22; exponent += 22) x /= 1e22;
    return exponent < 0 ? x / powers[-exponent] : x * powers[exponent];
}

/* Fortran writes D where others write E. */
static const char *scan_exponent(const char *c, int *exponent) {
    const char *digits = c + 1 + (c[1] == '-' || c[1] == '+');
    if (!is_digit(*digits)) return c;
    int value = 0;
    for (; is_digit(*digits); digits++) value = value < 400 ? 10 * value + *digits - '0' : value;
    *exponent += c[1] == '-' ? -value : value;
    return digits;
}

/* "nan", "inf", and Microsoft's "1.#IND". */
static bool scan_not_finite(line *n, const char *c, double *out) {
    if (strncasecmp(c, "nan", 3) != 0 && strncasecmp(c, "inf", 3) != 0 && strncmp(c, "1.#", 3) != 0)
        return false;
    while (n->at < n->end && !is_blank(*n->at) && *n->at != ',') n->at++;
    *out = NAN;
    return true;
}

bool scan_number(line *n, double *out) {
    const uint64_t full = 100000000000000000;
    if (!has_more(n)) return false;
    const char *first = n->at + (*n->at == '-' || *n->at == '+'), *c = first;
    uint64_t digits = 0;
    int exponent = 0;
    for (; is_digit(*c); c++) {
        if (digits < full)
            digits = 10 * digits + (uint64_t)(*c - '0');
        else
            exponent += exponent < 400;
    }
    bool any = c > first;
    if (*c == '.' || (*c == ',' && is_decimal_comma(n, c))) {
        any |= is_digit(*++c);
        for (; is_digit(*c); c++) {
            if (digits >= full || exponent < -400) continue;
            digits = 10 * digits + (uint64_t)(*c - '0');
            exponent--;
        }
    }
    if ((!any || *c == '#') && scan_not_finite(n, first, out)) return true;
    if (!any) return false;
    if ((*c | 1 | 0x20) == 'e') c = scan_exponent(c, &exponent);
    double size = times_power_of_ten((double)(int64_t)digits, exponent);
    *out = *n->at == '-' ? -size : size;
    n->at = c;
    return true;
}

size_t scan_numbers(line *n, double *out, size_t most) {
    size_t count = 0;
    while (count < most && scan_number(n, out + count)) count++;
    return count;
}

size_t line_number(const char *text, const char *at) {
    size_t number = 1;
    for (; (text = memchr(text, '\n', (size_t)(at - text))); text++) number++;
    return number;
}
