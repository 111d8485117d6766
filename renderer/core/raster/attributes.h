/* Attributes. In: a cluster's survivors. Out: a record for each, which holds the plane of every
 * varying over w. The samples that a triangle wins keep the place of its record, and nothing else.
 */
#ifndef ADJ_RASTER_ATTRIBUTES_H
#define ADJ_RASTER_ATTRIBUTES_H

#include "core/geometry/vertex.h"
#include "core/state/layout.h"
#include "planes.h"

#define ALWAYS_ONE(n) 1

static const channel zero_channel;

INLINE void unpack_colours(vi bytes, vf out[4]) {
    vi red_blue = decode_srgb(halves_shift_up(bytes, 8)), green = decode_srgb(bytes & 0xff00);
    out[0] = vf_from_int(red_blue & 0xffff) * (1.0f / SRGB_WHITE);
    out[1] = vf_from_int(green) * (1.0f / SRGB_WHITE);
    out[2] = vf_from_int(red_blue >> 16) * (1.0f / SRGB_WHITE);
    out[3] = vf_from_int(vi_shift_down(bytes, 24)) * (1.0f / 255);
}

/* Points each varying that the vertices carry at its channel, in world space where that matters. */
static void gather_sources(const open_cluster *o, channel *world,
                           const float *sources[VARYING_COUNT]) {
    const prepared_draw *d = o->draw;
    const mesh_layout *l = &d->mesh->layout;
    channel *geometry = cluster_geometry(d, o->entry->cluster);
    channel *rest = cluster_channels(d->mesh, o->entry->cluster);
    channel *normal = world, *tangent = normal + 3, *position = tangent + 4, *colour = position + 3;
    bool normals = l->normal && needs(d, VARYING_NORMAL);
    bool tangents = l->tangent && needs(d, VARYING_TANGENT);
    for (uint32_t i = 0, count = cluster_vertex_count(d, o->entry->cluster); i < count;
         i += LANES) {
        if (normals)
            v3_store_vertices(normal, i,
                              v3_normalize(transform_vector(
                                  d->normal_to_world, v3_load_vertices(geometry + l->normal, i))));
        if (tangents) {
            v3_store_vertices(tangent, i,
                              v3_normalize(transform_direction(
                                  d->to_world, v3_load_vertices(geometry + l->tangent, i))));
            vf_store(tangent[3] + i,
                     vf_load(geometry[l->tangent + 3] + i) * (d->mirrored ? -1.0f : 1.0f));
        }
        if (l->srgb_colour) {
            vf unpacked[4];
            unpack_colours((vi)vf_load(rest[l->srgb_colour] + i), unpacked);
            for (int k = 0; k < 4; k++) vf_store(colour[k] + i, unpacked[k]);
        }
        if (!needs(d, VARYING_POSITION)) continue;
        UNROLL
        for (int k = 0; k < 3; k++)
            vf_store(position[k] + i, row_times_vertices(d, d->to_world[k], geometry, i));
    }
    for (uint32_t k = 0; k < 4; k++) {
        sources[VARYING_UV + k] = l->uv[k / 2] ? rest[l->uv[k / 2] + k % 2] : zero_channel;
        sources[VARYING_TANGENT + k] = tangents ? tangent[k] : NULL;
        sources[VARYING_COLOUR + k] = l->colour ? rest[l->colour + k] : colour[k];
    }
    for (int k = 0; k < 3; k++) {
        sources[VARYING_NORMAL + k] = normals ? normal[k] : NULL;
        sources[VARYING_POSITION + k] = position[k];
        sources[VARYING_BARYCENTRIC + k] = NULL;
    }
    sources[VARYING_Z] = o->vertices.clip[2];
    sources[VARYING_ONE] = NULL;
}

/* Lays four channels out as a table. A NULL one is 1. */
static void tabulate(const float *const channels[4], uint32_t count, table_of_fours table) {
    static const channel ones = {SIXTY_FOUR(ALWAYS_ONE, 0)};
    const float *from[4];
    UNROLL
    for (int k = 0; k < 4; k++) from[k] = channels[k] ? channels[k] : ones;
    FOR_EACH_VECTOR (i, count)
        store_in_fours(table, i,
                       (vf[]){vf_load(from[0] + i), vf_load(from[1] + i), vf_load(from[2] + i),
                              vf_load(from[3] + i)});
}

