/* The .splat files of web viewers: 32 bytes a splat, and no header. */
#include "cloud.h"
#include "model/read/formats/readers.h"

#include <string.h>

typedef struct stored_splat {
    float centre[3], scale[3];
    uint8_t colour[4], rotation[4]; /* w comes first */
} stored_splat;

void read_splat(loader *l, bytes file) {
    size_t count = file.size / sizeof(stored_splat);
    if (file.size % sizeof(stored_splat))
        refuse(l, "the file is cut off, or is not .splat: its size is no multiple of 32 bytes");
    splat_cloud c = allocate_splats(l, count, 0);
    for (size_t i = 0; i < count; i++) {
        stored_splat s;
        memcpy(&s, file.data + i * sizeof s, sizeof s);
        memcpy(c.centres[i], s.centre, sizeof s.centre);
        memcpy(c.scales[i], s.scale, sizeof s.scale);
        for (int k = 0; k < 4; k++) {
            c.colours[i][k] = (float)s.colour[k] / 255;
            c.rotations[i][k] = (float)(s.rotation[(k + 1) % 4] - 128) / 128;
        }
    }
    arena_drop(&l->temporary, file.data);
    add_splats(l, &c);
    l->scene->facts.format = "splat";
    l->scene->facts.up_axis = ADJ_AXIS_MINUS_Y;
}
