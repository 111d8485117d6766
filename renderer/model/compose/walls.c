/* A wall's direction counts only up to a quarter turn. So it is taken as a complex number and
 * raised to the fourth power, where the walls of a room all agree and those of round things cancel.
 */
#include "walls.h"

enum { MOST_CLUSTERS = 4096 }; /* that are looked at */

/* Of the area of all upright triangles: how much must agree. */
#define LEAST_AGREEMENT 0.4

/* As cosines of four times the angle. The mean is found again from the walls within 6 degrees of
 * it, and a turn of under half a degree is not worth its cost. */
#define NEAR_MEAN 0.91
#define NEARLY_SQUARE 0.9994

typedef struct wall_search {
    double about[2]; /* walls count only if they are near this; zero if all do */
    double sum[2], area;
    adj_probes_desc *box; /* if it is given, it takes in the corners, and no walls are counted */
} wall_search;

void turn_to_box(const adj_probes_desc *box, const vec3 point, vec3 out) {
    float cosine = box->heading[0] != 0 ? box->heading[0] : 1, sine = box->heading[1];
    glm_vec3_copy(
        (vec3){point[0] * cosine + point[2] * sine, point[1], point[2] * cosine - point[0] * sine},
        out);
}

static void add_triangle(vec3 a, vec3 b, vec3 c, wall_search *s) {
    double first[3], second[3];
    for (int k = 0; k < 3; k++) {
        first[k] = (double)b[k] - a[k];
        second[k] = (double)c[k] - a[k];
    }
    double x = first[1] * second[2] - first[2] * second[1],
           y = first[2] * second[0] - first[0] * second[2],
           z = first[0] * second[1] - first[1] * second[0], area = sqrt(x * x + z * z);
    if (!(area > 10 * fabs(y) && area < INFINITY)) return;
    double twice[2] = {(x * x - z * z) / (area * area), 2 * x * z / (area * area)};
    double fourfold[2] = {twice[0] * twice[0] - twice[1] * twice[1], 2 * twice[0] * twice[1]};
    s->area += area;
    if ((s->about[0] != 0 || s->about[1] != 0) &&
        fourfold[0] * s->about[0] + fourfold[1] * s->about[1] < NEAR_MEAN)
        return;
    for (int k = 0; k < 2; k++) s->sum[k] += area * fourfold[k];
}

static void add_cluster(const adj_draw *d, uint32_t index, wall_search *s) {
    adj_cluster cluster;
    vec3 corners[ADJ_CLUSTER_VERTICES];
    if (adj_mesh_read_cluster(d->mesh, index, &cluster) != ADJ_OK) return;
    for (uint32_t i = 0; i < cluster.vertex_count; i++) {
        const float *at = cluster.vertices[i].position, *m = d->transform;
        for (int k = 0; k < 3; k++)
            corners[i][k] = m[k] * at[0] + m[4 + k] * at[1] + m[8 + k] * at[2] + m[12 + k];
        if (!s->box) continue;
        turn_to_box(s->box, corners[i], corners[i]);
        glm_vec3_minv(corners[i], s->box->low, s->box->low);
        glm_vec3_maxv(corners[i], s->box->high, s->box->high);
    }
    if (s->box) return;
    for (uint32_t i = 0; i < cluster.triangle_count; i++)
        add_triangle(corners[cluster.corners[i][0]], corners[cluster.corners[i][1]],
                     corners[cluster.corners[i][2]], s);
}

static void search_draws(const adj_frame *still, wall_search *s) {
    const adj_draw *end = still->draws + still->draw_count;
    uint64_t total = 0, next = 0;
    for (const adj_draw *d = still->draws; d < end; d++)
        total += adj_mesh_describe(d->mesh).cluster_count;
    for (const adj_draw *d = still->draws; d < end; d++) {
        uint32_t count = adj_mesh_describe(d->mesh).cluster_count;
        for (; next < count; next += total / MOST_CLUSTERS + 1) add_cluster(d, (uint32_t)next, s);
        next -= count;
    }
}

/* False if the walls do not agree. */
static bool find_mean(const adj_frame *still, double about[2]) {
    wall_search s = {.about = {about[0], about[1]}};
    search_draws(still, &s);
    double length = sqrt(s.sum[0] * s.sum[0] + s.sum[1] * s.sum[1]);
    if (!(length > LEAST_AGREEMENT * s.area)) return false;
    for (int k = 0; k < 2; k++) about[k] = s.sum[k] / length;
    return true;
}

static void halve_angle(double v[2]) {
    double cosine = fmax(fmin(v[0], 1), -1);
    v[1] = copysign(sqrt((1 - cosine) / 2), v[1]);
    v[0] = sqrt((1 + cosine) / 2);
}

/* The turned box keeps within the sphere around the first, which leaves out any strays. */
void square_to_walls(const adj_frame *still, adj_probes_desc *box) {
    double mean[2] = {0, 0};
    for (int search = 0; search < 2; search++)
        if (!find_mean(still, mean)) return;
    if (mean[0] > NEARLY_SQUARE) return;
    halve_angle(mean);
    halve_angle(mean);
    adj_probes_desc turned = {.heading = {(float)mean[0], (float)mean[1]}};
    glm_vec3_fill(turned.low, INFINITY);
    glm_vec3_fill(turned.high, -INFINITY);
    search_draws(still, &(wall_search){.box = &turned});
    vec3 centre;
    float radius = glm_vec3_distance(box->low, box->high) / 2;
    glm_vec3_center(box->low, box->high, centre);
    turn_to_box(&turned, centre, centre);
    for (int k = 0; k < 3; k++) {
        turned.low[k] = k == 1 ? box->low[1] : fmaxf(turned.low[k], centre[k] - radius);
        turned.high[k] = k == 1 ? box->high[1] : fminf(turned.high[k], centre[k] + radius);
        if (!(turned.low[k] <= turned.high[k])) return;
    }
    *box = turned;
}
