#include "finish.h"

#include "model/base/parallel.h"
#include "model/base/system.h"
#include "model/read/shared/containers.h"
#include "model/read/shared/image/textures.h"
#include "model/scene/light_strength.h"
#include "model/scene/measure.h"

#include <stdlib.h>
#include <string.h>

/* A part this large is built by all the threads together; smaller ones get one each. */
enum { LARGE_PART_CORNERS = 300000 };

typedef struct workshop {
    loader *loader;
    texture_jobs textures;
    part **parts;
    size_t part_count;
    atomic_size_t done;
    atomic_int status;
} workshop;

static void count_contents(loader *l) {
    scene *s = l->scene;
    for (const node *n = s->nodes; n; n = n->next) {
        if (n->light && s->facts.light_count++ == MAX_LIGHTS)
            refuse(l, "it has more than the limit of %d lights", MAX_LIGHTS);
        if (n->part_count > MAX_DRAWS - s->facts.draw_count)
            refuse(l, "its instances expand to more than the limit of %d draws", MAX_DRAWS);
        s->facts.draw_count += n->part_count;
        for (const part *p = n->parts; p && p < n->parts + n->part_count; p++) {
            uint32_t corners = corner_total(&p->geometry);
            if (p->geometry.topology == ADJ_TRIANGLES)
                s->facts.triangles += corners / 3 - (uint64_t)p->added_triangles;
            if (p->geometry.topology == ADJ_LINES) s->facts.lines += corners / 2;
            if (p->geometry.topology >= ADJ_POINTS) s->facts.points += corners;
            if (p->geometry.topology == ADJ_SPLATS) s->facts.splats += corners;
            s->facts.vertices += p->geometry.vertex_count;
        }
    }
    if (s->facts.triangles + s->facts.lines + s->facts.points == 0)
        refuse(l, "it holds no triangles, lines or points");
    if (s->facts.triangles + s->facts.lines + s->facts.points > MAX_DRAWN_TRIANGLES)
        refuse(l, "its instances expand to more than the limit of %d triangles",
               MAX_DRAWN_TRIANGLES);
}

/* A small part far from its own origin would lose its shape to rounding when it is transformed. */
static void recentre(loader *l, part *p) {
    adj_mesh_desc *g = &p->geometry;
    vec3 centre;
    if (p->low[0] > p->high[0] || g->influences || p->has_true_edges) return;
    glm_vec3_center(p->low, p->high, centre);
    if (!(glm_vec3_norm(centre) > 64 * glm_vec3_distance(p->low, p->high)) ||
        g->vertex_count > corner_total(g))
        return;
    vec3 *moved = allocate_temporary(l, g->vertex_count, sizeof *moved);
    for (size_t i = 0; i < g->vertex_count; i++)
        glm_vec3_sub((float *)g->positions + 3 * i, centre, moved[i]);
    g->positions = (const float *)moved;
    for (int k = 0; k < 3; k++) p->centre[k] += centre[k];
    measure_part(p);
}

static void make_mesh(workshop *w, part *p, uint32_t threads) {
    p->geometry.threads = threads;
    adj_status status = adj_mesh_create(&p->geometry, &p->mesh);
    if (status == ADJ_OK && p->edge_geometry.vertex_count)
        status = adj_mesh_create(&p->edge_geometry, &p->edges);
    if (status != ADJ_OK) w->status = (int)status;
}

static bool is_large(const part *p) { return corner_total(&p->geometry) >= LARGE_PART_CORNERS; }

/* Reading the file is the first half of the progress, and this the second. */
static bool keeps_working(workshop *w, uint32_t worker) {
    if (worker == 0)
        w->loader->progress =
            0.5f + 0.5f * (float)w->done / (float)(w->textures.count + w->part_count);
    return w->status == ADJ_OK && is_wanted(w->loader, worker);
}

static void small_job(void *context, size_t index, uint32_t worker) {
    workshop *w = context;
    if (!keeps_working(w, worker)) return;
    part *p = index < w->textures.count ? NULL : w->parts[index - w->textures.count];
    if (p && is_large(p)) return;
    if (p) make_mesh(w, p, 1);
    adj_status status = p ? ADJ_OK : do_texture_job(&w->textures, index);
    if (status != ADJ_OK) w->status = (int)status;
    w->done++;
}