/* What a cluster's records are made from. The masks have a bit for each plane of a record. */
typedef struct vertex_tables {
    alignas(64) table_of_fours varyings[MOST_PLANES / 4]; /* in the order of those planes */
    table_of_fours positions, uvs;                        /* only for `flat` planes */
    uint32_t flat; /* normals and tangents that the mesh lacks */
    uint32_t barycentric;
    uint32_t reversing; /* those whose sign a back face flips */
} vertex_tables;

static void tabulate_vertices(const open_cluster *o, vertex_tables *out) {
    const prepared_draw *d = o->draw;
    const float *sources[VARYING_COUNT], *planes[MOST_PLANES] = {0};
    alignas(64) channel world[VARYING_BARYCENTRIC - VARYING_NORMAL];
    gather_sources(o, world, sources);
    out->flat = out->barycentric = out->reversing = 0;
    for (int32_t k = 0; k < plane_count(d); k++) {
        varying v = d->planes[k];
        bool is_direction = v >= VARYING_NORMAL && v < VARYING_POSITION;
        planes[k] = sources[v];
        out->reversing |= (uint32_t)(is_direction && d->double_sided) << k;
        if (!sources[v] && v != VARYING_ONE)
            *(is_direction ? &out->flat : &out->barycentric) |= 1U << k;
    }
    uint32_t count = cluster_vertex_count(d, o->entry->cluster);
    for (int32_t k = 0; k < plane_count(d); k += 4)
        tabulate(planes + k, count, out->varyings[k / 4]);
    if (!out->flat) return;
    channel *positions = cluster_geometry(d, o->entry->cluster);
    const float *const *uv = sources + VARYING_UV + 2 * d->tangent_uv_set;
    tabulate((const float *[4]){positions[0], positions[1], positions[2]}, count, out->positions);
    if (needs(d, VARYING_TANGENT)) tabulate((const float *[4]){uv[0], uv[1]}, count, out->uvs);
}

/* The triangles' two sides from their first corners, in the first three columns of a table. */
INLINE void look_up_sides(const table_of_fours table, const vi vertices[3], v3 sides[2]) {
    vf at[3][4];
    UNROLL
    for (int k = 0; k < 3; k++) look_up_fours(table, vertices[k], at[k]);
    UNROLL
    for (int k = 0; k < 2; k++)
        sides[k] = (v3){at[k + 1][0] - at[0][0], at[k + 1][1] - at[0][1], at[k + 1][2] - at[0][2]};
}

/* What stands in for normals and tangents that the mesh lacks: those of each flat triangle. */
static void flat_frames(const prepared_draw *d, const vertex_tables *tables, const vi vertices[3],
                        vf flat[VARYING_COUNT]) {
    v3 side[2], step[2];
    look_up_sides(tables->positions, vertices, side);
    v3 normal = v3_normalize(
        transform_vector(d->normal_to_world, v3_rescale(v3_cross(v3_rescale(side[0]), side[1]))));
    flat[VARYING_NORMAL] = normal.x;
    flat[VARYING_NORMAL + 1] = normal.y;
    flat[VARYING_NORMAL + 2] = normal.z;
    if (!needs(d, VARYING_TANGENT)) return;

    look_up_sides(tables->uvs, vertices, step);
    /* The tangent follows u. The bitangent runs against v, because v runs down the picture. */
    vf winding =
        vf_select(vf_less(step[0].x * step[1].y, step[1].x * step[0].y), vf_splat(-1), vf_splat(1));
    v3 along_u =
        v3_scale(v3_sub(v3_scale(side[0], step[1].y), v3_scale(side[1], step[0].y)), winding);
    v3 tangent = v3_normalize(transform_direction(d->to_world, v3_rescale(along_u)));
    flat[VARYING_TANGENT] = tangent.x;
    flat[VARYING_TANGENT + 1] = tangent.y;
    flat[VARYING_TANGENT + 2] = tangent.z;
    flat[VARYING_TANGENT + 3] = d->mirrored ? winding : -winding;
}

/* What is known of a vector of survivors, while their records are written. */
typedef struct survivor_corners {
    vi vertices[3];
    vf scale[3], facing;
    vf flat[VARYING_COUNT];
} survivor_corners;

