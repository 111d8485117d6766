/* In: a cluster's survivors. Out: the pixels that the find_pixels hook gives them, depth-tested. */
#ifndef RASTER_HOOKED_H
#define RASTER_HOOKED_H

#include "fine.h"

/* Weights that name a point this near to the pixel's centre, in pixels, are taken to be exact. */
#define WEIGHT_TOLERANCE 0.02f

static void describe_for_hook(const open_cluster *o, uint32_t survivor, adj_triangle_in_tile *out) {
    const pass *p = o->tile.pass;
    uint32_t corners = (uint32_t)o->survivors.corners[survivor];
    uint32_t triangle = o->entry->cluster * CLUSTER_TRIANGLES + (corners >> 24);
    channel *positions = cluster_geometry(o->draw, o->entry->cluster);
    snapped_vertex snapped[3];
    adj_snap_corners(o->draw, &o->vertices, corners, snapped);
    *out = (adj_triangle_in_tile){identify_survivor(o, survivor),
                                  (uint64_t)o->entry->draw << 32 | triangle, .tile = o->tile.index};
    for (int k = 0; k < 3; k++) {
        uint32_t at = corner_vertex(corners, k);
        snapped_vertex v = snapped[k];
        out->vertices[k][0] =
            (float)(((double)v.x / SUBPIXELS + (double)v.w * p->width / 2) / v.scale);
        out->vertices[k][1] =
            (float)(((double)v.y / SUBPIXELS + (double)v.w * p->height / 2) / v.scale);
        out->vertices[k][2] = o->vertices.clip[2][at];
        out->vertices[k][3] = o->vertices.clip[3][at];
        const float position[3] = {positions[0][at], positions[1][at], positions[2][at]};
        out->plane_count = 0;
        for (uint32_t planes = o->entry->cutting_planes; planes; planes &= planes - 1) {
            const float *plane = o->draw->clip_planes[lowest_bit(planes)];
            out->distances[out->plane_count++][k] =
                dot3(plane, position) +
                plane[3] * (o->draw->mesh->homogeneous ? positions[3][at] : 1);
        }
    }
}

/* (x, y) is from the tile's middle. */
static bool is_clipped_away(const open_cluster *o, uint32_t survivor, float x, float y) {
    for (uint32_t planes = o->entry->cutting_planes; planes; planes &= planes - 1) {
        const float(*p)[SURVIVORS] = o->survivors.cuts[lowest_bit(planes)];
        if (p[0][survivor] * x + p[1][survivor] * y + p[2][survivor] < 0) return true;
    }
    return false;
}

/* The pixel's weights name a point of the triangle. If that is not where the pixel looks, it gets a
 * copy of the record whose planes are moved by the difference. */
static int32_t record_for_weights(const open_cluster *o, const adj_triangle_in_tile *t,
                                  const adj_found_pixel *found, int32_t record, tile_samples *out) {
    float point[4] = {0};
    for (int k = 0; k < 12; k++) point[k % 4] += found->weights[k / 4] * t->vertices[k / 4][k % 4];
    float across = point[0] / point[3] - ((float)found->x + 0.5f),
          down = point[1] / point[3] - ((float)found->y + 0.5f);
    size_t used = (size_t)out->records_used, floats = (size_t)o->draw->record_floats;
    if (!(fabsf(across) + fabsf(down) > WEIGHT_TOLERANCE) || out->deep.is_collecting) return record;
    out->out_of_memory |=
        used + floats >= INT32_MAX ||
        !buffer_reserve(&out->records, (used + floats) * sizeof(float), used * sizeof(float));
    if (out->out_of_memory) return record;
    float *copy = memcpy(records_of(out) + used, records_of(out) + record, floats * sizeof(float));
    for (size_t k = 0; k < floats / 4; k++) {
        float *plane = copy + k / 2 * CHUNK_FLOATS + k % 2 * 3;
        plane[2] += plane[0] * across + plane[1] * down;
    }
    out->records_used += (int32_t)floats;
    return (int32_t)used;
}

static void draw_found_pixel(const open_cluster *o, quad_queues *q, tile_samples *out,
                             uint32_t survivor, const adj_triangle_in_tile *t,
                             const adj_found_pixel *found) {
    if (box_empty(clip_box((box){found->x, found->y, found->x, found->y}, o->window))) return;
    int32_t x = found->x - o->tile.x, y = found->y - o->tile.y;
    uint32_t pixel = pixel_index((uint32_t)x, (uint32_t)y), bit = 1U << pixel % QUAD_PIXELS;
    bool is_kept = found->depth >= 0 &&
                   (t->is_clipped || !is_clipped_away(o, survivor, (float)(x - TILE_MIDDLE),
                                                      (float)(y - TILE_MIDDLE)));
    q->counts.pixels_covered++;
    if (o->tile.pass->debug.on_square)
        report_fine(o, survivor, pixel / QUAD_PIXELS, false, bit, is_kept ? bit : 0);
    if (!is_kept) return;
    int32_t record = record_for_weights(o, t, found, o->survivors.records[survivor], out);
    vmask lanes = mask_from_bits(1U << pixel % LANES);
    vf depth = vf_splat(found->depth);
    if (o->draw->masked)
        hold_samples(o, q, out, pixel / LANES * LANES, &lanes, &depth, record, 1);
    else
        write_samples(o, out, pixel / LANES * LANES, &lanes, &depth, record, 1, output_of(o));
}

/* The survivors' records must have been written. */
__attribute__((cold)) static void cover_by_hook(const open_cluster *o, quad_queues *q,
                                                tile_samples *out) {
    const adj_debug *hooks = &o->tile.pass->debug;
    if (hooks->on_square) report_setup(o);
    for (uint32_t i = 0; i < o->survivors.count; i++) {
        adj_triangle_in_tile t;
        describe_for_hook(o, i, &t);
        hooks->find_pixels(hooks->user, &t);
        for (uint32_t k = 0; k < t.pixel_count; k++)
            draw_found_pixel(o, q, out, i, &t, &t.pixels[k]);
    }
    settle_pending(o, q, out);
}

#endif
