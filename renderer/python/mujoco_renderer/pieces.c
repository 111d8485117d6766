#include "pieces.h"

#include "mapping.h"
#include "model/base/maths.h"

#include <string.h>

/* An infinite plane has this many cells along each side. */
enum { PLANE_CELLS = 200 };

piece *add_piece(simulation_view *v, const geom *g, const held_mesh *mesh, placing how) {
    if (!mesh) return NULL;
    piece *p = &v->pieces[v->draw_count];
    adj_draw *d = &v->draws[v->draw_count++];
    *d = (adj_draw){mesh->mesh, &p->material, .transform[15] = 1, .casts_no_shadow = true};
    for (size_t k = 0; k < 3; k++) {
        for (size_t i = 0; i < 3; i++) d->transform[4 * i + k] = g->axes[k][i] * how.scale[i];
        d->transform[12 + k] = g->position[k] + dot(g->axes[k], how.offset);
    }
    /* The rest of a material stays zero. */
    adj_material *m = &p->material;
    memset(m, 0, offsetof(adj_material, metallic_roughness_map));
    memset(m->emissive, 0, sizeof m->emissive);
    m->double_sided = !(v->flags & WITH_CULLING);
    p->surface = (surface){&v->lighting, g, .alpha = 1};
    return p;
}

static bool is_seen_from_behind(const simulation_view *v, const geom *g) {
    return g->type == GEOM_PLANE && height_over(g, v->eye.position) < 0;
}

static bool is_translucent(const simulation_view *v, const geom *g) {
    return g->colour[3] < 0.995f || is_seen_from_behind(v, g);
}

bool is_reflective(const simulation_view *v, const geom *g) {
    return g->reflectance > 0 && (g->type == GEOM_PLANE || g->type == GEOM_BOX) &&
           !is_translucent(v, g);
}

/* The PBR look has no cube maps, and takes the mean of one. */
static void make_physical(piece *p, bool is_lit) {
    const surface *s = &p->surface;
    const geom *g = s->geom;
    const uint8_t *means =
        s->cube ? s->cube->texels + s->cube->level_starts[s->cube->last_level] : NULL;
    adj_material *m = &p->material;
    for (int c = 0; c < 3; c++) {
        float mean = 0;
        if (means)
            for (int face = 0; face < CUBE_FACES; face++)
                mean += (float)means[4 * face + c] / (255 * CUBE_FACES);
        m->base_colour[c] = srgb_to_linear(g->colour[c] * (means ? mean : 1));
        m->emissive[c] = g->emission * m->base_colour[c];
    }
    m->base_colour[3] = fmaxf(s->alpha, 1e-9f);
    m->roughness = g->specular > 0 ? sqrtf(sqrtf(2 / (128 * g->shininess + 2))) : 1;
    m->unlit = !is_lit;
}

static void cast_shadow(simulation_view *v, const held_mesh *mesh, placing how) {
    adj_draw *d = &v->draws[v->draw_count - 1];
    const surface *s = &v->pieces[v->draw_count - 1].surface;
    for (size_t k = 0; k < 3; k++) {
        float middle = d->transform[12 + k], reach = 0;
        for (size_t i = 0; i < 3; i++) {
            middle += d->transform[4 * i + k] * (mesh->low[i] + mesh->high[i]) / 2;
            reach += fabsf(d->transform[4 * i + k]) * (mesh->high[i] - mesh->low[i]) / 2;
        }
        if (middle - reach < v->low[k]) v->low[k] = middle - reach;
        if (middle + reach > v->high[k]) v->high[k] = middle + reach;
    }
    /* In MuJoCo a translucent geom casts a full shadow. */
    if (s->is_blended && v->settings.is_pbr == 0) {
        add_piece(v, s->geom, mesh, how);
        d = &v->draws[v->draw_count - 1];
        d->only_casts_shadow = true;
    }
    d->casts_no_shadow = false;
}

/* A floor has nothing beyond it, and would only coarsen the shadow maps. So would an endless plane.
 */
static bool shades_anything(const simulation_view *v, const geom *plane) {
    if (plane->size[0] <= 0 || plane->size[1] <= 0) return false;
    const float margin = 0.01f * fminf(plane->size[0], plane->size[1]);
    for (const placed_lamp *l = v->lighting.lamps; l < v->lighting.lamps + v->lighting.lamp_count;
         l++) {
        if (l->lamp.casts_shadow <= 0) continue;
        float beyond = height_over(plane, l->lamp.position) > 0 ? -1 : 1;
        for (const geom *g = v->geoms; g < v->geoms + v->geom_count; g++)
            if (beyond * height_over(plane, g->position) > margin) return true;
    }
    return false;
}

