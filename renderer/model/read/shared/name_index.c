#include "name_index.h"

#include "model/base/system.h"

#include <stdlib.h>
#include <string.h>

const char *const legacy_code_pages[] = {"CP1252", "CP1251", "CP1250",    "CP932",
                                         "GBK",    "CP949",  "BIG5",      "CP866",
                                         "CP850",  "CP852",  "MACINTOSH", NULL};

/* The letter that Unicode's decomposition starts with, from U+00C0 and from U+1E00; or a dot. */
static const char latin_bases[] = "aaaaaa.ceeeeiiii.nooooo..uuuuy..aaaaaa.ceeeeiiii.nooooo..uuuuy.y"
                                  "aaaaaaccccccccdd..eeeeeeeeeegggggggghh..iiiiiiiii...jjkk.llllll."
                                  "...nnnnnn...oooooo..rrrrrrsssssssstttt..uuuuuuuuuuuuwwyyyzzzzzz."
                                  "................................oo.............uu..............."
                                  ".............aaiioouuuuuuuuuu.aaaa....ggkkoooo..j...gg..nnaa...."
                                  "aaaaeeeeiiiioooorrrruuuusstt..hh";
static const char more_latin_bases[] =
    "aabbbbbbccddddddddddeeeeeeeeeeffgghhhhhhhhhhiiiikkkkkkllllllllmm"
    "mmmmnnnnnnnnoooooooopppprrrrrrrrssssssssssttttttttuuuuuuuuuuvvvv"
    "wwwwwwwwwwxxxxyyzzzzzzhtwy......aaaaaaaaaaaaaaaaaaaaaaaaeeeeeeee"
    "eeeeeeeeiiiioooooooooooooooooooooooouuuuuuuuuuuuuuyyyyyyyy......";

static uint32_t in_lower_case(uint32_t c) {
    if (c >= 0x400 && c < 0x410) return c + 0x50;
    bool upper = (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde) || (c >= 0x391 && c <= 0x3a9) ||
                 (c >= 0x410 && c < 0x430);
    return upper ? c + 0x20 : c;
}

/* The voiced kana follow their plain ones, and katakana are hiragana moved along. */
static uint32_t plain_kana(uint32_t c) {
    uint32_t hiragana = c >= 0x30a0 ? c - 0x60 : c;
    if (hiragana >= 0x304b && hiragana <= 0x3062) return c - (hiragana - 0x304b) % 2;
    if (hiragana >= 0x3064 && hiragana <= 0x3069) return c - (hiragana - 0x3064) % 2;
    if (hiragana >= 0x306f && hiragana <= 0x307d) return c - (hiragana - 0x306f) % 3;
    return hiragana == 0x3094 ? c - 0x4e : c;
}

/* Of a letter in lower case; 0 for an accent on its own, which is how macOS stores them. */
static uint32_t without_accent(uint32_t c) {
    static const uint16_t others[][2] = {
        {0x439, 0x438}, {0x451, 0x435}, {0x457, 0x456}, {0x45e, 0x443}, {0x453, 0x433},
        {0x45c, 0x43a}, {0x3ac, 0x3b1}, {0x3ad, 0x3b5}, {0x3ae, 0x3b7}, {0x3af, 0x3b9},
        {0x3cc, 0x3bf}, {0x3cd, 0x3c5}, {0x3ce, 0x3c9}};
    if ((c >= 0x300 && c < 0x370) || c == 0x3099 || c == 0x309a) return 0;
    if (c - 0xc0 < strlen(latin_bases) && latin_bases[c - 0xc0] != '.')
        return (uint8_t)latin_bases[c - 0xc0];
    if (c - 0x1e00 < strlen(more_latin_bases) && more_latin_bases[c - 0x1e00] != '.')
        return (uint8_t)more_latin_bases[c - 0x1e00];
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (c == others[i][0]) return others[i][1];
    return c >= 0x3040 && c < 0x3100 ? plain_kana(c) : c;
}

enum { KEY_SIZE = 3 * PATH_SIZE, HANGUL = 0xac00, HANGUL_COUNT = 11172 };

/* A key is only compared, so a character that is not ASCII is simply three bytes of seven bits. */
static char *add_to_key(char *key, uint32_t c) {
    if (c && c < 0x80) *key++ = (char)c;
    if (c >= 0x80)
        for (int shift = 0; shift < 21; shift += 7) *key++ = (char)(0x80 | c >> shift);
    return key;
}

static const char *make_key(const char *name, bool bare, char key[KEY_SIZE]) {
    char *end = key;
    while (*name && end < key + KEY_SIZE - 10) {
        uint32_t byte = (uint8_t)*name, c = next_character(&name);
        c = c == NOT_UTF8 ? 0xdc00 + byte : in_lower_case(c);
        if (bare && c - HANGUL < HANGUL_COUNT) { /* a syllable is two or three letters */
            c -= HANGUL;
            end = add_to_key(add_to_key(end, 0x1100 + c / 588), 0x1161 + c % 588 / 28);
            c = c % 28 ? 0x11a7 + c % 28 : 0;
        }
        end = add_to_key(end, bare && c >= 0x80 ? without_accent(c) : c);
    }
    *end = 0;
    return key;
}

static void enter_once(loader *l, name_table *table, const char *key, void *thing) {
    void **place = named(l, table, key);
    if (!*place) *place = thing;
}

static void enter_spelling(loader *l, name_index *index, const char *name, void *thing) {
    char key[KEY_SIZE];
    enter_once(l, &index->exact, name, thing);
    enter_once(l, &index->caseless, make_key(name, false, key), thing);
    enter_once(l, &index->bare, make_key(name, true, key), thing);
}

void enter_name(loader *l, name_index *index, const char *name, void *thing) {
    size_t length = strlen(name);
    enter_spelling(l, index, name, thing);
    if (length >= PATH_SIZE || is_utf8((bytes){(char *)name, length})) return;
    for (const char *const *page = legacy_code_pages; *page; page++) {
        char converted[3 * PATH_SIZE];
        size_t size = recode(name, length, *page, converted);
        if (size == SIZE_MAX) continue;
        converted[size] = 0;
        for (char *c = converted; (c = strchr(c, '\\'));) *c = '/';
        enter_spelling(l, index, converted, thing);
    }
}

void *look_up_name(name_index *index, const char *name) {
    char key[KEY_SIZE];
    void *found = find_named(&index->exact, name);
    if (!found) found = find_named(&index->caseless, make_key(name, false, key));
    return found ? found : find_named(&index->bare, make_key(name, true, key));
}
