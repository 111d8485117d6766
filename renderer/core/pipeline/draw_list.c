#include "draw_list.h"
#include "core/base/scalar.h"
#include "core/objects/cluster_bounds.h"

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

static const adj_levels *levels_of(const adj_frame *frame, const adj_draw *d) {
    const adj_levels *l = frame->lod_pixels > 0 ? d->levels : NULL;
    return l && l->exact == d->mesh && l->exact_version == d->mesh->version ? l : NULL;
}

static void use_mesh(prepared_draw *d, const adj_mesh *mesh) {
    d->mesh = mesh;
    d->packs = mesh->packs;
    d->geometry = mesh->channels;
    d->geometry_stride = mesh->layout.total;
}

/* Returns the room that is left. */
static char *use_posed_room(prepared_draw *d, char *room) {
    d->packs = (const pack *)(void *)room;
    d->geometry = (channel *)(void *)(room + pack_count(d->mesh) * sizeof(pack));
    d->geometry_stride = d->mesh->layout.posed;
    return room + posed_bytes(d->mesh);
}

static void list_coarse_draw(draw_list *list, prepared_draw *exact) {
    exact->coarse_draw = list->count++;
    prepared_draw *d = &listed_draws(list)[exact->coarse_draw];
    memcpy(d, exact, offsetof(prepared_draw, skipped));
    d->is_coarse = true;
    d->first_pack += pack_count(exact->mesh);
    use_mesh(d, &exact->levels->coarse);
}

bool adj_list_draws(const adj_frame *frame, const primitive *primitives, draw_list *list) {
    const adj_draw *draws = frame->draws;
    uint64_t shares = 0, slot_count = 0;
    uint32_t packs = 0;
    size_t bytes = 0, count = frame->draw_count;
    for (uint32_t i = 0; i < frame->draw_count; i++) {
        if (is_posed(&draws[i])) bytes += posed_bytes(draws[i].mesh);
        count += levels_of(frame, &draws[i]) != NULL;
    }
    if (!buffer_reserve(&list->posed, bytes, 0) ||
        !buffer_reserve(&list->draws, count * sizeof(prepared_draw), 0))
        return false;
    list->any_posed = bytes > 0;
    list->count = list->frame_count = frame->draw_count;
    list->triangles = 0;
    char *room = list->posed.data;
    for (uint32_t i = 0; i < frame->draw_count; i++) {
        prepared_draw *d = &listed_draws(list)[i];
        use_mesh(d, draws[i].mesh);
        d->source = &draws[i];
        d->material = draws[i].material ? draws[i].material : &default_material;
        d->id = i;
        d->first_share = (uint32_t)shares;
        d->first_pack = packs;
        d->first_triangle = (uint32_t)list->triangles;
        d->first_slot = (uint32_t)slot_count;
        d->levels = levels_of(frame, &draws[i]);
        d->is_coarse = false;
        d->primitive = &primitives[drawn_topology(&draws[i])];
        d->is_sorted = d->primitive->blend != NULL;
        if (d->is_sorted) slot_count += (uint64_t)d->mesh->cluster_count * CLUSTER_VERTICES;
        d->posed = is_posed(&draws[i]);
        if (d->posed) room = use_posed_room(d, room);
        if (d->levels) list_coarse_draw(list, d);
        shares += shares_of(d);
        packs += pack_count(d->mesh) + (d->levels ? pack_count(&d->levels->coarse) : 0);
        list->triangles += d->mesh->triangle_count;
    }
    list->share_count = (uint32_t)shares;
    return shares < UINT32_MAX && find_room_for_slots(list, slot_count);
}

uint32_t adj_draw_of_share(const draw_list *list, uint32_t index) {
    uint32_t draw = 0;
    for (uint32_t above = list->frame_count; above - draw > 1;) {
        uint32_t middle = draw + (above - draw) / 2;
        if (listed_draws(list)[middle].first_share <= index)
            draw = middle;
        else
            above = middle;
    }
    return draw;
}

void adj_find_box(const prepared_draw *d, float low[3], float high[3]) {
    memcpy(low, d->mesh->low, sizeof d->mesh->low);
    memcpy(high, d->mesh->high, sizeof d->mesh->high);
    if (d->posed) adj_bound_packs(d->packs, d->mesh->cluster_count, low, high);
}

placed_box adj_placed_box(const prepared_draw *d) {
    placed_box placed;
    adj_find_box(d, placed.low, placed.high);
    memcpy(placed.transform, d->source->transform, sizeof placed.transform);
    return placed;
}
