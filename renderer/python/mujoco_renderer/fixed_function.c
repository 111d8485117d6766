#include "fixed_function.h"

#include "cube_map.h"

#include <math.h>
#include <string.h>

/* The loops are left to the compiler to vectorize. Nothing in them rounds differently for that. */
#define INLINE static inline __attribute__((always_inline))

/* Loops run on to a multiple of the second. */
enum { MOST_FRAGMENTS = 128, ROUNDING = 8 };
typedef float stream[MOST_FRAGMENTS];

/* Where light is worked out: at the fragments, or at one corner of each one's cell. */
typedef struct points {
    const float *position[3], *weight;
    stream eye_distance;
} points;

typedef struct batch {
    size_t count;
    const float *normal[3], *position[3];
    points corners[3];
    size_t corner_count;
    float
        least_highlight; /* the square of the cosine under which a highlight is too faint to see */
} batch;

typedef struct corner_room {
    stream positions[3][3], weights[3];
} corner_room;

INLINE float least(float a, float b) { return a < b ? a : b; }
INLINE float most(float a, float b) { return a > b ? a : b; }

/* GCC would make branches of these as comparisons, and then not vectorize the loop. */
INLINE float not_negative(float x) { return (x + fabsf(x)) / 2; }
INLINE float one_unless_negative(float x) { return 0.5f + copysignf(0.5f, x); }
INLINE float one_if_positive(float x) { return 1 - one_unless_negative(0 - x); }

/* For a base from 0 to 1. Both polynomials were fitted, and it is true to a thousandth at an
 * exponent of 128. */
INLINE float power(float base, float exponent) {
    int32_t bits;
    memcpy(&bits, &base, sizeof bits);
    int32_t whole = (bits - 0x3f3504f3) >> 23; /* which leaves from 1 / root 2 to root 2 */
    bits -= whole * (1 << 23);
    memcpy(&base, &bits, sizeof base);
    float x = base - 1,
          logarithm = (float)whole +
                      x * (1.442646f +
                           x * (-0.720555f + x * (0.485307f + x * (-0.390892f + x * 0.254752f))));
    float wanted = not_negative(logarithm * exponent + 30) + (127 - 30);
    whole = (int32_t)wanted;
    x = wanted - (float)whole;
    bits = whole * (1 << 23);
    memcpy(&base, &bits, sizeof base);
    return base * (1 + x * (0.695976f + x * (0.224940f + x * 0.079084f)));
}

/* Adding so much leaves a float no fraction. It may be one out for a whole number. */
INLINE float round_down(float x) { return (x - 0.5f + 0x1.8p23f) - 0x1.8p23f; }

INLINE void measure_to_eye(const float eye[3], size_t count, points *p) {
    const float from[3] = {eye[0], eye[1], eye[2]}, *x = p->position[0], *y = p->position[1],
                *z = p->position[2];
    float *restrict distances = p->eye_distance;
    for (size_t i = 0; i < count; i++) {
        const float way[3] = {from[0] - x[i], from[1] - y[i], from[2] - z[i]};
        distances[i] = sqrtf(dot(way, way));
    }
}

/* The ends of each fragment's cell along one axis, from the fragment; and how far between them it
 * is. */
typedef struct spans {
    stream low, high, share;
} spans;

INLINE void find_spans(const surface *s, const batch *restrict b, int k, spans *restrict out) {
    float axis[3], first = s->cells.first[k], step = s->cells.step[k], half = s->cells.half_size[k];
    axis_of(s->geom, k, axis);
    float offset = dot(axis, s->cells.centre), per_step = 1 / step;
    for (size_t i = 0; i < b->count; i++) {
        float x = axis[0] * b->position[0][i] + axis[1] * b->position[1][i] +
                  axis[2] * b->position[2][i] - offset;
        float facing =
            axis[0] * b->normal[0][i] + axis[1] * b->normal[1][i] + axis[2] * b->normal[2][i];
        float start = first + step * round_down((x - first) * per_step),
              low = start + not_negative(-half - start),
              high = start + step - not_negative(start + step - half);
        float along_face = one_if_positive(0.5f - facing * facing);
        out->low[i] = along_face * (low - x);
        out->high[i] = along_face * (high - x);
        out->share[i] = along_face * (x - low) / (fabsf(high - low) + 1e-20f);
    }
}

