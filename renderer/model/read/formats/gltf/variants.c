/* KHR_materials_variants: their names, and what each puts on a primitive. */
#include "document.h"

static const char extension[] = "KHR_materials_variants";

void read_variant_names(document *d) {
    const json_t *list = get_array(d, get_extension(d, d->root, extension), "variants");
    adj_model_facts *facts = &d->loader->scene->facts;
    const char **names = allocate_in_scene(d->loader, json_array_size(list), sizeof *names);
    for (size_t i = 0; i < json_array_size(list); i++)
        names[i] = keep_name(d->loader, get_string(d, object_at(d, list, i), "name", ""));
    facts->variants = names;
    facts->variant_count = (uint32_t)json_array_size(list);
}

void read_variants(document *d, const json_t *primitive, part *out) {
    const json_t *mappings = get_array(d, get_extension(d, primitive, extension), "mappings");
    uint32_t count = d->loader->scene->facts.variant_count;
    size_t total = 0;
    for (size_t i = 0; i < json_array_size(mappings); i++)
        total += json_array_size(get_array(d, object_at(d, mappings, i), "variants"));
    if (!total) return;
    variant_material *each = allocate_in_scene(d->loader, total, sizeof *each);
    out->variants = each;
    for (size_t i = 0; i < json_array_size(mappings); i++) {
        const json_t *mapping = object_at(d, mappings, i),
                     *list = get_array(d, mapping, "variants");
        adj_material *m = read_material(d, need_entry(d, mapping, "material", "materials"));
        for (size_t k = 0; k < json_array_size(list); k++) {
            const json_t *index = json_array_get(list, k);
            if (!json_is_real(index) || json_real_value(index) < 0 ||
                json_real_value(index) >= count)
                refuse_at(d, mapping, "variants",
                          "an index is out of range: the file has %u variants", count);
            each[out->variant_count++] = (variant_material){(uint32_t)json_real_value(index), m};
        }
    }
}
