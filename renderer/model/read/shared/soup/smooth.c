/* A position gets a normal for each smoothing group that meets there: the mean of its faces',
 * weighted by their angles (Thürmer and Wüthrich, 1998), so that the cutting does not matter. */
#include "model/read/shared/containers.h"
#include "repairs.h"

#include <string.h>

enum { LONGEST_SEARCH = 16 };

typedef struct shared_normal {
    vec3 sum;
    uint32_t group, earlier; /* one more than the index of the one before, at this position */
} shared_normal;

static float angle_at(const soup *s, size_t triangle, size_t corner, vec3 normal) {
    vec3 sides[2];
    for (size_t k = 0; k < 2; k++) {
        glm_vec3_sub(corner_position(s, 3 * triangle + (corner + 1 + k) % 3),
                     corner_position(s, 3 * triangle + corner), sides[k]);
        float largest = fmaxf(fmaxf(fabsf(sides[k][0]), fabsf(sides[k][1])), fabsf(sides[k][2]));
        glm_vec3_scale(sides[k], 1 / largest, sides[k]);
    }
    glm_vec3_cross(sides[0], sides[1], normal);
    float sine = glm_vec3_norm(normal);
    glm_vec3_scale(normal, 1 / sine, normal);
    return sine > 0 ? (float)adj_angle_of(glm_vec3_dot(sides[0], sides[1]), sine) : 0;
}

/* Twins share positions and groups, but must not cancel. */
static uint32_t share_normal(loader *l, list *all, uint32_t *latest, uint32_t group, vec3 normal,
                             bool twin) {
    shared_normal *items = all->items;
    for (uint32_t i = *latest, tries = 0; items && i && tries < LONGEST_SEARCH;
         i = items[i - 1].earlier, tries++)
        if (items[i - 1].group == group && !(twin && glm_vec3_dot(items[i - 1].sum, normal) < 0))
            return i - 1;
    *(shared_normal *)append(l, all, sizeof *items) =
        (shared_normal){.group = group, .earlier = *latest};
    *latest = (uint32_t)all->count;
    return *latest - 1;
}

void add_smooth_normals(loader *l, soup *s) {
    size_t given = s->value_counts[NORMAL];
    if (!s->corners[NORMAL])
        s->corners[NORMAL] =
            memset(allocate_temporary(l, s->triangle_count, 12), 0xff, 12 * s->triangle_count);
    uint32_t *latest = allocate_temporary(l, s->value_counts[POSITION], sizeof *latest);
    list all = {0};
    for (size_t c = 0; c < 3 * s->triangle_count; c++) {
        if (!s->smoothing_groups[c / 3] || s->corners[NORMAL][c] != ADJ_NONE) continue;
        vec3 normal;
        float angle = angle_at(s, c / 3, c % 3, normal);
        uint32_t i = share_normal(l, &all, &latest[s->corners[POSITION][c]],
                                  s->smoothing_groups[c / 3], normal, s->marks[c / 3] & HAS_TWIN);
        if (angle > 0) glm_vec3_muladds(normal, angle, ((shared_normal *)all.items)[i].sum);
        s->corners[NORMAL][c] = (uint32_t)given + i;
    }
    if (!all.count) return;
    vec3 *normals = copy_of(allocate_temporary(l, given + all.count, sizeof(vec3)),
                            s->values[NORMAL], given * sizeof(vec3));
    for (size_t i = 0; i < all.count; i++)
        glm_vec3_normalize_to(((shared_normal *)all.items)[i].sum, normals[given + i]);
    s->values[NORMAL] = normals;
    s->value_counts[NORMAL] += all.count;
}