/* A cell is two triangles, which meet on the diagonal that joins one high end to the other low end.
 * On a face across Z its two axes are X and Y. On the others Z takes the missing one's place. */
INLINE void find_corners(const surface *s, batch *restrict b, corner_room *restrict room) {
    spans along[3];
    for (int k = 0; k < 3; k++) find_spans(s, b, k, &along[k]);
    stream offsets[3][3];
    for (size_t i = 0; i < b->count; i++) {
        float z_is_first = along[0].high[i] == along[0].low[i] ? 1.0f : 0.0f;
        float u = along[0].share[i] + z_is_first * along[2].share[i],
              v = along[1].share[i] + (1 - z_is_first) * along[2].share[i];
        float is_upper = u + v > 1 ? 1.0f : 0.0f;
        room->weights[0][i] = fabsf(u + v - 1);
        room->weights[1][i] = least(u, 1 - v);
        room->weights[2][i] = least(v, 1 - u);
        const float is_first[3] = {1, 0, z_is_first};
        for (int k = 0; k < 3; k++) {
            float low = along[k].low[i], width = along[k].high[i] - low;
            offsets[0][k][i] = low + width * is_upper;
            offsets[1][k][i] = low + width * is_first[k];
            offsets[2][k][i] = low + width * (1 - is_first[k]);
        }
    }
    for (int corner = 0; corner < 3; corner++) {
        for (int k = 0; k < 3; k++) {
            const float x = s->geom->axes[k][0], y = s->geom->axes[k][1], z = s->geom->axes[k][2],
                        *from = b->position[k];
            for (size_t i = 0; i < b->count; i++)
                room->positions[corner][k][i] = from[i] + x * offsets[corner][0][i] +
                                                y * offsets[corner][1][i] +
                                                z * offsets[corner][2][i];
            b->corners[corner].position[k] = room->positions[corner][k];
        }
        b->corners[corner].weight = room->weights[corner];
    }
    b->corner_count = 3;
}

/* Sets the way to a spot light, and returns how much of it arrives. */
INLINE float look_at_spot(const lamp *l, float cutoff_cosine, const float at[3], float way[3]) {
    for (int k = 0; k < 3; k++) way[k] = l->position[k] - at[k];
    float square = dot(way, way) + 1e-30f, distance = sqrtf(square), scale = 1 / distance;
    for (int k = 0; k < 3; k++) way[k] *= scale;
    float cosine = -dot(way, l->direction), is_inside = one_unless_negative(cosine - cutoff_cosine);
    return is_inside * power(fabsf(cosine), l->exponent) /
           (l->attenuation[0] + l->attenuation[1] * distance + l->attenuation[2] * square + 1e-20f);
}

/* The square of the cosine between the normal and the half vector, as a fraction; and the light
 * that it is of. */
typedef struct highlights {
    stream above, below, strength;
} highlights;

/* Adds the ambient and diffuse light. Returns whether any highlight can be seen. */
INLINE bool add_matt(const placed_lamp *placed, const surface *s, const batch *b, const points *p,
                     bool is_spot, bool is_shiny, stream *restrict light,
                     highlights *restrict out) {
    const lamp l = placed->lamp;
    const float cutoff = placed->cutoff_cosine, faintest = b->least_highlight,
                *from = s->lighting->eye, eye[3] = {from[0], from[1], from[2]};
    const float *x = p->position[0], *y = p->position[1], *z = p->position[2], *weights = p->weight,
                *distances = p->eye_distance;
    const float *nx = b->normal[0], *ny = b->normal[1], *nz = b->normal[2];
    float ambient[3], diffuse[3];
    for (int c = 0; c < 3; c++) {
        ambient[c] = s->geom->colour[c] * s->lighting->colour_scale * l.ambient[c];
        diffuse[c] = s->geom->colour[c] * s->lighting->colour_scale * l.diffuse[c];
    }
    int32_t any_seen = 0;
    for (size_t i = 0, count = b->count; i < count; i++) {
        const float at[3] = {x[i], y[i], z[i]}, normal[3] = {nx[i], ny[i], nz[i]};
        float way[3] = {-l.direction[0], -l.direction[1], -l.direction[2]}, half[3];
        float arriving = is_spot ? weights[i] * look_at_spot(&l, cutoff, at, way) : weights[i],
              cosine = not_negative(dot(way, normal));
        for (int c = 0; c < 3; c++) light[c][i] += arriving * (ambient[c] + diffuse[c] * cosine);
        if (!is_shiny) continue;
        for (int k = 0; k < 3; k++) half[k] = way[k] * distances[i] + (eye[k] - at[k]);
        float along = dot(half, normal);
        out->above[i] = along * fabsf(along);
        out->below[i] = dot(half, half) + 1e-30f;
        float is_seen =
            one_if_positive(cosine) * one_if_positive(out->above[i] - faintest * out->below[i]);
        out->strength[i] = is_seen * arriving;
        any_seen |= (int32_t)is_seen;
    }
    return any_seen;
}

