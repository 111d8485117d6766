#include "keyboard.h"

#include "viewer/actions.h"

/* A US keyboard's characters, by scancode from SDL_SCANCODE_A. */
static const char us_layout[] = "abcdefghijklmnopqrstuvwxyz1234567890\r\x1b\b\t -=[]\\\\;'`,./";
static const char punctuation[] = "-=[],.;/\\'`";

static bool is_character(SDL_Keycode k) { return k > ' ' && k <= '~'; }

static key key_of(SDL_Keycode k) {
    switch (k) {
    case SDLK_KP_PLUS: return '+';
    case SDLK_KP_MINUS: return '-';
    case SDLK_KP_ENTER:
    case SDLK_RETURN: return KEY_ENTER;
    case SDLK_ESCAPE: return KEY_ESCAPE;
    case SDLK_BACKSPACE: return KEY_BACKSPACE;
    case SDLK_TAB: return KEY_TAB;
    case SDLK_LEFT: return KEY_LEFT;
    case SDLK_RIGHT: return KEY_RIGHT;
    case SDLK_UP: return KEY_UP;
    case SDLK_DOWN: return KEY_DOWN;
    case SDLK_PAGEUP: return KEY_PAGE_UP;
    case SDLK_PAGEDOWN: return KEY_PAGE_DOWN;
    case SDLK_LSHIFT:
    case SDLK_RSHIFT: return KEY_SHIFT;
    default:
        return k >= SDLK_F1 && k <= SDLK_F12 ? KEY_F0 + 1 + (k - SDLK_F1)
               : k == ' ' || is_character(k) ? k
                                             : KEY_NONE;
    }
}

static key us_key_at(SDL_Scancode position) {
    size_t index = (size_t)position - SDL_SCANCODE_A;
    return key_of(index < sizeof us_layout - 1 ? us_layout[index]
                                               : SDL_SCANCODE_TO_KEYCODE((SDL_Keycode)position));
}

/* Whether some key gives it with no Shift or AltGr. */
static bool has_plain_key(SDL_Keycode k) {
    return SDL_GetScancodeFromKey(k) != SDL_SCANCODE_UNKNOWN;
}

/* A Latin layout has all of ASCII somewhere. */
static bool is_latin(void) { return has_plain_key(SDLK_e) && has_plain_key(SDLK_t); }

/* Whether the user must go by the key's position, for the layout has no such character. */
static bool goes_by_position(SDL_Keycode k) {
    return is_character(k) && !has_plain_key(k) && !is_latin();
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

/* Which of the bound keys the user means, if any. */
static key key_meant(const viewer *v, SDL_Keysym press, bool *is_shifted) {
    key typed = key_of(character_typed()), plain = key_of(press.sym),
        placed = us_key_at(press.scancode), ctrl = press.mod & KMOD_CTRL ? WITH_CTRL : 0;
    if (typed != plain && is_bound(v, typed)) {
        *is_shifted = false;
        return typed;
    }
    if (press.mod & (KMOD_RALT | KMOD_MODE)) return KEY_NONE;
    if (is_bound(v, plain | ctrl)) return plain | ctrl;
    return (is_character(placed) && !(has_plain_key(placed) && is_latin()) ? placed : KEY_NONE) |
           ctrl;
}

/* With Alt or the system's key, it is the desktop's. */
event event_of_key(const viewer *v, const SDL_KeyboardEvent *press) {
    event e = {EVENT_KEY_UP, .place = us_key_at(press->keysym.scancode),
               .is_shifted = press->keysym.mod & KMOD_SHIFT, .is_repeat = press->repeat};
    if (press->type == SDL_KEYUP || press->keysym.mod & (KMOD_LALT | KMOD_GUI)) return e;
    e.kind = EVENT_KEY_DOWN;
    e.key = key_meant(v, press->keysym, &e.is_shifted);
    return e;
}

/* Latin-1, Greek and Cyrillic: SDL does only ASCII. */
static SDL_Keycode in_upper_case(SDL_Keycode c) {
    if (c >= 0x450 && c < 0x460) return c - 0x50;
    bool lower = (c >= 0xe0 && c < 0xff && c != 0xf7) || (c >= 0x3b1 && c < 0x3ca && c != 0x3c2) ||
                 (c >= 0x430 && c < 0x450);
    return lower ? c - 0x20 : c;
}

key_name name_on_layout(key k, bool by_place) {
    const char *found =
        is_character(k) && (by_place || goes_by_position(k)) ? strchr(us_layout, k) : NULL;
    SDL_Keycode there =
        found ? SDL_GetKeyFromScancode((SDL_Scancode)(SDL_SCANCODE_A + (found - us_layout)))
              : SDLK_UNKNOWN;
    key_name name = name_of_key(k);
    if (there) SDL_strlcpy(name.text, SDL_GetKeyName(in_upper_case(there)), sizeof name.text);
    return name;
}

key place_on_layout(key k) {
    if (!is_character(k) || goes_by_position(k)) return k;
    return us_key_at(SDL_GetScancodeFromKey(k));
}
