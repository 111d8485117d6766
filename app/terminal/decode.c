/* The sequences are xterm's, as its "Control Sequences" describes them. */
#include "decode.h"

#include "base/maths.h"

#include <ctype.h>
#include <string.h>

enum { ESCAPE = 0x1b, DELETE = 0x7f, MOST_NUMBERS = 24 };

key_name name_in_terminal(key k, bool by_place) {
    (void)by_place;
    key plain = k & ~WITH_CTRL;
    key_name name = name_of_key(k);
    /* Ctrl with these is a signal, Tab, Enter or nothing at all. */
    if (k & WITH_CTRL && (!islower(plain & 0x7f) || strchr("cimz", plain)))
        snprintf(name.text, sizeof name.text, "Alt+%.20s", name_of_key(plain).text);
    return name;
}

static terminal_input key_input(key k, bool is_shifted) {
    return (terminal_input){k ? INPUT_EVENT : INPUT_NOTHING,
                            .event = {EVENT_KEY_DOWN, k, k & ~WITH_CTRL, .is_shifted = is_shifted}};
}

static terminal_input decode_byte(uint8_t byte, int erase_byte) {
    if (byte == DELETE || byte == erase_byte) return key_input(KEY_BACKSPACE, false);
    if (byte == '\r') return key_input(KEY_ENTER, false);
    if (byte == '\t') return key_input(KEY_TAB, false);
    if (byte == ESCAPE) return key_input(KEY_ESCAPE, false);
    if (byte >= 1 && byte <= 26) return key_input(WITH_CTRL | ('a' + byte - 1), false);
    return key_input(byte >= ' ' && byte < DELETE ? tolower(byte) : KEY_NONE, isupper(byte));
}

static key key_of_sequence(char last, int number) {
    static const int function_numbers[] = {11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24};
    static const key arrows[] = {KEY_UP, KEY_DOWN, KEY_RIGHT, KEY_LEFT};
    if (last >= 'A' && last <= 'D') return arrows[last - 'A'];
    if (last >= 'P' && last <= 'S') return KEY_F0 + 1 + last - 'P';
    if (last == 'Z') return KEY_TAB;
    if (last != '~') return KEY_NONE;
    for (size_t i = 0; i < COUNT_OF(function_numbers); i++)
        if (number == function_numbers[i]) return KEY_F0 + 1 + (int)i;
    return number == 5 ? KEY_PAGE_UP : number == 6 ? KEY_PAGE_DOWN : KEY_NONE;
}

static terminal_input decode_mouse(const int numbers[3], bool is_release) {
    enum { SHIFT = 4, MOTION = 32, WHEEL = 64 };
    static const button buttons[] = {LEFT_BUTTON, MIDDLE_BUTTON, RIGHT_BUTTON, NO_BUTTON};
    int code = numbers[0];
    event e = {code & MOTION ? EVENT_POINTER_MOVE
               : is_release  ? EVENT_BUTTON_UP
                             : EVENT_BUTTON_DOWN,
               .is_shifted = code & SHIFT, .x = numbers[1] - 1, numbers[2] - 1, buttons[code & 3]};
    if (code & WHEEL)
        e = (event){EVENT_WHEEL, .is_shifted = e.is_shifted, .x = e.x, e.y,
                    .notches = code & 2   ? 0
                               : code & 1 ? -1.0f
                                          : 1};
    return (terminal_input){INPUT_EVENT, .event = e};
}

/* It starts with ESC [ or ESC O, has numbers with semicolons between them, and ends with a letter.
 */
static size_t decode_sequence(const char *bytes, size_t size, terminal_input *out) {
    int numbers[MOST_NUMBERS] = {0}, count = 1;
    size_t at = 2;
    for (; at < size && bytes[at] >= ' ' && bytes[at] < '@'; at++) {
        if (bytes[at] == ';' && count < MOST_NUMBERS) count++;
        if (isdigit(bytes[at]))
            numbers[count - 1] = min_int(10 * numbers[count - 1] + bytes[at] - '0', 1000000);
    }
    if (at == size) return 0;
    char last = bytes[at];
    if (bytes[2] == '<' && (last == 'M' || last == 'm')) {
        *out = decode_mouse(numbers, last == 'm');
    } else if (last == 'c') {
        out->kind = INPUT_ATTRIBUTES;
        for (int i = 1; i < count; i++) out->has_it |= numbers[i] == 4;
    } else if (last == 'y' && numbers[0] == 1016) {
        *out = (terminal_input){INPUT_PIXEL_MOUSE, .has_it = numbers[1] == 1 || numbers[1] == 2};
    } else if (last == 't' && numbers[0] == 6) {
        *out = (terminal_input){INPUT_CELL_SIZE, .event = {.x = numbers[2], numbers[1]}};
    } else {
        *out = key_input(key_of_sequence(last, numbers[0]),
                         last == 'Z' || (numbers[1] && (numbers[1] - 1) & 1));
    }
    return at + 1;
}

/* It starts with ESC _ G, and ends with ESC \. */
static size_t decode_kitty_answer(const char *bytes, size_t size, terminal_input *out) {
    for (size_t at = 5; at + 1 < size; at++) {
        if (bytes[at] != ESCAPE || bytes[at + 1] != '\\') continue;
        *out = (terminal_input){INPUT_KITTY, .has_it = !memcmp(bytes + at - 3, ";OK", 3)};
        return at + 2;
    }
    return 0;
}

size_t decode_input(const char *bytes, size_t size, bool is_all, int erase_byte,
                    terminal_input *out) {
    *out = (terminal_input){INPUT_NOTHING, .has_it = false};
    if (!size || (size == 1 && *bytes == ESCAPE && !is_all)) return 0;
    if (size == 1 || *bytes != ESCAPE || bytes[1] == ESCAPE) {
        *out = decode_byte((uint8_t)*bytes, erase_byte);
        return 1;
    }
    if (bytes[1] == '[' || bytes[1] == 'O' || bytes[1] == '_') {
        size_t taken = (bytes[1] == '_' ? decode_kitty_answer : decode_sequence)(bytes, size, out);
        return taken || !is_all ? taken : size;
    }
    *out = decode_byte((uint8_t)bytes[1], erase_byte);
    out->event.key |= WITH_CTRL;
    return 2;
}
