#include "keyboard.h"

/* A US keyboard's characters, by scancode from SDL_SCANCODE_A. */
static const char us_layout[] = "abcdefghijklmnopqrstuvwxyz1234567890\r\x1b\b\t -=[]\\\\;'`,./";
static const char punctuation[] = "-=[],.;/\\'`";

static SDL_Keycode us_key_at(SDL_Scancode position) {
    size_t index = (size_t)position - SDL_SCANCODE_A;
    return index < sizeof us_layout - 1 ? us_layout[index] : SDLK_UNKNOWN;
}

static bool is_character(SDL_Keycode key) { return key > ' ' && key <= '~'; }

/* Whether some key gives it with no Shift or AltGr. */
static bool has_plain_key(SDL_Keycode key) {
    return SDL_GetScancodeFromKey(key) != SDL_SCANCODE_UNKNOWN;
}

/* A Latin layout has all of ASCII somewhere. */
static bool is_latin(void) { return has_plain_key(SDLK_e) && has_plain_key(SDLK_t); }

bool goes_by_position(SDL_Keycode key) {
    return is_character(key) && !has_plain_key(key) && !is_latin();
}

/* Only text input tells what Shift and AltGr type. It stays off where it is not needed, for it
 * lets an input method take the letters. */
void follow_layout(void) {
    bool needed = false;
    for (const char *c = punctuation; *c; c++) needed |= !has_plain_key(*c);
    (needed ? SDL_StartTextInput : SDL_StopTextInput)();
}

/* The text that a press typed follows it in the queue. */
static SDL_Keycode character_typed(void) {
    SDL_Event next;
    bool typed = SDL_PeepEvents(&next, 1, SDL_PEEKEVENT, SDL_KEYDOWN, SDL_TEXTINPUT) == 1 &&
                 next.type == SDL_TEXTINPUT && !next.text.text[1];
    return typed && !SDL_isalpha(next.text.text[0]) ? next.text.text[0] : SDLK_UNKNOWN;
}

static SDL_Keycode from_keypad(SDL_Keycode key) {
    switch (key) {
    case SDLK_KP_PLUS: return SDLK_PLUS;
    case SDLK_KP_MINUS: return SDLK_MINUS;
    case SDLK_KP_ENTER: return SDLK_RETURN;
    default: return key;
    }
}

SDL_Keycode key_meant(SDL_Keysym press, bool (*is_bound)(SDL_Keycode key), bool *shifted) {
    SDL_Keycode typed = character_typed(), plain = from_keypad(press.sym),
                placed = us_key_at(press.scancode);
    *shifted = press.mod & KMOD_SHIFT;
    if (press.mod & (KMOD_LALT | KMOD_GUI)) return SDLK_UNKNOWN;
    SDL_Keycode ctrl = press.mod & KMOD_CTRL ? CTRL_KEY : 0;
    if (typed && typed != plain && is_bound(typed)) {
        *shifted = false;
        return typed;
    }
    if (press.mod & (KMOD_RALT | KMOD_MODE)) return SDLK_UNKNOWN;
    if (plain && is_bound(plain | ctrl)) return plain | ctrl;
    return placed && !(has_plain_key(placed) && is_latin()) && is_bound(placed | ctrl)
               ? placed | ctrl
               : SDLK_UNKNOWN;
}

/* Latin-1, Greek and Cyrillic: SDL does only ASCII. */
static SDL_Keycode in_upper_case(SDL_Keycode c) {
    if (c >= 0x450 && c < 0x460) return c - 0x50;
    bool lower = (c >= 0xe0 && c < 0xff && c != 0xf7) || (c >= 0x3b1 && c < 0x3ca && c != 0x3c2) ||
                 (c >= 0x430 && c < 0x450);
    return lower ? c - 0x20 : c;
}

key_name name_at_position(SDL_Keycode key) {
    const char *found = is_character(key) ? SDL_strchr(us_layout, (char)key) : NULL;
    SDL_Keycode there =
        found ? SDL_GetKeyFromScancode((SDL_Scancode)(SDL_SCANCODE_A + (found - us_layout)))
              : SDLK_UNKNOWN;
    key_name name;
    SDL_strlcpy(name.text, SDL_GetKeyName(in_upper_case(there ? there : key)), sizeof name.text);
    return name;
}
