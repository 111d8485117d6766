#include "draw_list.h"
#include "core/base/scalar.h"

#include <string.h>

static const adj_material default_material;

static bool is_posed(const adj_draw *d) {
    return (d->joints && d->mesh->joints_needed) ||
           (d->morph_weights && d->mesh->morph_target_count);
}

static size_t posed_bytes(const adj_mesh *mesh) {
    return pack_count(mesh) * sizeof(pack) +
           sizeof(channel) * mesh->cluster_count * mesh->layout.posed;
}

static bool find_room_for_slots(draw_list *list, uint64_t count) {
    size_t each = (SLOT_FLOATS + 1) * sizeof(float);
    list->slots = (slots){0};
    if (!count) return true;
    if (count > MAX_SLOTS || count > SIZE_MAX / each) return false;
    buffer *memory = &list->slot_memory;
    if ((size_t)count * each > memory->capacity_bytes &&
        !adj_buffer_grow(memory, (size_t)count * each, 0))
        return false;
    list->slots = (slots){memory->data, (float *)memory->data + count * SLOT_FLOATS};
    return true;
}

/* Whatever is stored as vertices is drawn as points if it is given a width. */
static adj_topology drawn_topology(const adj_draw *d) {
    return d->mesh->kind.is_vertex && d->width_pixels > 0 ? ADJ_POINTS : d->mesh->kind.topology;
}

bool adj_list_draws(const adj_frame *frame, const primitive *primitives, draw_list *list) {
    const adj_draw *draws = frame->draws;
    uint64_t packs = 0, slot_count = 0;
    size_t bytes = 0;
    for (uint32_t i = 0; i < frame->draw_count; i++)
        if (is_posed(&draws[i])) bytes += posed_bytes(draws[i].mesh);
    if (!buffer_reserve(&list->posed, bytes, 0) ||
        !buffer_reserve(&list->draws, frame->draw_count * sizeof(prepared_draw), 0))
        return false;
    list->any_posed = bytes > 0;
    list->count = frame->draw_count;
    list->triangles = 0;
    char *room = list->posed.data;
    for (uint32_t i = 0; i < frame->draw_count; i++) {
        prepared_draw *d = &listed_draws(list)[i];
        const adj_mesh *mesh = draws[i].mesh;
        d->source = &draws[i];
        d->mesh = mesh;
        d->material = draws[i].material ? draws[i].material : &default_material;
        d->first_pack = (uint32_t)packs;
        d->first_triangle = (uint32_t)list->triangles;
        d->first_slot = (uint32_t)slot_count;
        d->primitive = &primitives[drawn_topology(&draws[i])];
        d->is_sorted = d->primitive->blend != NULL;
        if (d->is_sorted) slot_count += (uint64_t)mesh->cluster_count * CLUSTER_VERTICES;
        d->posed = is_posed(&draws[i]);
        d->packs = d->posed ? (const pack *)(void *)room : mesh->packs;
        d->geometry =
            d->posed ? (channel *)(void *)(room + pack_count(mesh) * sizeof(pack)) : mesh->channels;
        d->geometry_stride = d->posed ? mesh->layout.posed : mesh->layout.total;
        if (d->posed) room += posed_bytes(mesh);
        packs += pack_count(mesh);
        list->triangles += mesh->triangle_count;
    }
    list->pack_count = (uint32_t)packs;
    return packs < UINT32_MAX && find_room_for_slots(list, slot_count);
}

uint32_t adj_draw_of_pack(const draw_list *list, uint32_t index) {
    uint32_t draw = 0;
    for (uint32_t above = list->count; above - draw > 1;) {
        uint32_t middle = draw + (above - draw) / 2;
        if (listed_draws(list)[middle].first_pack <= index)
            draw = middle;
        else
            above = middle;
    }
    return draw;
}

void adj_find_box(const prepared_draw *d, float low[3], float high[3]) {
    for (int k = 0; k < 3; k++) {
        low[k] = INFINITY;
        high[k] = -INFINITY;
        for (uint32_t i = 0; i < d->mesh->cluster_count; i++) {
            const pack *p = &d->packs[i / PACK_CLUSTERS];
            low[k] =
                min_f(p->centre[k][i % PACK_CLUSTERS] - p->half_size[k][i % PACK_CLUSTERS], low[k]);
            high[k] = max_f(p->centre[k][i % PACK_CLUSTERS] + p->half_size[k][i % PACK_CLUSTERS],
                            high[k]);
        }
    }
}

placed_box adj_placed_box(const prepared_draw *d) {
    placed_box placed;
    adj_find_box(d, placed.low, placed.high);
    memcpy(placed.transform, d->source->transform, sizeof placed.transform);
    return placed;
}
