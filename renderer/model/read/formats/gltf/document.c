#include "document.h"

#include <float.h>
#include <string.h>

/* Paths are not carried about. The rare failure searches the tree for its object instead. */
static bool find_path(json_t *from, const json_t *wanted, char *path, size_t room) {
    *path = 0;
    if (from == wanted) return true;
    const char *key;
    size_t index;
    json_t *child;
    json_object_foreach (from, key, child) {
        size_t length = (size_t)snprintf(path, room, "/%s", key);
        if (length < room && find_path(child, wanted, path + length, room - length)) return true;
    }
    json_array_foreach (from, index, child) {
        size_t length = (size_t)snprintf(path, room, "/%zu", index);
        if (length < room && find_path(child, wanted, path + length, room - length)) return true;
    }
    *path = 0;
    return false;
}

/* From /meshes/0/primitives to meshes[0].primitives */
static void to_dotted(char *pointer, char *out, size_t room) {
    char *rest = NULL;
    size_t used = 0;
    *out = 0;
    for (char *step = strtok_r(pointer, "/", &rest); step && used < room;
         step = strtok_r(NULL, "/", &rest)) {
        bool index = !step[strspn(step, "0123456789")];
        if (index)
            used += (size_t)snprintf(out + used, room - used, "[%s]", step);
        else
            used += (size_t)snprintf(out + used, room - used, "%s%s", used ? "." : "", step);
    }
}

void refuse_at(document *d, const json_t *object, const char *key, const char *format, ...) {
    char pointer[384], path[512], cause[512];
    FORMAT_ARGUMENTS(cause, format);
    find_path(d->root, object, pointer, 256);
    if (key) snprintf(pointer + strlen(pointer), 128, "/%s", key);
    to_dotted(pointer, path, sizeof path);
    refuse(d->loader, "%s: %s", path, cause);
}

static json_t *get_typed(document *d, const json_t *object, const char *key, json_type type,
                         const char *expected) {
    json_t *value = json_object_get(object, key);
    if (!value || json_is_null(value)) return NULL;
    if ((json_is_boolean(value) ? JSON_TRUE : json_typeof(value)) != type)
        refuse_at(d, object, key, "expected %s", expected);
    return value;
}

json_t *get_object(document *d, const json_t *object, const char *key) {
    return get_typed(d, object, key, JSON_OBJECT, "an object");
}

json_t *get_array(document *d, const json_t *object, const char *key) {
    return get_typed(d, object, key, JSON_ARRAY, "an array");
}

json_t *get_extension(document *d, const json_t *object, const char *name) {
    return get_object(d, get_object(d, object, "extensions"), name);
}

const char *get_string(document *d, const json_t *object, const char *key, const char *fallback) {
    const json_t *value = get_typed(d, object, key, JSON_STRING, "a string");
    return value ? json_string_value(value) : fallback;
}

bool get_flag(document *d, const json_t *object, const char *key) {
    const json_t *value = get_typed(d, object, key, JSON_TRUE, "true or false");
    return json_is_true(value);
}

static double checked_number(document *d, const json_t *value, const json_t *owner,
                             const char *key) {
    if (!json_is_real(value)) refuse_at(d, owner, key, "expected numbers");
    if (fabs(json_real_value(value)) > FLT_MAX)
        refuse_at(d, owner, key, "%g is out of range", json_real_value(value));
    return json_real_value(value);
}

float get_float(document *d, const json_t *object, const char *key, float fallback) {
    const json_t *value = get_typed(d, object, key, JSON_REAL, "a number");
    return value ? (float)checked_number(d, value, object, key) : fallback;
}

static size_t checked_size(document *d, const json_t *value, const json_t *owner, const char *key) {
    double number = json_is_real(value) ? json_real_value(value) : -1;
    if (number < 0 || number > UINT32_MAX || number != floor(number))
        refuse_at(d, owner, key, "expected a whole number from 0 to %u", UINT32_MAX);
    return (size_t)number;
}

size_t get_size(document *d, const json_t *object, const char *key, size_t fallback) {
    const json_t *value = get_typed(d, object, key, JSON_REAL, "a number");
    if (!value && fallback == REQUIRED) refuse_at(d, object, key, "is missing");
    return value ? checked_size(d, value, object, key) : fallback;
}

int get_choice(document *d, const json_t *object, const char *key, const char *const *choices) {
    const char *text = get_string(d, object, key, choices[0]);
    for (int i = 0; choices[i]; i++)
        if (!strcmp(text, choices[i])) return i;
    refuse_at(d, object, key, "unknown value \"%.40s\"", text);
}

static const json_t *get_numbers(document *d, const json_t *object, const char *key, size_t count) {
    const json_t *array = get_array(d, object, key);
    if (array && json_array_size(array) != count)
        refuse_at(d, object, key, "expected %zu numbers", count);
    return array;
}

bool get_doubles(document *d, const json_t *object, const char *key, size_t count, double *out) {
    const json_t *array = get_numbers(d, object, key, count);
    if (array)
        for (size_t i = 0; i < count; i++)
            out[i] = checked_number(d, json_array_get(array, i), object, key);
    return array != NULL;
}

bool get_floats(document *d, const json_t *object, const char *key, size_t count, float *out) {
    const json_t *array = get_numbers(d, object, key, count);
    if (array)
        for (size_t i = 0; i < count; i++)
            out[i] = (float)checked_number(d, json_array_get(array, i), object, key);
    return array != NULL;
}

typedef struct index_key {
    char text[24];
} index_key;

static index_key key_for(size_t index) {
    index_key key;
    snprintf(key.text, sizeof key.text, "%zu", index);
    return key;
}

json_t *object_at(document *d, const json_t *array, size_t index) {
    json_t *value = json_array_get(array, index);
    if (!json_is_object(value)) refuse_at(d, array, key_for(index).text, "expected an object");
    return value;
}

size_t list_length(document *d, const char *list) {
    return json_array_size(get_array(d, d->root, list));
}

static entry follow(document *d, const json_t *value, const json_t *owner, const char *key,
                    const char *list) {
    size_t index = checked_size(d, value, owner, key), length = list_length(d, list);
    if (index >= length)
        refuse_at(d, owner, key, "index %zu is out of range: the file has %zu %s", index, length,
                  list);
    return (entry){object_at(d, json_object_get(d->root, list), index), index};
}

entry get_entry(document *d, const json_t *object, const char *key, const char *list) {
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value) ? follow(d, value, object, key, list) : (entry){0};
}

entry need_entry(document *d, const json_t *object, const char *key, const char *list) {
    entry found = get_entry(d, object, key, list);
    if (!found.json) refuse_at(d, object, key, "is missing");
    return found;
}

entry entry_at(document *d, const json_t *array, size_t index, const char *list) {
    return follow(d, json_array_get(array, index), array, key_for(index).text, list);
}
