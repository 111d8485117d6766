/* Depth and normal images. */
#include "commands/commands.h"
#include "images.h"
#include "model/stage/surfaces.h"

#include <stdlib.h>

/* As a PNG each axis runs from 0 to 255, and alpha says where there is a surface. */
static bool write_normal_png(const surfaces *s, const char *path, failure *f) {
    size_t count = (size_t)s->width * s->height;
    uint8_t *pixels = calloc(count + 1, 4);
    if (!pixels) return fail(f, "%s: out of memory", path);
    for (size_t i = 0; i < count; i++) {
        if (s->distances[i] == INFINITY) continue;
        for (size_t k = 0; k < 3; k++) pixels[4 * i + k] = normal_to_byte(s->normals[i][k]);
        pixels[4 * i + 3] = 255;
    }
    bool written = write_image(
        path, (adj_target){.pixels = pixels, .width = s->width, .height = s->height}, true, f);
    free(pixels);
    return written;
}

static bool write_normals(const viewer *v, surfaces *s, const char *path, failure *f) {
    /* Back into the model's axes. */
    for (size_t i = 0; v->upright && i < (size_t)s->width * s->height; i++)
        glm_vec3_copy((vec3){s->normals[i][0], -s->normals[i][2], s->normals[i][1]}, s->normals[i]);
    if (!is_one_of(extension_of(path), "pfm")) return write_normal_png(s, path, f);
    return write_pfm(path, (float *)s->normals, s->width, s->height, 3, f);
}

bool write_surfaces(picture *p, const char *depth_path, const char *normal_path, failure *f) {
    surfaces s = {.width = p->frame.target.width, .height = p->frame.target.height};
    bool written = find_surfaces(&p->viewer, p->frame, &s, f) &&
                   (!depth_path || write_pfm(depth_path, s.distances, s.width, s.height, 1, f)) &&
                   (!normal_path || write_normals(&p->viewer, &s, normal_path, f));
    free_surfaces(&s);
    return written;
}
