/* From images to textures. The maps of one material share a texture where that repeats no image. */
#ifndef MODEL_READ_IMAGE_TEXTURES_H
#define MODEL_READ_IMAGE_TEXTURES_H

#include "model/read/shared/loader.h"

enum { SHEAF_COLOUR, SHEAF_NORMAL, SHEAF_METALLIC_ROUGHNESS, SHEAF_OCCLUSION, SHEAF_ROLES };

typedef struct cooked_image {
    uint8_t *pixels;
    uint32_t width, height;
} cooked_image;

/* Images that become one texture, or just one image. */
typedef struct map_group {
    image *images[SHEAF_ROLES]; /* one may have two roles */
    cooked_image cooked[SHEAF_ROLES];
    atomic_int waiting;
    size_t encoded_size;
} map_group;

typedef struct texture_jobs {
    loader *loader;
    image **images;
    size_t count;
    atomic_size_t texels;
} texture_jobs;

void plan_textures(loader *l, texture_jobs *jobs);

/* Decodes one of the images. It may run on any thread, and the last of a map_group makes its
 * texture.
 */
adj_status do_texture_job(texture_jobs *jobs, size_t index);

/* Frees what jobs that were never done have left waiting. */
void end_texture_jobs(texture_jobs *jobs);

#endif