/* Blinn's highlight, for an eye that is nearby. */
INLINE void add_highlight(const lamp *l, const geom *g, const highlights *restrict h, size_t count,
                          stream *restrict light) {
    const float exponent = least(64 * g->shininess, 64),
                colour[3] = {g->specular * l->specular[0], g->specular * l->specular[1],
                             g->specular * l->specular[2]};
    for (size_t i = 0; i < count; i++) {
        float share = h->strength[i] * power(fabsf(h->above[i]) / h->below[i], exponent);
        for (int c = 0; c < 3; c++) light[c][i] += share * colour[c];
    }
}

/* Each of the four kinds is compiled on its own. */
INLINE void add_lamp(const placed_lamp *l, const surface *s, const batch *b, stream *light) {
    highlights h;
    bool is_spot = !l->lamp.is_directional,
         is_shiny = s->geom->specular > 0 && dot(l->lamp.specular, l->lamp.specular) > 0;
    for (const points *p = b->corners; p < b->corners + b->corner_count; p++) {
        bool any_seen = is_spot    ? is_shiny ? add_matt(l, s, b, p, true, true, light, &h)
                                              : add_matt(l, s, b, p, true, false, light, &h)
                           : is_shiny ? add_matt(l, s, b, p, false, true, light, &h)
                                   : add_matt(l, s, b, p, false, false, light, &h);
        if (any_seen) add_highlight(&l->lamp, s->geom, &h, b->count, light);
    }
}

/* MuJoCo draws the scene again for each such lamp, so each is clamped by itself. */
INLINE void add_shadowed_lamp(const placed_lamp *placed, const surface *s, const batch *restrict b,
                              const adj_fragments *f, stream *restrict light) {
    const placed_lamp l = *placed;
    stream own[3] = {{0}}, unshadowed = {0};
    add_lamp(placed, s, b, own);
    adj_fragments_unshadowed(f, l.shadow, unshadowed);
    for (size_t i = 0; i < b->count; i++) {
        const float at[3] = {b->position[0][i] - l.lamp.position[0],
                             b->position[1][i] - l.lamp.position[1],
                             b->position[2][i] - l.lamp.position[2]};
        float depth = dot(at, l.lamp.direction),
              aside = most(fabsf(dot(at, l.across[0])), fabsf(dot(at, l.across[1])));
        float share = least(depth, l.reach + depth * l.reach_slope - aside) > 0 ? unshadowed[i] : 1;
        for (int c = 0; c < 3; c++) light[c][i] += share * least(own[c][i], 1);
    }
}

INLINE void light_batch(const surface *s, batch *b, const adj_fragments *f, stream light[3]) {
    const lighting *all = s->lighting;
    corner_room room;
    if (s->has_cells) {
        find_corners(s, b, &room);
    } else {
        for (size_t i = 0; i < b->count; i++) room.weights[0][i] = 1;
        memcpy(b->corners->position, b->position, sizeof b->position);
        b->corners->weight = room.weights[0];
        b->corner_count = 1;
    }
    b->least_highlight = power(1.0f / 1024, 1 / most(least(64 * s->geom->shininess, 64), 1e-3f));
    if (s->geom->specular > 0)
        for (size_t k = 0; k < b->corner_count; k++)
            measure_to_eye(all->eye, b->count, &b->corners[k]);
    /* With no lamp at all there is some ambient light. */
    float glow = all->colour_scale * (s->geom->emission + (all->lamp_count ? 0 : 0.3f));
    for (int c = 0; c < 3; c++)
        for (size_t i = 0; i < b->count; i++) light[c][i] = glow * s->geom->colour[c];
    bool is_shadowed = all->has_shadows && !s->is_blended;
    for (const placed_lamp *l = all->lamps; l < all->lamps + all->lamp_count; l++)
        if (!is_shadowed || l->shadow == ADJ_NONE) add_lamp(l, s, b, light);
    for (int c = 0; c < 3; c++)
        for (size_t i = 0; i < b->count; i++) light[c][i] = least(light[c][i], 1);
    if (!is_shadowed) return;
    for (const placed_lamp *l = all->lamps; l < all->lamps + all->lamp_count; l++)
        if (l->shadow != ADJ_NONE) add_shadowed_lamp(l, s, b, f, light);
}

