#include "cloud.h"

#include "model/read/shared/soup/soup.h"

splat_cloud allocate_splats(loader *l, size_t count, uint32_t degree) {
    if (!count) refuse(l, "it holds no splats");
    if (count > MAX_PART_CORNERS)
        refuse(l, "its %zu splats are over the limit of %d", count, MAX_PART_CORNERS);
    splat_cloud c = {.count = count, .degree = degree};
    c.centres = allocate_temporary(l, count, sizeof *c.centres);
    c.scales = allocate_temporary(l, count, sizeof *c.scales);
    c.rotations = allocate_temporary(l, count, sizeof *c.rotations);
    c.colours = allocate_temporary(l, count, sizeof *c.colours);
    if (degree) c.harmonics = allocate_temporary(l, count, harmonic_count(degree) * sizeof(vec3));
    return c;
}

void complete_quaternion(const float others[3], size_t missing, float out[4]) {
    float rest = 1 - others[0] * others[0] - others[1] * others[1] - others[2] * others[2];
    for (size_t k = 0; k < 4; k++)
        out[k] = k == missing ? sqrtf(fmaxf(rest, 0)) : others[k - (k > missing)];
}

void give_splats(loader *l, const splat_cloud *cloud, adj_mesh_desc *geometry) {
    adj_splats *splats = allocate_temporary(l, 1, sizeof *splats);
    *splats = (adj_splats){(float *)cloud->scales,  (float *)cloud->rotations,
                           (float *)cloud->colours, (float *)cloud->harmonics,
                           .degree = cloud->degree, .antialiased = cloud->antialiased};
    /* They have these colours when they are shown as points. */
    uint8_t(*srgb)[4] = allocate_temporary(l, cloud->count, sizeof *srgb);
    for (size_t i = 0; i < cloud->count; i++)
        for (int k = 0; k < 4; k++)
            srgb[i][k] = k == 3 ? 255 : colour_byte(255.0 * cloud->colours[i][k]);
    *geometry =
        (adj_mesh_desc){(float *)cloud->centres, .vertex_count = (uint32_t)cloud->count,
                        .topology = ADJ_SPLATS, .srgb_colours = (uint8_t *)srgb, .splats = splats};
}

void add_splats(loader *l, const splat_cloud *cloud) {
    part *p = add_placed_part(l, NULL);
    give_splats(l, cloud, &p->geometry);
    p->material = add_default_material(l, true);
}
