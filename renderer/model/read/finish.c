#include "finish.h"

#include "model/base/system.h"
#include "model/scene/measure.h"

#include <stdlib.h>

/* A part this large is built by all the threads together; smaller ones get one each. */
enum { LARGE_PART_CORNERS = 300000 };

/* Textures beyond so many texels in all are kept compact. */
enum { FAST_TEXELS = 64 << 20 };

typedef struct workshop {
    const load_request *request;
    image_decoder *decode;
    image **images;
    part **parts;
    size_t image_count, part_count;
    atomic_size_t texels;
    atomic_int status;
} workshop;

static void count_contents(loader *l) {
    scene *s = l->scene;
    for (const node *n = s->nodes; n; n = n->next) {
        if (n->light && s->light_count++ == MAX_LIGHTS)
            refuse(l, "it has more than the limit of %d lights", MAX_LIGHTS);
        if (n->part_count > MAX_DRAWS - s->draw_count)
            refuse(l, "its instances expand to more than the limit of %s draws",
                   group_digits(MAX_DRAWS).text);
        s->draw_count += n->part_count;
        for (const part *p = n->parts; p && p < n->parts + n->part_count; p++) {
            uint32_t corners = corner_total(&p->geometry);
            if (p->geometry.topology == ADJ_TRIANGLES) s->triangles += corners / 3;
            if (p->geometry.topology == ADJ_LINES) s->lines += corners / 2;
            if (p->geometry.topology == ADJ_POINTS) s->points += corners;
            s->vertices += p->geometry.vertex_count;
        }
    }
    if (s->triangles + s->lines + s->points == 0)
        refuse(l, "it holds no triangles, lines or points");
    if (s->triangles + s->lines + s->points > MAX_DRAWN_TRIANGLES)
        refuse(l, "its instances expand to more than the limit of %s triangles",
               group_digits(MAX_DRAWN_TRIANGLES).text);
}

/* A small part far from its own origin would lose its shape to rounding when it is transformed. */
static void recentre(loader *l, part *p) {
    adj_mesh_desc *g = &p->geometry;
    vec3 centre;
    if (p->low[0] > p->high[0] || g->influences) return;
    glm_vec3_center(p->low, p->high, centre);
    if (!(glm_vec3_norm(centre) > 64 * glm_vec3_distance(p->low, p->high)) ||
        g->vertex_count > corner_total(g))
        return;
    vec3 *moved = borrow(l, g->vertex_count, sizeof *moved);
    for (size_t i = 0; i < g->vertex_count; i++)
        glm_vec3_sub((float *)g->positions + 3 * i, centre, moved[i]);
    g->positions = (const float *)moved;
    for (int k = 0; k < 3; k++) p->centre[k] += centre[k];
    measure_part(p);
}

static uint8_t *paint_image(const image *picture) {
    size_t size = picture->size;
    uint8_t *pixels = malloc(4 * size * size), *out = pixels;
    for (size_t y = 0; pixels && y < size; y++) {
        for (size_t x = 0; x < size; x++) {
            vec4 rgba = {1, 1, 1, 1};
            picture->paint(((float)x + 0.5f) / (float)size, ((float)y + 0.5f) / (float)size, rgba);
            for (int c = 0; c < 4; c++) *out++ = (uint8_t)(glm_clamp_zo(rgba[c]) * 255 + 0.5f);
        }
    }
    return pixels;
}

static bool same_sampler(const adj_texture_desc *a, const adj_texture_desc *b) {
    return a->linear == b->linear && a->magnify == b->magnify && a->minify == b->minify &&
           a->mipmap == b->mipmap && a->wrap_u == b->wrap_u && a->wrap_v == b->wrap_v;
}

