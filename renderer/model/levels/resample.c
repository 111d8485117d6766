#include "resample.h"

/* Of the widest angle between two triangles that share a normal: about 100 and 40 degrees. */
#define SMOOTH_COSINE (-0.2f)
#define CREASE_COSINE 0.77f

/* Creases cost vertices, so they must bring the error down to this share. */
#define CREASES_MUST_GAIN 0.7f

static uint32_t find_root(uint32_t *parents, uint32_t i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
}

/* A chart is a set of wedges that triangles join, with no seam between them. */
static void find_charts(const region *r, uint32_t *charts) {
    for (uint32_t i = 0; i < r->wedge_count; i++) charts[i] = i;
    for (uint32_t t = 0; t < r->triangle_count; t++)
        for (int k = 1; k < 3; k++) {
            uint32_t root = find_root(charts, r->corners[t][0]);
            charts[find_root(charts, r->corners[t][k])] = root;
        }
    for (uint32_t i = 0; i < r->wedge_count; i++) charts[i] = find_root(charts, i);
}

/* It takes the chart of the fine triangle that it stands for. If it reaches beyond that chart, it
 * takes that triangle's own piece of the texture, which has the right colours if not the right
 * scale. */
static void dress_across_seams(const region *r, const uint32_t *charts, const uint32_t wedges[3],
                               const uint32_t fine[3], wedge *out) {
    bool is_in_chart = true;
    for (int k = 0; k < 3; k++) {
        uint32_t w = wedges[k];
        while (w != ADJ_NONE && charts[w] != charts[fine[0]]) w = r->next_wedge[w];
        is_in_chart &= w != ADJ_NONE;
        if (is_in_chart) out[k] = r->wedges[w];
    }
    if (is_in_chart) return;
    for (int k = 0; k < 3; k++) {
        out[k] = r->wedges[fine[k]];
        glm_vec3_copy((float *)corner_point(r, wedges, k), out[k].vertex.position);
    }
}

static bool has_normal(const wedge *w) { return glm_vec3_norm2((float *)w->vertex.normal) > 0; }

/* Returns whether every corner has a normal that is right for it. */
static bool dress_as_kept(const region *r, const simplified *s, const correspondence *c,
                          dressed_triangle *out) {
    uint32_t charts[REGION_WEDGES];
    if (s->crosses_seams) {
        find_charts(r, charts);
        for (uint32_t t = 0; t < s->triangle_count; t++)
            dress_across_seams(r, charts, s->corners[t], r->corners[c->faces[t].stands_for],
                               out[t]);
        return false;
    }
    bool has_normals = true;
    for (uint32_t t = 0; t < s->triangle_count; t++) {
        for (int k = 0; k < 3; k++) {
            out[t][k] = r->wedges[s->corners[t][k]];
            has_normals &= has_normal(&out[t][k]);
        }
    }
    return has_normals;
}

static void add_sample(const region *r, uint32_t fine, const vec3 weights, float area,
                       corner_sum sums[3]) {
    float colour[4] = {0};
    if (r->has_colours) mean_colour(r, fine, colour);
    for (int corner = 0; corner < 3; corner++) {
        float weight = weights[corner] * area;
        glm_vec3_muladds((float *)r->normals[fine], weight, sums[corner].normal);
        for (int k = 0; k < 4; k++) sums[corner].colour[k] += weight * colour[k];
        sums[corner].weight += weight;
    }
}

static void sum_samples(const region *r, const simplified *s, const correspondence *c,
                        resampling *out) {
    memset(out->sums, 0, (size_t)3 * s->triangle_count * sizeof *out->sums);
    for (const sample *at = c->samples; at < c->samples + c->sample_count; at++)
        add_sample(r, at->fine, at->weights, r->areas[at->fine],
                   out->sums + (size_t)3 * at->triangle);
    for (uint32_t t = 0; t < s->triangle_count; t++) {
        corner_sum *sums = out->sums + (size_t)3 * t;
        bool has_none = sums[0].weight + sums[1].weight + sums[2].weight == 0;
        if (has_none)
            add_sample(r, c->faces[t].stands_for, GLM_VEC3_ONE, 1e-10f + c->faces[t].area / 32,
                       sums);
        glm_vec3_add(sums[0].normal, sums[1].normal, out->mean_normals[t]);
        glm_vec3_add(sums[2].normal, out->mean_normals[t], out->mean_normals[t]);
        make_unit_length(out->mean_normals[t]);
    }
}

typedef struct averaging {
    const region *region;
    const simplified *simplified;
    const resampling *totals;
    float least_cosine;
} averaging;

/* A wedge on the border keeps what it has, so that it stays the same as its twin in the next group.
 */