static piece *add_shape(simulation_view *v, const geom *g, mesh_kind kind, int32_t index,
                        placing how) {
    const held_mesh *mesh = index < 0 ? NULL : mesh_at(&v->assets, kind, index);
    bool is_flat = how.scale[0] == 0 || how.scale[1] == 0 || how.scale[2] == 0;
    piece *p = is_flat ? NULL : add_piece(v, g, mesh, how);
    if (!p || !mesh) return NULL;
    bool is_line = kind == MESH_LINE || kind == MESH_LINE_BOX;
    v->draws[v->draw_count - 1].width_pixels =
        v->settings.line_width * (kind == MESH_LINE ? g->size[0] : 1.5f);
    p->material.double_sided |= g->type == GEOM_PLANE || kind == MESH_TRIANGLE;
    if (!is_for_colour(v)) return p;
    surface *s = &p->surface;
    s->is_lit = !is_line;
    s->is_mirror = g == v->mirror;
    s->is_blended = is_translucent(v, g);
    if (s->is_blended) s->alpha = g->colour[3] * (is_seen_from_behind(v, g) ? 0.3f : 1);
    p->material.alpha_mode = s->is_blended ? ADJ_ALPHA_BLEND : ADJ_ALPHA_OPAQUE;
    apply_texture(v, how, p);
    if (v->settings.is_pbr != 0) {
        make_physical(p, !is_line);
    } else {
        p->material.shader = shade_surface;
        p->material.shader_user = s;
        if (is_line)
            memcpy(p->material.base_colour, (float[]){g->colour[0], g->colour[1], g->colour[2], 1},
                   sizeof g->colour);
    }
    if (v->flags & WITH_SHADOWS && !is_line && g->casts_shadow != 0 &&
        g->category != CATEGORY_DECOR && (g->type != GEOM_PLANE || shades_anything(v, g)))
        cast_shadow(v, mesh, how);
    return p;
}

/* Cells matter if they are wide beside their distance from the eye, which moves a highlight, or
 * from a spot light. */
static void give_cells(const simulation_view *v, piece *p, cells c) {
    const geom *g = p->surface.geom;
    float widest = fmaxf(fmaxf(c.step[0], c.step[1]), g->type == GEOM_BOX ? c.step[2] : 0),
          nearest = INFINITY;
    for (size_t i = 0; i < v->lighting.lamp_count; i++) {
        const lamp *l = &v->lighting.lamps[i].lamp;
        if (l->is_directional && !(g->specular * dot(l->specular, (float[]){1, 1, 1}) > 0.03f))
            continue;
        const float *from = l->is_directional ? v->eye.position : l->position;
        nearest =
            fminf(g->type == GEOM_PLANE ? fabsf(height_over(g, from))
                                        : glm_vec3_distance((float *)from, (float *)g->position),
                  nearest);
    }
    memcpy(c.centre, g->position, sizeof c.centre);
    p->surface.cells = c;
    p->surface.has_cells = widest > 0.12f * nearest;
}

static void add_box(simulation_view *v, const geom *g) {
    const float *size = g->size, share = 2 / v->settings.box_cells;
    piece *p = add_shape(v, g, MESH_BOX, 0, (placing){{size[0], size[1], size[2]}, {0}});
    if (p && is_for_colour(v))
        give_cells(v, p,
                   (cells){.first = {-size[0], -size[1], -size[2]},
                           {share * size[0], share * size[1], share * size[2]},
                           {size[0], size[1], size[2]}});
}

static void add_plane(simulation_view *v, const geom *g) {
    cells c = {.step = {1, 1, 1}};
    placing how = {{1, 1, 1}, {0}};
    for (int k = 0; k < 2; k++) {
        float wide = 2.1f * v->settings.far_plane,
              shift = g->repeats[k] > 0 ? 2 / g->repeats[k] : wide / (PLANE_CELLS - 2);
        how.scale[k] = c.half_size[k] =
            g->size[k] > 0 || g->data < 0 ? g->size[k] : wide / 2 + shift;
        if (g->data < 0) c.first[k] = -g->size[k];
        c.step[k] = g->data < 0      ? 2 * g->size[k] / v->settings.box_cells
                    : g->size[k] > 0 ? 2 * fmaxf(g->size[2], g->size[k] / (PLANE_CELLS - 2))
                                     : 2 * c.half_size[k] / PLANE_CELLS;
    }
    bool ends_at_sky = has_sky(v) && g->data >= 0 && g->size[0] <= 0 && g->size[1] <= 0;
    if (ends_at_sky) {
        for (int k = 0; k < 2; k++) {
            float axis[3];
            axis_of(g, k, axis);
            how.scale[k] = sky_distance(v);
            how.offset[k] = dot_of_offset(v->eye.position, g->position, axis);
        }
    }
    piece *p = add_shape(v, g, ends_at_sky ? MESH_DISC : MESH_SQUARE, 0, how);
    if (p && is_for_colour(v)) give_cells(v, p, c);
}

