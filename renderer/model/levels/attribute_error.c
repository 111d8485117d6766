#include "attribute_error.h"

/* These were tuned on scans, with one pixel of error. At most, a triangle's error is this share of
 * its size; a larger share draws more triangles where the surface is rough. */
#define MOST_SHARE 0.3f
/* The share for a colour that is wrong by the whole range of a screen. A normal that is off by a
 * radian changes the colour by about half of that. */
#define SHARE_PER_COLOUR 6.0f
#define COLOUR_PER_RADIAN 0.5f
/* Strong patterns of colour add this share of its longest side, since their blurring is plain to
 * see. */
#define EXTRA_PER_COLOUR 1.2f

/* Over a coarse triangle's samples, each weighed by its area. */
typedef struct deviation {
    float area, uv_area;
    float normal, colour, uv; /* squares */
} deviation;

static float square(float x) { return x * x; }

/* A square root is near enough to the sRGB curve. */
static void add_shade_deviation(const region *r, uint32_t fine, const wedge *coarse, const vec3 w,
                                deviation *to) {
    float wanted[4], normal = 0, colour = 0;
    for (int k = 0; k < 3; k++)
        normal += square(r->normals[fine][k] -
                         (w[0] * coarse[0].vertex.normal[k] + w[1] * coarse[1].vertex.normal[k] +
                          w[2] * coarse[2].vertex.normal[k]));
    to->normal += r->areas[fine] * normal;
    if (!r->has_colours) return;
    mean_colour(r, fine, wanted);
    for (int k = 0; k < 4; k++) {
        float got = w[0] * coarse[0].vertex.colour[k] + w[1] * coarse[1].vertex.colour[k] +
                    w[2] * coarse[2].vertex.colour[k];
        colour = glm_max(square(got - wanted[k]) / (2 * fabsf(got + wanted[k]) + 1e-3f), colour);
    }
    to->colour += r->areas[fine] * glm_min(colour, 1);
}

static void add_uv_deviation(const region *r, uint32_t fine, const wedge *coarse, const vec3 w,
                             deviation *to) {
    const float *uv[3];
    float step = 0;
    for (int k = 0; k < 3; k++) uv[k] = r->wedges[r->corners[fine][k]].vertex.uvs[0];
    for (int k = 0; k < 2; k++)
        step += square((uv[0][k] + uv[1][k] + uv[2][k]) * (1.0f / 3) -
                       (w[0] * coarse[0].vertex.uvs[0][k] + w[1] * coarse[1].vertex.uvs[0][k] +
                        w[2] * coarse[2].vertex.uvs[0][k]));
    to->uv += r->areas[fine] * step;
    to->uv_area += fabsf((uv[1][0] - uv[0][0]) * (uv[2][1] - uv[0][1]) -
                         (uv[2][0] - uv[0][0]) * (uv[1][1] - uv[0][1]));
}

/* A texture's error is how far it has slid over the surface. Anything that is not a number counts
 * as the most. */
static float squared_error(const deviation *d, const coarse_face *face) {
    float face_area = face->area, longest_side = face_area / glm_vec3_min((float *)face->heights);
    const float rounding = 1e-12f; /* of coordinates that are all the same */
    float share = square(SHARE_PER_COLOUR) * (square(COLOUR_PER_RADIAN) * d->normal + d->colour) /
                  d->area,
          slide = d->uv <= rounding * d->area ? 0 : d->uv / d->uv_area;
    return glm_min(slide > share * face_area ? slide : share * face_area,
                   square(MOST_SHARE) * face_area) +
           square(EXTRA_PER_COLOUR) * d->colour / d->area * square(longest_side);
}

/* It is the root of the mean square, over the surface. */
float attribute_error(const region *r, const correspondence *c, dressed_triangle *triangles,
                      uint32_t count) {
    deviation sums[REGION_TRIANGLES];
    memset(sums, 0, count * sizeof *sums);
    for (const sample *s = c->samples; s < c->samples + c->sample_count; s++) {
        uint32_t t = s->fine;
        deviation *d = &sums[s->triangle];
        d->area += r->areas[t];
        add_shade_deviation(r, t, triangles[s->triangle], s->weights, d);
        if (r->has_uvs) add_uv_deviation(r, t, triangles[s->triangle], s->weights, d);
    }
    double total = 0, area = 0;
    for (uint32_t t = 0; t < count; t++) {
        if (!(sums[t].area > 0)) continue;
        total += (double)sums[t].area * squared_error(&sums[t], &c->faces[t]);
        area += sums[t].area;
    }
    return area > 0 ? (float)sqrt(total / area) : 0;
}