static void add_fog(const lighting *all, const adj_fragments *f) {
    const settings *fog = all->fog;
    for (size_t i = 0; i < f->count; i++) {
        float depth =
            all->room_scale *
            dot_of_offset((float[]){f->position[0][i], f->position[1][i], f->position[2][i]},
                          all->eye, all->ahead);
        float share = least(most((depth - fog->fog_start) / (fog->fog_end - fog->fog_start), 0), 1);
        for (int c = 0; c < 3; c++)
            f->colour[c][i] += share * (fog->fog_colour[c] - f->colour[c][i]);
    }
}

/* Of a box, only the top reflects. */
static void add_reflection(const surface *s, const adj_fragments *f) {
    const lighting *all = s->lighting;
    float up[3];
    axis_of(s->geom, 2, up);
    for (size_t i = 0; i < f->count; i++) {
        const uint8_t *pixel = all->mirrored + 4 * (all->width * ((size_t)(int32_t)f->y[i] + 1) -
                                                    1 - (size_t)(int32_t)f->x[i]);
        if (!(pixel[0] | pixel[1] | pixel[2]) ||
            dot(up, (float[]){f->normal[0][i], f->normal[1][i], f->normal[2][i]}) < 0.5f)
            continue;
        for (int c = 0; c < 3; c++)
            f->colour[c][i] = least(f->colour[c][i] + (float)pixel[c] * (1.0f / 255), 1);
    }
}

INLINE const float *padded(const float *from, size_t count, float *restrict room) {
    if (count % ROUNDING == 0) return from;
    for (size_t i = 0; i < ROUNDING; i++) room[count / ROUNDING * ROUNDING + i] = from[0];
    return memcpy(room, from, count * sizeof *room);
}

INLINE void shade_lit(const surface *s, const adj_fragments *f) {
    batch b;
    stream light[3], positions[3], normals[3];
    b.count = ((size_t)f->count + ROUNDING - 1) / ROUNDING * ROUNDING;
    /* From behind, a plane is still lit as its front is. */
    bool is_see_through_plane = s->is_blended && s->geom->type == GEOM_PLANE;
    for (int k = 0; k < 3; k++) {
        if (is_see_through_plane)
            for (size_t i = 0; i < b.count; i++) normals[k][i] = s->geom->axes[k][2];
        b.position[k] = padded(f->position[k], f->count, positions[k]);
        b.normal[k] =
            is_see_through_plane ? normals[k] : padded(f->normal[k], f->count, normals[k]);
    }
    light_batch(s, &b, f, light);
    for (int c = 0; c < 3; c++) {
        float *restrict colour = f->colour[c];
        for (size_t i = 0, count = f->count; i < count; i++)
            colour[i] = least(colour[i] * light[c][i], 1);
    }
}

#ifdef __x86_64__
__attribute__((target("avx2")))
#endif
static void
shade_lit_widely(const surface *s, const adj_fragments *f) {
    shade_lit(s, f);
}

static void shade_lit_portably(const surface *s, const adj_fragments *f) { shade_lit(s, f); }

void shade_surface(void *user, const adj_fragments *f) {
    const surface *s = user;
    if (!f->count || f->count > MOST_FRAGMENTS) return;
    if (s->cube) apply_cube(s, f);
    if (s->is_lit) (adj_isa_supported(ADJ_ISA_AVX2) ? shade_lit_widely : shade_lit_portably)(s, f);
    if (s->lighting->fog) add_fog(s->lighting, f);
    if (s->is_mirror && s->lighting->mirrored) add_reflection(s, f);
    /* MuJoCo draws a translucent geom twice. */
    if (!s->is_blended) return;
    for (size_t i = 0; i < f->count; i++) {
        float clear = 1 - s->alpha * f->colour[3][i];
        f->colour[3][i] = 1 - clear * clear;
    }
}