/* Four varyings over w at each corner, from plane `first` on. */
INLINE void look_up_varyings(const prepared_draw *d, const vertex_tables *tables,
                             const survivor_corners *c, int32_t first, vf at[3][4]) {
    UNROLL
    for (int k = 0; k < 3; k++) look_up_fours(tables->varyings[first / 4], c->vertices[k], at[k]);
    for (uint32_t left = tables->flat >> first & 15; left; left &= left - 1) {
        size_t column = lowest_bit(left);
        at[0][column] = at[1][column] = at[2][column] = c->flat[d->planes[first + (int32_t)column]];
    }
    for (uint32_t left = tables->barycentric >> first & 15; left; left &= left - 1) {
        size_t column = lowest_bit(left);
        int corner = d->planes[first + (int32_t)column] - VARYING_BARYCENTRIC;
        for (int k = 0; k < 3; k++) at[k][column] = vf_splat(k == corner ? 1.0f : 0.0f);
    }
    for (uint32_t left = tables->reversing >> first & 15; left; left &= left - 1) {
        UNROLL
        for (int k = 0; k < 3; k++) at[k][lowest_bit(left)] *= c->facing;
    }
}

/* With several samples, a triangle is shaded at the centres of pixels that it barely touches.
 * Coarse triangles are often slivers whose corners differ, and would give wild values there. So a
 * triangle whose weights change by more than this in a pixel has its corners' values drawn
 * together. */
#define STEEPEST_WEIGHT 1.5f

INLINE vf contrast_of(const survivors *s, size_t i) {
    vf steepest = vf_splat(STEEPEST_WEIGHT);
    UNROLL
    for (int k = 0; k < 3; k++)
        steepest =
            vf_max(vf_abs(vf_load(s->weights[k][0] + i)) + vf_abs(vf_load(s->weights[k][1] + i)),
                   steepest);
    return vf_select(vi_equal(vi_load(s->farthest_corner + i), vi_splat(3)), vf_splat(1),
                     STEEPEST_WEIGHT / steepest);
}

INLINE void draw_together(vf contrast, vf at[3][4]) {
    UNROLL
    for (int column = 0; column < 4; column++) {
        vf mean = at[0][column] +
                  ((at[1][column] - at[0][column]) + (at[2][column] - at[0][column])) * (1.0f / 3);
        UNROLL
        for (int k = 0; k < 3; k++) at[k][column] = mean + contrast * (at[k][column] - mean);
    }
}

/* Writes the chunk whose planes are in `column` and the next. `spare` fills its last two words. */
INLINE void write_chunk(const weights *weight, const survivor_corners *c, vf at[3][4], int column,
                        const vi spare[2], float *to, size_t record_floats) {
    plane p[2];
    UNROLL
    for (int k = 0; k < 2; k++)
        p[k] = plane_through(weight, (vf[]){at[0][column + k] * c->scale[0],
                                            at[1][column + k] * c->scale[1],
                                            at[2][column + k] * c->scale[2]});
    vf_store_rows(
        to, record_floats,
        (vf[]){p[0].a, p[0].b, p[0].c, p[1].a, p[1].b, p[1].c, (vf)spare[0], (vf)spare[1]});
}

/* A hash of the draw, the side that is seen, and the patch; or the triangle, if it is to be shaded
 * alone. */
INLINE vi patch_keys(const open_cluster *o, vi triangles, vi first_vertices, vf facing) {
    const prepared_draw *d = o->draw;
    vi patches = triangles;
    if (d->joins_patches)
        patches = (vi)vf_lookup64(
            cluster_channels(d->mesh, o->entry->cluster)[d->mesh->layout.patch], first_vertices);
    return (vi)((vu)patches + o->entry->draw * 2654435761U) ^ ((vi)facing & INT32_MIN);
}

/* Moves what write_records() reads of the winners to the front, and lists where each one's record
 * goes. */
