#include "grid.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 200, PIECES = 16, STEPS_A_MAJOR_LINE = 5 };

static const adj_material grid_material = {.alpha_mode = ADJ_ALPHA_BLEND, .unlit = true};

/* Linear, with alpha. */
static const vec4 minor_colour = {0.6f, 0.62f, 0.66f, 0.22f},
                  major_colour = {0.7f, 0.72f, 0.76f, 0.45f};
static const vec4 axis_colours[3] = {
    {0.9f, 0.06f, 0.05f, 1}, {0.1f, 0.6f, 0.06f, 1}, {0.05f, 0.2f, 1, 1}};

typedef struct grid_vertices {
    array positions, colours;
} grid_vertices;

static double reach_of(const subject *s) {
    return 0.9 * fmax(fmaxf(s->high[0] - s->low[0], s->high[2] - s->low[2]),
                      0.7 * (s->high[1] - s->low[1])) +
           1e-30;
}

double choose_grid_step(const subject *s) {
    double wanted = reach_of(s) / 8, power = 1;
    for (int i = 0; i < 40 && (power > wanted || 10 * power <= wanted); i++)
        power = power > wanted ? power / 10 : power * 10;
    return power * (wanted >= 5 * power ? 5 : wanted >= 2 * power ? 2 : 1);
}

/* A chord of the grid's disc along one axis, in pieces so that it can fade towards the rim.
 * Positions are from the centre. */
static void add_line(const grid_layout *l, int axis, const double through[3], const vec4 colour,
                     grid_vertices *out) {
    double off = dot_doubles(through, through) / (l->radius * l->radius);
    vec3 *positions =
        off < 1 ? extend_array(&out->positions, 2 * (size_t)PIECES, sizeof *positions) : NULL;
    float *colours =
        positions ? extend_array(&out->colours, 2 * (size_t)PIECES, sizeof(float[4])) : NULL;
    if (!colours) return;
    for (int i = 0; i < 2 * PIECES; i++) {
        int piece = (i + 1) / 2;
        double along =
            sqrt(1 - off) * (axis == 1 ? (double)piece / PIECES : 2.0 * piece / PIECES - 1);
        for (int k = 0; k < 3; k++)
            positions[i][k] = (float)(k == axis ? along * l->radius : through[k]);
        const float faded[4] = {colour[0], colour[1], colour[2],
                                colour[3] * glm_smoothstep(1, 0.3f, (float)(off + along * along))};
        memcpy(colours + 4 * (size_t)i, faded, sizeof faded);
    }
}

static void add_lines_along(const grid_layout *l, int axis, grid_vertices *out) {
    int other = 2 - axis;
    double middle = round((l->centre[other] - l->zero[other]) / l->step);
    for (int i = -MOST_LINES; i <= MOST_LINES; i++) {
        double steps = middle + i, through[3] = {0};
        through[other] = l->zero[other] + steps * l->step - l->centre[other];
        add_line(l, axis, through,
                 steps == 0                             ? axis_colours[l->axes[axis]]
                 : fmod(steps, STEPS_A_MAJOR_LINE) == 0 ? major_colour
                                                        : minor_colour,
                 out);
    }
}

static adj_status make_grid(const grid_layout *l, adj_mesh **out) {
    grid_vertices v = {{0}, {0}};
    add_lines_along(l, 0, &v);
    add_lines_along(l, 2, &v);
    add_line(l, 1, (double[]){l->zero[0] - l->centre[0], 0, l->zero[2] - l->centre[2]},
             axis_colours[l->axes[1]], &v);
    adj_status status =
        v.positions.out_of_memory || v.colours.out_of_memory ? ADJ_ERROR_MEMORY : ADJ_OK;
    if (status == ADJ_OK && v.positions.count)
        status = adj_mesh_create(&(adj_mesh_desc){v.positions.items, .colours = v.colours.items,
                                                  .vertex_count = (uint32_t)v.positions.count,
                                                  .topology = ADJ_LINES},
                                 out);
    free(v.positions.items);
    free(v.colours.items);
    return status;
}

adj_status add_grid(grid *g, const subject *s, double step, float width_pixels, array *draws) {
    grid_layout l = {step, reach_of(s),
                     .centre = {(s->low[0] + s->high[0]) / 2, s->low[1] - reach_of(s) / 5000,
                                (s->low[2] + s->high[2]) / 2}};
    place_point(&s->world, (double[3]){0}, l.zero);
    for (int i = 0; i < 9; i++)
        if (s->world.linear[i / 3][i % 3] != 0) l.axes[i % 3] = (size_t)i / 3;
    if (!g->mesh || memcmp((const char *)&l, (const char *)&g->layout, sizeof l) != 0) {
        adj_mesh_destroy(g->mesh);
        *g = (grid){NULL, l};
        adj_status status = make_grid(&l, &g->mesh);
        if (status != ADJ_OK) return status;
    }
    adj_draw *draw = g->mesh ? extend_array(draws, 1, sizeof *draw) : NULL;
    if (draw)
        *draw = (adj_draw){g->mesh,
                           &grid_material,
                           {1, [5] = 1, [10] = 1, [12] = (float)l.centre[0], (float)l.centre[1],
                            (float)l.centre[2], 1},
                           .width_pixels = width_pixels,
                           .casts_no_shadow = true,
                           .unclipped = true};
    return ADJ_OK;
}
