#include "build.h"

#include "platform/threads.h"

#include <stdatomic.h>
#include <stdlib.h>

/* A part this large is built by all the threads together; smaller ones get one each. */
enum { LARGE_PART_CORNERS = 300000 };

typedef struct build_jobs {
    const set *set;
    atomic_uint next_job;
    atomic_bool failed;
} build_jobs;

static void paint_pixels(painter *paint, size_t size, uint8_t *out) {
    for (size_t y = 0; y < size; y++) {
        for (size_t x = 0; x < size; x++) {
            vec4 rgba = {1, 1, 1, 1};
            paint(((float)x + 0.5f) / (float)size, ((float)y + 0.5f) / (float)size, rgba);
            for (int c = 0; c < 4; c++) *out++ = (uint8_t)(glm_clamp_zo(rgba[c]) * 255 + 0.5f);
        }
    }
}

static bool make_texture(painting *p) {
    size_t bytes = 4 * (size_t)p->size * p->size;
    uint8_t *pixels = malloc(2 * bytes);
    if (!pixels) return false;
    paint_pixels(p->paint, p->size, pixels);
    if (p->paint_normals) paint_pixels(p->paint_normals, p->size, pixels + bytes);
    adj_texture_create(
        &(adj_texture_desc){pixels, p->size, p->size, .linear = p->linear, .wrap_u = p->wrap,
                            .wrap_v = p->wrap,
                            .normal_pixels = p->paint_normals ? pixels + bytes : NULL},
        &p->texture);
    free(pixels);
    for (const struct hanging *h = p->hangings; h; h = h->next) h->map->texture = p->texture;
    return p->texture != NULL;
}

static bool make_coating(coating *c, const uint8_t *noise) {
    finish_maps *pixels = malloc(sizeof *pixels);
    adj_material *m = c->material;
    adj_map *const maps[] = {&m->base_colour_map, &m->normal_map, &m->metallic_roughness_map};
    bool made = pixels != NULL;
    if (made) paint_finish(&c->finish, noise, *pixels);
    if (made && m->alpha_mode == ADJ_ALPHA_OPAQUE)
        made =
            adj_texture_create(&(adj_texture_desc){(*pixels)[0][0][0], FINISH_SIZE, FINISH_SIZE,
                                                   .normal_pixels = (*pixels)[1][0][0],
                                                   .metallic_roughness_pixels = (*pixels)[2][0][0]},
                               c->textures) == ADJ_OK;
    for (size_t i = 0; made && i < COUNT_OF(maps); i++) {
        maps[i]->texture = c->textures[0];
        if (m->alpha_mode == ADJ_ALPHA_OPAQUE) continue;
        adj_texture_desc desc = {(*pixels)[i][0][0], FINISH_SIZE, FINISH_SIZE, .linear = i > 0};
        made = adj_texture_create(&desc, &c->textures[i]) == ADJ_OK;
        maps[i]->texture = c->textures[i];
    }
    free(pixels);
    return made;
}

static bool is_large(const part *p) { return p->geometry.index_count >= LARGE_PART_CORNERS; }

static bool make_mesh(part *p, uint32_t threads) {
    p->geometry.threads = threads;
    return adj_mesh_create(&p->geometry, &p->mesh) == ADJ_OK;
}

/* Every thread walks all the lists, and stops at the items whose numbers it draws. */
static void work(void *context, uint32_t worker) {
    (void)worker;
    build_jobs *w = context;
    unsigned job = w->next_job++, index = 0;
    for (painting *p = w->set->paintings; p; p = p->next) {
        if (index++ != job) continue;
        if (!make_texture(p)) w->failed = true;
        job = w->next_job++;
    }
    for (coating *c = w->set->coatings; c; c = c->next) {
        if (index++ != job) continue;
        if (!make_coating(c, w->set->noise)) w->failed = true;
        job = w->next_job++;
    }
    for (part *p = w->set->parts; p; p = p->next) {
        if (index++ != job) continue;
        if (!is_large(p) && !make_mesh(p, 1)) w->failed = true;
        job = w->next_job++;
    }
}

static bool make_resources(set *s, uint32_t threads) {
    build_jobs w = {.set = s};
    if (s->noise) make_noise_sheet((void *)s->noise);
    adj_run_on_threads(threads, work, &w);
    for (part *p = s->parts; p; p = p->next)
        if (is_large(p) && !make_mesh(p, threads)) return false;
    return !w.failed;
}

static void release(block **list) {
    for (block *b; (b = *list); free(b)) *list = b->next;
}

static bool try_to_build(set *s, void (*build)(set *s), uint32_t threads) {
    if (setjmp(s->out_of_memory)) return false;
    build(s);
    for (const node *n = s->nodes; n; n = n->next) s->facts.draw_count += n->part != NULL;
    s->draws = allocate_in_set(s, s->facts.draw_count, sizeof *s->draws);
    rest_set(s);
    place_set(s);
    measure_set(s);
    return !threads || make_resources(s, threads);
}

set *build_set(void (*build)(set *s), uint32_t threads) {
    set *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->next_node = &s->nodes;
    s->facts = (adj_model_facts){.format = "built-in", .scene_count = 1};
    bool built = try_to_build(s, build, threads);
    release(&s->temporary);
    if (!built) destroy_set(s);
    return built ? s : NULL;
}

adj_status build_levels_of_set(set *s, const adj_work_desc *work, adj_error *error) {
    adj_status status = ADJ_OK;
    if (s->has_levels) return status;
    for (part *p = s->parts; p && status == ADJ_OK; p = p->next)
        if (!p->levels) status = adj_levels_build(p->mesh, work, &p->levels, error);
    s->has_levels = status == ADJ_OK;
    return status;
}

void destroy_set(set *s) {
    if (!s) return;
    for (const part *p = s->parts; p; p = p->next) {
        adj_levels_destroy(p->levels);
        adj_mesh_destroy(p->mesh);
    }
    for (const painting *p = s->paintings; p; p = p->next) adj_texture_destroy(p->texture);
    for (const coating *c = s->coatings; c; c = c->next)
        for (size_t i = 0; i < COUNT_OF(c->textures); i++) adj_texture_destroy(c->textures[i]);
    release(&s->kept);
    free(s);
}
