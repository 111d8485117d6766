#include "textures.h"

#include "recipes.h"

#include <stdlib.h>

/* Textures beyond so many texels in all are kept compact. */
enum { FAST_TEXELS = 64 << 20 };

static bool same_filtering(const adj_texture_desc *a, const adj_texture_desc *b) {
    return a->magnify == b->magnify && a->minify == b->minify && a->mipmap == b->mipmap &&
           a->wrap_u == b->wrap_u && a->wrap_v == b->wrap_v;
}

static int role_of(const texture_use *use) {
    const adj_material *m = use->material;
    const adj_map *const maps[] = {&m->base_colour_map, &m->normal_map, &m->metallic_roughness_map,
                                   &m->occlusion_map};
    int role = 0;
    while (role < SHEAF_ROLES && maps[role] != use->map) role++;
    return role;
}

/* Until a map has its texture it is given its colour image's map_group, by which the others find
 * it. */
static void start_map_group(loader *l, image *picture) {
    map_group *s = picture->group = allocate_temporary(l, 1, sizeof *s);
    s->images[SHEAF_COLOUR] = picture;
    s->waiting = 1;
    s->encoded_size = picture->encoded.size;
    for (const texture_use *use = picture->uses; use; use = use->next)
        if (role_of(use) != SHEAF_COLOUR || use->material->alpha_mode != ADJ_ALPHA_OPAQUE ||
            use->blends_if_soft || !same_filtering(&use->desc, &picture->uses->desc))
            return;
    for (const texture_use *use = picture->uses; use; use = use->next)
        use->map->texture = (const void *)s;
}

static map_group *map_group_beside(const texture_use *use) {
    return (map_group *)(void *)use->material->base_colour_map.texture;
}

static void join_sheaf(image *picture) {
    map_group *s = map_group_beside(picture->uses);
    if (!s) return;
    const texture_use *colour = s->images[SHEAF_COLOUR]->uses;
    for (const texture_use *use = picture->uses; use; use = use->next)
        if (map_group_beside(use) != s || role_of(use) == SHEAF_ROLES || s->images[role_of(use)] ||
            !same_filtering(&use->desc, &colour->desc))
            return;
    for (const texture_use *use = picture->uses; use; use = use->next)
        s->images[role_of(use)] = picture;
    picture->group = s;
    s->waiting++;
    s->encoded_size += picture->encoded.size;
}

/* The longest jobs go first, so that the threads finish together. A map_group's stay side by side,
 * so that few images are ever waiting. */
static int compare_jobs(const void *a, const void *b) {
    const image *x = *(image *const *)a, *y = *(image *const *)b;
    size_t first = x->group == y->group ? x->encoded.size : x->group->encoded_size,
           second = x->group == y->group ? y->encoded.size : y->group->encoded_size;
    if (first != second) return first < second ? 1 : -1;
    return ((uintptr_t)x->group > (uintptr_t)y->group) -
           ((uintptr_t)x->group < (uintptr_t)y->group);
}

void plan_textures(loader *l, texture_jobs *jobs) {
    size_t count = 0;
    for (const image *i = l->scene->images; i; i = i->next) count++;
    *jobs = (texture_jobs){.loader = l, .images = allocate_temporary(l, count, sizeof(image *))};
    for (image *i = l->scene->images; i; i = i->next)
        if (i->uses) start_map_group(l, jobs->images[jobs->count++] = i);
    if (!l->request.facts_only)
        for (size_t i = 0; i < jobs->count; i++) join_sheaf(jobs->images[i]);
    for (size_t i = 0; i < jobs->count; i++)
        for (const texture_use *use = jobs->images[i]->uses; use; use = use->next)
            use->map->texture = NULL;
    qsort(jobs->images, jobs->count, sizeof(image *), compare_jobs);
}

static adj_status make_own_textures(texture_jobs *jobs, const image *picture, cooked_image c) {
    adj_status status = ADJ_OK;
    for (texture_use *use = picture->uses; use && status == ADJ_OK; use = use->next) {
        texture_use *first = picture->uses;
        while (first->desc.linear != use->desc.linear || !same_filtering(&first->desc, &use->desc))
            first = first->next;
        use->desc.pixels = c.pixels;
        use->desc.width = c.width;
        use->desc.height = c.height;
        use->desc.compact =
            jobs->loader->request.compact ||
            (first == use &&
             atomic_fetch_add(&jobs->texels, (size_t)c.width * c.height) > FAST_TEXELS);
        if (first == use) status = adj_texture_create(&use->desc, &use->owned);
        use->map->texture = first->owned;
        if (use->blends_if_soft && picture->soft_alpha) *use->blends_if_soft = ADJ_ALPHA_BLEND;
    }
    return status;
}

static int first_role(const map_group *s, const image *picture) {
    int role = 0;
    while (s->images[role] != picture) role++;
    return role;
}

/* An image that turns out to be damaged, or of another size than the colour, is on its own. */
static adj_status make_textures(texture_jobs *jobs, const map_group *s) {
    const cooked_image *colour = &s->cooked[SHEAF_COLOUR];
    const uint8_t *pixels[SHEAF_ROLES] = {0};
    bool combined = false;
    if (colour->pixels) {
        for (int role = SHEAF_NORMAL; role < SHEAF_ROLES; role++) {
            const cooked_image *c =
                &s->cooked[s->images[role] ? first_role(s, s->images[role]) : role];
            if (c->width == colour->width && c->height == colour->height) pixels[role] = c->pixels;
            combined |= pixels[role] != NULL;
        }
    }
    texture_use *owner = s->images[SHEAF_COLOUR]->uses;
    adj_status status = ADJ_OK;
    if (combined) {
        adj_texture_desc desc = owner->desc;
        desc.pixels = pixels[SHEAF_COLOUR] = colour->pixels;
        desc.width = colour->width;
        desc.height = colour->height;
        desc.normal_pixels = pixels[SHEAF_NORMAL];
        desc.metallic_roughness_pixels = pixels[SHEAF_METALLIC_ROUGHNESS];
        desc.occlusion_pixels = pixels[SHEAF_OCCLUSION];
        status = adj_texture_create(&desc, &owner->owned);
    }
    for (int role = 0; role < SHEAF_ROLES && status == ADJ_OK; role++) {
        if (!s->cooked[role].pixels) continue;
        if (!pixels[role]) status = make_own_textures(jobs, s->images[role], s->cooked[role]);
        for (const texture_use *use = s->images[role]->uses; use && pixels[role]; use = use->next)
            use->map->texture = owner->owned;
    }
    return status;
}

static void empty_sheaf(map_group *s) {
    for (cooked_image *c = s->cooked; c < s->cooked + SHEAF_ROLES; c++) {
        free(c->pixels);
        c->pixels = NULL;
    }
}

adj_status do_texture_job(texture_jobs *jobs, size_t index) {
    image *picture = jobs->images[index];
    map_group *s = picture->group;
    cooked_image *c = &s->cooked[first_role(s, picture)];
    c->pixels = cook_image(picture, &c->width, &c->height);
    if (!c->pixels && !picture->problem) return ADJ_ERROR_MEMORY;
    if (--s->waiting) return ADJ_OK;
    adj_status status = jobs->loader->request.facts_only ? ADJ_OK : make_textures(jobs, s);
    empty_sheaf(s);
    return status;
}

void end_texture_jobs(texture_jobs *jobs) {
    for (size_t i = 0; i < jobs->count; i++) empty_sheaf(jobs->images[i]->group);
}