static void drop_losers(survivors *s, const int32_t *may_have_won, int32_t places[SURVIVORS]) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < s->count; i += LANES) {
        uint32_t lanes =
            lanes_below(s->count, i) & ~mask_bits(vi_equal(vi_load(may_have_won + i), vi_splat(0)));
        vi_store(places + count, vi_compress(lanes, lane_indices() + (int32_t)i));
        vi_store(s->corners + count, vi_compress(lanes, vi_load(s->corners + i)));
        vi_store(s->farthest_corner + count, vi_compress(lanes, vi_load(s->farthest_corner + i)));
        vf_store(s->facing + count, vf_compress(lanes, vf_load(s->facing + i)));
        UNROLL
        for (int k = 0; k < 12; k++) {
            float *values = k < 9 ? s->weights[k / 3][k % 3] : s->scale[k - 9];
            vf_store(values + count, vf_compress(lanes, vf_load(values + i)));
        }
        count += count_bits(lanes);
    }
    s->count = count;
}

/* There must be room for a whole number of vectors of records. */
static void write_records(const open_cluster *o, uint32_t group_index, float *records) {
    const prepared_draw *d = o->draw;
    const survivors *s = &o->survivors;
    size_t record_floats = (size_t)d->record_floats;
    vertex_tables tables;
    tabulate_vertices(o, &tables);
    survivor_corners c;
    bool evens_slivers = d->is_coarse && o->tile.pass->samples > 1;
    FOR_EACH_VECTOR (i, s->count) {
        weights weight = load_weights(s, i);
        vi bytes = vi_load(s->corners + i);
        /* A back face reverses its normals, unless they already point out of that side. */
        vmask keeps_normals = vi_less(vi_splat(0), bytes & WOUND_BACKWARDS);
        c.facing = d->half_width_subpixels || o->tile.pass->rules.keeps_normals
                       ? vf_splat(1)
                       : vf_select(keeps_normals, vf_splat(1), vf_load(s->facing + i));
        UNROLL
        for (int k = 0; k < 3; k++) {
            c.vertices[k] = corner_vertices(bytes, k);
            c.scale[k] = vf_load(s->scale[k] + i);
            if (o->tile.pass->what_if == ADJ_WHAT_IF_AFFINE)
                c.scale[k] *= vf_lookup64(o->vertices.clip[3], c.vertices[k]);
        }
        if (tables.flat) flat_frames(d, &tables, c.vertices, c.flat);
        vi triangles = vi_shift_down(bytes, 24) + (int32_t)(o->entry->cluster * CLUSTER_TRIANGLES);
        const vi owners[2] = {vi_splat((int32_t)group_index), triangles};
        const vi patches[2] = {finds_patches(o->tile.pass)
                                   ? patch_keys(o, triangles, c.vertices[0], c.facing)
                                   : vi_splat(0)};
        float *to = records + i * record_floats;
        for (int32_t first = 0; first < plane_count(d); first += 4, to += 2 * CHUNK_FLOATS) {
            vf at[3][4];
            look_up_varyings(d, &tables, &c, first, at);
            if (evens_slivers) draw_together(contrast_of(s, i), at);
            write_chunk(&weight, &c, at, 0, owners, to, record_floats);
            if (first + 2 < plane_count(d))
                write_chunk(&weight, &c, at, 2, patches, to + CHUNK_FLOATS, record_floats);
        }
    }
}

/* For a cluster in which many triangles own no sample. It leaves the survivors of no further use.
 */
static void write_winners_records(open_cluster *o, const int32_t *may_have_won,
                                  uint32_t group_index, float *records) {
    int32_t places[SURVIVORS];
    size_t floats = (size_t)o->draw->record_floats;
    drop_losers(&o->survivors, may_have_won, places);
    write_records(o, group_index, records);
    /* The records before the first loser are in their places already. */
    for (size_t i = o->survivors.count; i-- > 0 && (size_t)places[i] != i;)
        for (size_t k = 0; k < floats; k += CHUNK_FLOATS)
            memcpy(records + (size_t)places[i] * floats + k, records + i * floats + k,
                   CHUNK_FLOATS * sizeof *records);
}

/* Whether leaving out the losers saves enough to pay for moving the rest. */
static bool has_many_losers(const survivors *s, const int32_t *may_have_won) {
    uint32_t losers = 0;
    for (uint32_t i = 0; i < s->count; i += LANES)
        losers += count_bits(lanes_below(s->count, i) &
                             mask_bits(vi_equal(vi_load(may_have_won + i), vi_splat(0))));
    return losers >= LANES && 4 * losers > s->count;
}

#endif