/* A round shape has a half or a third as many sides, where its outline then moves by under a fifth
 * of a pixel. */
static int32_t choose_detail(const simulation_view *v, const geom *g) {
    bool is_ball = g->type == GEOM_SPHERE || g->type == GEOM_ELLIPSOID;
    float radius = fmaxf(fmaxf(g->size[0], g->size[1]), is_ball ? g->size[2] : 0),
          pixels = radius * pixels_a_unit_at(v, g->position, radius + g->size[2]);
    return !is_for_colour(v) || pixels > 8 ? 0 : pixels > 3 ? 1 : 2;
}

static void add_round_shape(simulation_view *v, const geom *g) {
    const float x = g->size[0], y = g->size[1], z = g->size[2], radius = (x + y) / 2;
    float head = g->type == GEOM_PLAIN_ARROW ? 1 : 1.75f;
    int32_t detail = choose_detail(v, g);
    if (g->type == GEOM_CAPSULE) {
        add_shape(v, g, MESH_TUBE, detail, (placing){{x, y, z}, {0}});
        add_shape(v, g, MESH_UPPER_DOME, detail, (placing){{x, y, radius}, {0, 0, z - radius}});
        add_shape(v, g, MESH_LOWER_DOME, detail, (placing){{x, y, radius}, {0, 0, radius - z}});
    } else if (g->type == GEOM_ARROW || g->type == GEOM_PLAIN_ARROW) {
        add_shape(v, g, MESH_CYLINDER, detail, (placing){{x, y, z / 6}, {0, 0, z / 6}});
        add_shape(v, g, MESH_CONE, detail, (placing){{head * x, head * y, z / 6}, {0, 0, z / 3}});
    } else if (g->type == GEOM_DOUBLE_ARROW) {
        add_shape(v, g, MESH_TUBE, detail, (placing){{x, y, z / 3}, {0}});
        add_shape(v, g, MESH_CONE, detail, (placing){{head * x, head * y, z / 6}, {0, 0, z / 3}});
        add_shape(v, g, MESH_CONE, detail,
                  (placing){{head * x, -head * y, -z / 6}, {0, 0, -z / 3}});
    } else {
        add_shape(v, g, g->type == GEOM_CYLINDER ? MESH_CYLINDER : MESH_SPHERE, detail,
                  (placing){{x, y, z}, {0}});
    }
}

void add_geom(simulation_view *v, geom *g) {
    static const placing as_it_is = {{1, 1, 1}, {0}};
    const float *size = g->size;
    if (!is_for_colour(v) && g->segment < 0) return;
    take_material_texture(v, g);
    if (g->type == GEOM_FLEX || g->type == GEOM_SKIN) { /* their vertices are in the world */
        memset(g->position, 0, sizeof g->position);
        memcpy(g->axes, (float[9]){1, [4] = 1, [8] = 1}, sizeof g->axes);
    }
    switch (g->type) {
    case GEOM_PLANE: add_plane(v, g); break;
    case GEOM_BOX: add_box(v, g); break;
    case GEOM_SPHERE:
    case GEOM_CAPSULE:
    case GEOM_ELLIPSOID:
    case GEOM_CYLINDER:
    case GEOM_ARROW:
    case GEOM_PLAIN_ARROW:
    case GEOM_DOUBLE_ARROW: add_round_shape(v, g); break;
    case GEOM_MESH:
    case GEOM_SDF: add_shape(v, g, MESH_OF_MODEL, g->data, as_it_is); break;
    case GEOM_HEIGHT_FIELD: add_shape(v, g, MESH_HEIGHT_FIELD, g->data, as_it_is); break;
    case GEOM_SKIN: add_shape(v, g, MESH_SKIN, g->object, as_it_is); break;
    case GEOM_FLEX: add_shape(v, g, MESH_FLEX, g->object, as_it_is); break;
    case GEOM_LINE: add_shape(v, g, MESH_LINE, 0, (placing){{1, 1, size[2]}, {0}}); break;
    case GEOM_LINE_BOX:
        add_shape(v, g, MESH_LINE_BOX, 0, (placing){{size[0], size[1], size[2]}, {0}});
        break;
    case GEOM_TRIANGLE:
        add_shape(v, g, MESH_TRIANGLE, 0, (placing){{size[0], size[1], 1}, {0}});
        break;
    default: break;
    }
}
