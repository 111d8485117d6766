/* A toon shader: flat colours, light in three bands, and ink along outlines and along the sharp
 * changes in a texture. Run it, change a line, save, and watch:
 *
 *     adjugate --shader shader.c
 *
 * Each of the fragments' numbers is an array, with a value for each fragment. Colours are linear.
 */
#include <lesson.h>

#include <math.h>

#define INK 0.02f

typedef float values[MOST_FRAGMENTS];

static float brightness(values colour[3], uint32_t i) {
    return 0.3f * colour[0][i] + 0.6f * colour[1][i] + 0.1f * colour[2][i];
}

/* The cosine between a fragment's normal and a direction of any length. */
static float facing(const adj_fragments *f, uint32_t i, const float way[3]) {
    float along = 0, squared = 0;
    for (int k = 0; k < 3; k++) {
        along += f->normal[k][i] * way[k];
        squared += way[k] * way[k];
    }
    return along / sqrtf(squared);
}

static float band_of(float light) {
    if (light > 0.5f) return 1;
    return light > 0.1f ? 0.6f : 0.3f;
}

/* Each mip level that is added blurs the texture twice as widely. */
static void read_texture(const lesson_scene *scene, const adj_fragments *f, float blur_levels,
                         values out[3]) {
    adj_fragments_sample(f, &(adj_texture_lookup){.map = &scene->material->base_colour_map,
                                                  .mip_bias = blur_levels,
                                                  .colour = {out[0], out[1], out[2]}});
}

void shade(const lesson_scene *scene, const adj_fragments *f) {
    values sharp[3], blurred[3], unshadowed;
    read_texture(scene, f, 0, sharp);
    read_texture(scene, f, 3, blurred);
    adj_fragments_unshadowed(f, 0, unshadowed);

    for (uint32_t i = 0; i < f->count; i++) {
        float to_eye[3];
        for (int k = 0; k < 3; k++) to_eye[k] = scene->eye[k] - f->position[k][i];
        float light = band_of(facing(f, i, scene->to_light) * unshadowed[i]);

        /* A texel that is much darker than its surroundings is on a line of the drawing. */
        bool is_on_line = brightness(sharp, i) < 0.7f * brightness(blurred, i);
        bool is_on_outline = fabsf(facing(f, i, to_eye)) < 0.25f && fabsf(f->normal[1][i]) < 0.9f;

        /* The colour comes in as the material's own, with its texture. */
        for (int c = 0; c < 3; c++)
            f->colour[c][i] = is_on_line || is_on_outline ? INK : f->colour[c][i] * light;
    }
}