static void make_resources(loader *l) {
    workshop w = {.loader = l};
    size_t parts = 0;
    for (const part *p = l->scene->parts; p; p = p->next) parts++;
    plan_textures(l, &w.textures);
    w.parts = allocate_temporary(l, parts, sizeof(part *));

    for (part *p = l->scene->parts; p; p = p->next)
        if (!l->request.facts_only ||
            (l->request.measurable && p->geometry.topology == ADJ_TRIANGLES))
            w.parts[w.part_count++] = p;

    parallel_for(l->request.threads, w.textures.count + w.part_count, small_job, &w);
    end_texture_jobs(&w.textures);
    for (size_t i = 0; i < w.part_count && keeps_working(&w, 0); i++) {
        if (!is_large(w.parts[i])) continue;
        make_mesh(&w, w.parts[i], l->request.threads);
        w.done++;
    }
    stop_if_cancelled(l);
    require(l, (adj_status)w.status);
    for (const image *i = l->scene->images; i; i = i->next)
        if (i->problem) warn(l, "texture %s is left out: %s", i->name, i->problem);
}

static void list_facts(loader *l) {
    scene *s = l->scene;
    adj_animation_facts *animations =
        allocate_in_scene(l, s->facts.animation_count, sizeof *animations);
    adj_camera_facts *cameras = allocate_in_scene(l, s->facts.camera_count, sizeof *cameras);
    for (uint32_t i = 0; i < s->facts.animation_count; i++) {
        const animation *a = &s->animations[i];
        animations[i] = (adj_animation_facts){a->name, a->duration_s, a->track_count,
                                              .still_time_s = a->still_time_s};
    }
    for (uint32_t i = 0; i < s->facts.camera_count; i++)
        cameras[i] = (adj_camera_facts){s->viewpoints[i].name,
                                        .orthographic = s->viewpoints[i].lens.half_height > 0};
    s->facts.z_up = s->facts.up_axis == ADJ_AXIS_Z;
    s->facts.y_down = s->facts.up_axis == ADJ_AXIS_MINUS_Y;
    s->facts.animations = animations;
    s->facts.cameras = cameras;
    const char **files = allocate_in_scene(l, s->facts.file_count, sizeof *files);
    s->facts.files = files;
    files += s->facts.file_count;
    for (const source_file *file = s->files; file; file = file->next) *--files = file->path;
}

/* All but their boxes. */
static void list_nodes(loader *l) {
    scene *s = l->scene;
    s->facts.nodes = s->node_facts = allocate_in_scene(l, s->node_count, sizeof *s->node_facts);
    s->facts.node_count = s->node_count;
    const skin *marked = NULL;
    for (const node *n = s->nodes; n; n = n->next) {
        adj_node_facts *facts = &s->node_facts[n->index];
        facts->name = n->name ? n->name : "";
        facts->parent = n->parent ? n->parent->index : ADJ_NONE;
        facts->draw_count = n->part_count;
        for (uint32_t i = 0; i < n->part_count; i++)
            if (n->parts[i].geometry.topology == ADJ_TRIANGLES)
                facts->triangles +=
                    corner_total(&n->parts[i].geometry) / 3 - (uint64_t)n->parts[i].added_triangles;
        if (n->skin && n->skin != marked)
            for (uint32_t i = 0; i < n->skin->joint_count; i++)
                s->node_facts[n->skin->joints[i]->index].is_joint = true;
        if (n->skin) marked = n->skin;
    }
}

/* Materials that have one name count as one, for some readers make a copy for each mesh. */
static void list_material_names(loader *l) {
    scene *s = l->scene;
    name_table known = {0};
    s->material_names = allocate_in_scene(l, s->facts.draw_count, sizeof *s->material_names);
    for (const node *n = s->nodes; n; n = n->next) {
        for (uint32_t i = 0; i < n->part_count; i++) {
            owned_material *m = (owned_material *)n->parts[i].material;
            if (m->name_place) continue;
            char made_up[32];
            snprintf(made_up, sizeof made_up, "unnamed-%u", s->material_name_count);
            if (!m->name) m->name = keep_name(l, made_up);
            void **first = named(l, &known, m->name);
            if (!*first) {
                *first = m;
                s->material_names[s->material_name_count] = m->name;
                m->name_place = ++s->material_name_count;
            }
            m->name_place = ((owned_material *)*first)->name_place;
        }
    }
}

void finish_scene(loader *l) {
    scene *s = l->scene;
    count_contents(l);
    list_nodes(l);
    list_material_names(l);
    for (part *p = s->parts; p; p = p->next) {
        measure_part(p);
        recentre(l, p);
    }
    pose scratch = {0};
    spend(l, s->facts.draw_count, sizeof(adj_draw));
    if (!fit_pose(&scratch, s)) require(l, ADJ_ERROR_MEMORY);
    bool finite = measure_scene(s, &scratch);
    if (finite) s->facts.light_stops = find_light_stops(s, &scratch);
    free(scratch.memory);
    if (!finite) refuse(l, "none of its vertices has a finite position");
    make_resources(l);
    list_facts(l);
    s->drawable = !l->request.facts_only;
    s->measurable = s->drawable || l->request.measurable;
    s->stamp = adj_clock_ns();
}
