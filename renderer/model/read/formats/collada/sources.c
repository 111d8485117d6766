#include "sources.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

static size_t whole_attribute(const xml *e, const char *name) {
    unsigned long number = strtoul(attribute_of(e, name), NULL, 10);
    return number < 1 << 16 ? number : 0;
}

static void split_names(loader *l, const char *text, list *names) {
    for (size_t size; *(text += strspn(text, BLANKS)); text += size) {
        size = strcspn(text, BLANKS);
        *(span *)append(l, names, sizeof(span)) = (span){text, size};
    }
}

/* A <param> with no name stands for a value that is skipped. Some programs name none at all, and
 * mean all. */
static void drop_unnamed_values(loader *l, const xml *accessor, source *s) {
    size_t named = 0, unnamed = 0;
    EACH_CHILD (param, accessor, "param") {
        if (strchr(attribute_of(param, "type"), 'x')) return; /* a matrix, such as float4x4 */
        *(*attribute_of(param, "name") ? &named : &unnamed) += 1;
    }
    if (!named || !unnamed || named + unnamed > s->stride) return;
    /* The padding of the last element may be left out. */
    s->count = (s->numbers.count + unnamed) / s->stride;
    double *kept = allocate_temporary(l, s->count, named * sizeof *kept);
    size_t from = 0, to = 0;
    EACH_CHILD (param, accessor, "param") {
        if (*attribute_of(param, "name")) {
            for (size_t i = 0; i < s->count; i++) kept[i * named + to] = value_in(s, i, from);
            to++;
        }
        from++;
    }
    s->numbers = (number_list){kept, s->count * named};
    s->stride = named;
}

source *read_source(collada_file *f, xml *e) {
    if (e && e->made) return e->made;
    source *s = allocate_temporary(f->loader, 1, sizeof *s);
    const xml *accessor = descendant_of(e, "accessor"), *numbers = child_of(e, "float_array");
    if (!numbers) numbers = look_up(f, "float_array", attribute_of(accessor, "source"));
    s->numbers = numbers_of(f, numbers ? numbers : child_of(e, "int_array"));
    size_t skipped = whole_attribute(accessor, "offset");
    if (skipped && skipped < s->numbers.count)
        s->numbers = (number_list){s->numbers.values + skipped, s->numbers.count - skipped};
    split_names(f->loader, text_of(child_of(e, "Name_array")), &s->names);
    split_names(f->loader, text_of(child_of(e, "IDREF_array")), &s->names);
    size_t stride = whole_attribute(accessor, "stride");
    s->stride = stride ? stride : 1;
    s->count = s->names.count ? s->names.count : s->numbers.count / s->stride;
    if (!s->names.count) drop_unnamed_values(f->loader, accessor, s);
    if (e) e->made = s;
    return s;
}

/* Some programs use the same ids in every mesh, so those nearby come first. */
source *source_of_input(collada_file *f, const xml *input) {
    const char *url = attribute_of(input, "source");
    const xml *owner = input ? input->parent->parent : NULL;
    xml *found = look_up(f, "source", url);
    if (found && found->parent != owner)
        EACH_CHILD (near, owner, "source") {
            spend(f->loader, 1, 1);
            if (*url && !strcmp(attribute_of(near, "id"), url + 1)) return read_source(f, near);
        }
    return read_source(f, found);
}

xml *input_for(const xml *owner, const char *semantic) {
    EACH_CHILD (input, owner, "input")
        if (!strcmp(attribute_of(input, "semantic"), semantic)) return input;
    return NULL;
}

const char *name_in(const collada_file *f, const source *s, size_t index) {
    if (index >= s->names.count) return "";
    span name = ((const span *)s->names.items)[index];
    return borrow_text(f->loader, name.data, name.size);
}

size_t offset_of(const xml *input) { return whole_attribute(input, "offset"); }

size_t indices_a_corner(const xml *owner) {
    size_t count = 1;
    EACH_CHILD (input, owner, "input")
        if (offset_of(input) >= count) count = offset_of(input) + 1;
    return count;
}