static void make_textures(workshop *w, image *picture) {
    uint32_t width = (uint32_t)picture->size, height = width;
    uint8_t *pixels = picture->paint ? paint_image(picture) : w->decode(picture, &width, &height);
    if (!pixels && !picture->problem) w->status = ADJ_ERROR_MEMORY;
    for (texture_use *use = picture->uses; pixels && use && !w->request->describe_only;
         use = use->next) {
        texture_use *first = picture->uses;
        while (!same_sampler(&first->desc, &use->desc)) first = first->next;
        use->desc.pixels = pixels;
        use->desc.width = width;
        use->desc.height = height;
        use->desc.compact =
            w->request->few_frames ||
            (first == use && atomic_fetch_add(&w->texels, (size_t)width * height) > FAST_TEXELS);
        adj_status status = first == use ? adj_texture_create(&use->desc, &use->owned) : ADJ_OK;
        if (status != ADJ_OK) w->status = (int)status;
        use->map->texture = first->owned;
    }
    if (w->request->keep_sources)
        picture->pixels = pixels;
    else
        free(pixels);
}

static void make_mesh(workshop *w, part *p, uint32_t threads) {
    p->geometry.threads = threads;
    adj_status status = adj_mesh_create(&p->geometry, &p->mesh);
    if (status != ADJ_OK) w->status = (int)status;
}

static bool is_large(const part *p) { return corner_total(&p->geometry) >= LARGE_PART_CORNERS; }

static void small_job(void *context, size_t index) {
    workshop *w = context;
    if (w->status != ADJ_OK || w->request->progress->cancel) return;
    if (index < w->image_count)
        make_textures(w, w->images[index]);
    else if (!is_large(w->parts[index - w->image_count]))
        make_mesh(w, w->parts[index - w->image_count], 1);
    else
        return;
    w->request->progress->done++;
}

/* The longest jobs go first, so that the threads finish together. */
static int larger_first(const void *a, const void *b) {
    size_t x = (*(image *const *)a)->size, y = (*(image *const *)b)->size;
    return (x < y) - (x > y);
}

static void make_resources(loader *l, image_decoder *decode) {
    workshop w = {.request = &l->request, .decode = decode};
    size_t parts = 0;
    for (const part *p = l->scene->parts; p; p = p->next) parts++;
    w.images = borrow(l, l->scene->image_count, sizeof(image *));
    w.parts = borrow(l, parts, sizeof(part *));
    for (image *i = l->scene->images; i; i = i->next)
        if (i->uses) w.images[w.image_count++] = i;
    for (part *p = l->scene->parts; p && !l->request.describe_only; p = p->next)
        w.parts[w.part_count++] = p;
    qsort(w.images, w.image_count, sizeof(image *), larger_first);

    load_progress *progress = l->request.progress;
    progress->total = (unsigned)(w.image_count + w.part_count);
    parallel_for(l->request.threads, w.image_count + w.part_count, small_job, &w);
    for (size_t i = 0; i < w.part_count && !progress->cancel; i++) {
        if (!is_large(w.parts[i])) continue;
        make_mesh(&w, w.parts[i], l->request.threads);
        progress->done++;
    }
    if (progress->cancel) refuse(l, "loading was cancelled");
    if (w.status != ADJ_OK) refuse(l, "%s", adj_status_text((adj_status)w.status));
    for (const image *i = l->scene->images; i; i = i->next)
        if (i->problem) warn(l, "texture %s is left out: %s", i->name, i->problem);
}

void finish_scene(loader *l, image_decoder *decode) {
    scene *s = l->scene;
    count_contents(l);
    s->draws = keep(l, s->draw_count + 1, sizeof *s->draws);
    s->lights = keep(l, s->light_count + 1, sizeof *s->lights);
    for (part *p = s->parts; p; p = p->next) {
        measure_part(p);
        if (!s->builtin) recentre(l, p);
    }
    if (!measure_scene(s)) refuse(l, "none of its vertices has a finite position");
    make_resources(l, decode);
    if (!l->request.keep_sources) arena_release(&s->sources);
}
