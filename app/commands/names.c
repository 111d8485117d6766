#include "names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The last one, so that a folder's name may hold one too. */
static const char *find_field(const char *pattern) {
    const char *found = NULL;
    for (const char *at = pattern; (at = strchr(at, '%')); at++) {
        size_t digits = strspn(at + 1, "0123456789");
        if (digits <= 3 && at[1 + digits] == 'd') found = at;
    }
    return found;
}

bool is_numbered(const char *pattern) { return find_field(pattern) != NULL; }

void name_frame(const char *pattern, int64_t frame, char out[PATH_SIZE]) {
    const char *field = find_field(pattern);
    if (!field) {
        snprintf(out, PATH_SIZE, "%s", pattern);
        return;
    }
    char *end;
    int digits = (int)strtol(field + 1, &end, 10);
    snprintf(out, PATH_SIZE, "%.*s%0*lld%s", (int)(field - pattern), pattern, digits,
             (long long)frame, end + 1);
}

/* With a number and an extension, it is within the 255 bytes that file systems allow. */
enum { LONGEST_STEM = 230 };

typedef struct claim {
    char *name;
    int last_number; /* that was put after this name to make another */
} claim;

/* The one that holds the name, or else the empty one that would. The hash is FNV-1a. */
static claim *find_slot(const name_list *list, const char *name) {
    uint32_t hash = 2166136261U;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (uint32_t)tolower((unsigned char)*at)) * 16777619U;
    size_t place = hash % list->capacity;
    while (list->slots[place].name && strcasecmp(list->slots[place].name, name) != 0)
        place = (place + 1) % list->capacity;
    return &list->slots[place];
}

static bool make_room(name_list *list) {
    if (2 * list->count < list->capacity) return true;
    name_list larger = {.count = list->count, .capacity = 2 * list->capacity + 63};
    larger.slots = calloc(larger.capacity, sizeof *larger.slots);
    if (!larger.slots) return false;
    for (size_t i = 0; i < list->capacity; i++)
        if (list->slots[i].name) *find_slot(&larger, list->slots[i].name) = list->slots[i];
    free(list->slots);
    *list = larger;
    return true;
}

/* A stem that is too long is cut between two characters of UTF-8. */
static int stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
    if (length <= LONGEST_STEM) return (int)length;
    int cut = LONGEST_STEM;
    while (cut > LONGEST_STEM - 3 && (name[cut] & 0xc0) == 0x80) cut--;
    return cut;
}

const char *claim_stem(name_list *taken, const char *model) {
    if (!make_room(taken)) return NULL;
    const char *name = base_name(model);
    char stem[LONGEST_STEM + 16];
    int length = snprintf(stem, sizeof stem, "%.*s", stem_length(name), name);
    claim *first = find_slot(taken, stem), *slot = first;
    while (slot->name) {
        snprintf(stem + length, 16, "-%d", ++first->last_number);
        slot = find_slot(taken, stem);
    }
    *slot = (claim){strdup(stem), 1};
    taken->count++;
    return slot->name;
}

void free_names(name_list *list) {
    for (size_t i = 0; i < list->capacity; i++) free(list->slots[i].name);
    free(list->slots);
}
