#include "assets.h"

#include <stdlib.h>
#include <string.h>

const held_mesh *mesh_at(assets *a, mesh_kind kind, int32_t index) {
    size_t slot = (size_t)index * MESH_KINDS + kind;
    const held_mesh *all = a->meshes.items;
    if (slot < a->meshes.count && all[slot].mesh) return &all[slot];
    a->missing.is_texture = false;
    a->missing.number = (int64_t)slot;
    return NULL;
}

const held_texture *texture_at(assets *a, int32_t index) {
    const held_texture *all = a->textures.items;
    if ((size_t)index < a->textures.count && all[index].is_given) return &all[index];
    a->missing.is_texture = true;
    a->missing.number = index;
    return NULL;
}

/* Any items that it adds are zeroed. */
static void *item_at(array *a, size_t index, size_t size) {
    size_t more = index < a->count ? 0 : index + 1 - a->count;
    void *added = more ? extend_array(a, more, size) : NULL;
    if (added) memset(added, 0, more * size);
    return more && !added ? NULL : (char *)a->items + index * size;
}

adj_status keep_mesh(assets *a, size_t slot, const adj_mesh_desc *desc) {
    held_mesh *m = item_at(&a->meshes, slot, sizeof *m);
    if (!m) return ADJ_ERROR_MEMORY;
    adj_mesh_destroy(m->mesh);
    *m = (held_mesh){NULL, {0}, {0}};
    for (size_t i = 0; i < 3 * (size_t)desc->vertex_count; i++) {
        float x = desc->positions[i];
        if (i < 3 || x < m->low[i % 3]) m->low[i % 3] = x;
        if (i < 3 || x > m->high[i % 3]) m->high[i % 3] = x;
    }
    return adj_mesh_create(desc, &m->mesh);
}

/* Of a texel of the next level, along one side: the first of the two that it blends, and the
 * second's share of 256. */
static size_t find_source(size_t index, size_t side, uint32_t *share) {
    size_t place = (2 * index + 1) * side * 128 / (side / 2) - 128;
    *share = (uint32_t)(place % 256);
    return place / 256;
}

/* As Mesa does it, by one bilinear sample at each new texel's centre. For an odd side that is no
 * mean: a mark through a face's middle, which Gymnasium's robots have, spreads to every level. */
static void halve_cube(const uint8_t *from, size_t side, uint8_t *to) {
    size_t half = side / 2;
    for (size_t row = 0; row < CUBE_FACES * half; row++) {
        uint32_t down, across;
        const uint8_t *above =
                          from +
                          4 * side * (row / half * side + find_source(row % half, side, &down)),
                      *below = above + 4 * side;
        for (size_t column = 0; column < half; column++) {
            size_t at = 4 * find_source(column, side, &across);
            for (size_t end = at + 4; at < end; at++)
                *to++ = (uint8_t)(((256 - down) *
                                       ((256 - across) * above[at] + across * above[at + 4]) +
                                   down * ((256 - across) * below[at] + across * below[at + 4]) +
                                   32768) >>
                                  16);
        }
    }
}

static adj_status keep_cube(held_texture *t, const adj_texture_desc *desc) {
    size_t side = desc->width, bytes = (size_t)4 * CUBE_FACES * side * side;
    t->side = (int32_t)side;
    if (!(t->texels = malloc(2 * bytes))) return ADJ_ERROR_MEMORY;
    memcpy(t->texels, desc->pixels, bytes);
    for (; side > 1 && t->last_level + 1 < MOST_CUBE_LEVELS; side /= 2) {
        size_t start = t->level_starts[t->last_level++];
        t->level_starts[t->last_level] = start + (size_t)4 * CUBE_FACES * side * side;
        halve_cube(t->texels + start, side, t->texels + t->level_starts[t->last_level]);
    }
    return ADJ_OK;
}

static void release_texture(held_texture *t) {
    for (int i = 0; i < CUBE_FACES; i++) adj_texture_destroy(t->faces[i]);
    free(t->texels);
    *t = (held_texture){.is_given = false};
}

adj_status keep_texture(assets *a, size_t index, texture_kind kind, adj_texture_desc desc) {
    if (kind != TEXTURE_FLAT && (!desc.width || desc.height != CUBE_FACES * desc.width))
        return ADJ_ERROR_ARGUMENT;
    held_texture *t = item_at(&a->textures, index, sizeof *t);
    if (!t) return ADJ_ERROR_MEMORY;
    if (kind == TEXTURE_FLAT && t->is_given && adj_texture_update(t->faces[0], &desc) == ADJ_OK)
        return ADJ_OK;
    release_texture(t);
    t->kind = kind;
    adj_status status =
        kind == TEXTURE_FLAT ? adj_texture_create(&desc, t->faces) : keep_cube(t, &desc);
    desc.height = desc.width;
    desc.wrap_u = desc.wrap_v = ADJ_WRAP_CLAMP;
    desc.mipmap = ADJ_MIPMAP_NEAREST;
    if (kind == TEXTURE_SKY) {
        for (int i = 0; i < CUBE_FACES && status == ADJ_OK; i++) {
            status = adj_texture_create(&desc, &t->faces[i]);
            desc.pixels += (size_t)4 * desc.width * desc.width;
        }
    }
    t->is_given = status == ADJ_OK;
    return status;
}

void forget_mesh(assets *a, size_t slot) {
    if (slot >= a->meshes.count) return;
    held_mesh *m = (held_mesh *)a->meshes.items + slot;
    adj_mesh_destroy(m->mesh);
    m->mesh = NULL;
}

void release_assets(assets *a) {
    for (size_t i = 0; i < a->meshes.count; i++)
        adj_mesh_destroy(((held_mesh *)a->meshes.items)[i].mesh);
    for (size_t i = 0; i < a->textures.count; i++)
        release_texture((held_texture *)a->textures.items + i);
    free(a->meshes.items);
    free(a->textures.items);
}