static void average_corner(const averaging *a, const uint32_t *fan, uint32_t count, uint32_t corner,
                           wedge *out) {
    const uint32_t *wedges = *a->simplified->corners;
    const wedge *kept = *a->totals->as_kept;
    const float *own_normal = a->totals->mean_normals[corner / 3];
    bool crosses_seams = a->simplified->crosses_seams,
         follows_wedges = !crosses_seams && has_normal(&kept[corner]);
    bool is_on_border = !crosses_seams && a->region->openness[a->region->point_of[wedges[corner]]];
    corner_sum total = {.weight = 0};
    for (const uint32_t *other = fan; other < fan + count; other++) {
        const corner_sum *sum = &a->totals->sums[*other];
        bool is_same_wedge =
            wedges[*other] == wedges[corner] && kept[*other].member == kept[corner].member;
        bool shares_normal =
            follows_wedges
                ? is_same_wedge
                : glm_vec3_dot((float *)own_normal, (float *)a->totals->mean_normals[*other / 3]) >
                      a->least_cosine;
        if (shares_normal) glm_vec3_add(total.normal, (float *)sum->normal, total.normal);
        if (!is_same_wedge) continue;
        for (int k = 0; k < 4; k++) total.colour[k] += sum->colour[k];
        total.weight += sum->weight;
    }
    *out = kept[corner];
    if (!(is_on_border && follows_wedges))
        glm_vec3_copy(make_unit_length(total.normal) > 0 ? total.normal : (float *)own_normal,
                      out->vertex.normal);
    if (is_on_border || !a->region->has_colours || !(total.weight > 0)) return;
    for (int k = 0; k < 4; k++) out->vertex.colour[k] = total.colour[k] / total.weight;
}

/* Whether all of a fan's corners come out the same: they are of one wedge, and within half the
 * crease's angle of one direction. */
static bool is_uniform(const averaging *a, const uint32_t *fan, uint32_t count) {
    const uint32_t *wedges = *a->simplified->corners;
    const wedge *kept = *a->totals->as_kept;
    vec3 middle = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (wedges[fan[i]] != wedges[fan[0]] || kept[fan[i]].member != kept[fan[0]].member)
            return false;
        glm_vec3_add(middle, (float *)a->totals->mean_normals[fan[i] / 3], middle);
    }
    float least = sqrtf(glm_vec3_norm2(middle) * (1 + a->least_cosine) / 2);
    for (uint32_t i = 0; i < count; i++)
        if (!(glm_vec3_dot(middle, (float *)a->totals->mean_normals[fan[i] / 3]) > least))
            return false;
    return true;
}

static void dress_with_means(const averaging *a, const correspondence *c,
                             dressed_triangle *triangles) {
    const wedge *kept = *a->totals->as_kept;
    wedge *out = *triangles;
    for (uint32_t point = 0; point < a->region->point_count; point++) {
        const uint32_t *fan = c->fans + c->fan_starts[point],
                       count = c->fan_starts[point + 1] - c->fan_starts[point];
        bool all_alike = count && is_uniform(a, fan, count);
        for (uint32_t i = 0; i < count; i++) {
            wedge *w = &out[fan[i]];
            if (i == 0 || !all_alike) {
                average_corner(a, fan, count, fan[i], w);
                continue;
            }
            *w = kept[fan[i]];
            memcpy(w->vertex.normal, out[fan[0]].vertex.normal, sizeof w->vertex.normal);
            memcpy(w->vertex.colour, out[fan[0]].vertex.colour, sizeof w->vertex.colour);
        }
    }
}

/* At a crease, a triangle's samples agree with each other and not with its smoothed corners. On a
 * surface that is rough or round, they stray from both about as much. */
static bool may_have_creases(const region *r, const correspondence *c, const resampling *totals) {
    float from_own = 0, from_smooth = 0;
    for (const sample *at = c->samples; at < c->samples + c->sample_count; at++) {
        vec3 smooth = {0};
        for (int k = 0; k < 3; k++)
            glm_vec3_muladds((float *)totals->smooth[at->triangle][k].vertex.normal, at->weights[k],
                             smooth);
        from_smooth +=
            r->areas[at->fine] * glm_vec3_distance2((float *)r->normals[at->fine], smooth);
        from_own +=
            r->areas[at->fine] * glm_vec3_distance2((float *)r->normals[at->fine],
                                                    (float *)totals->mean_normals[at->triangle]);
    }
    return from_own < CREASES_MUST_GAIN * CREASES_MUST_GAIN * from_smooth;
}

void resample_attributes(const region *r, const simplified *s, const correspondence *c,
                         resampling *out) {
    bool has_normals = dress_as_kept(r, s, c, out->as_kept);
    sum_samples(r, s, c, out);
    dress_with_means(&(averaging){r, s, out, SMOOTH_COSINE}, c, out->smooth);
    out->best = out->smooth;
    out->error = attribute_error(r, c, out->smooth, s->triangle_count);
    if (!has_normals && !may_have_creases(r, c, out)) return;

    dressed_triangle *other = has_normals ? out->as_kept : out->creased;
    if (!has_normals) dress_with_means(&(averaging){r, s, out, CREASE_COSINE}, c, other);
    float error = attribute_error(r, c, other, s->triangle_count);
    if (!(error < (has_normals ? 1 : CREASES_MUST_GAIN) * out->error)) return;
    out->best = other;
    out->error = error;
}
