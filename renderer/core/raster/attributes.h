/* Attributes. In: a cluster's survivors. Out: a record for each, which holds the plane of every
 * varying over w. The samples that a triangle wins keep the place of its record, and nothing else.
 */
#ifndef ADJ_RASTER_ATTRIBUTES_H
#define ADJ_RASTER_ATTRIBUTES_H

#include "core/geometry/vertex.h"
#include "planes.h"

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

INLINE v3 lookup_positions(channel *positions, vi vertices) {
    return (v3){vf_lookup64(positions[0], vertices), vf_lookup64(positions[1], vertices),
                vf_lookup64(positions[2], vertices)};
}

/* What stands in for normals and tangents that the mesh lacks: those of each flat triangle. */
static void flat_frames(const open_cluster *o, const float *const *sources, const vi vertices[3],
                        vf flat[VARYING_COUNT]) {
    const prepared_draw *d = o->draw;
    channel *positions = cluster_geometry(d, o->entry->cluster);
    v3 origin = lookup_positions(positions, vertices[0]);
    v3 side[2] = {v3_sub(lookup_positions(positions, vertices[1]), origin),
                  v3_sub(lookup_positions(positions, vertices[2]), origin)};
    v3 normal = v3_normalize(
        transform_vector(d->normal_to_world, v3_rescale(v3_cross(v3_rescale(side[0]), side[1]))));
    flat[VARYING_NORMAL] = normal.x;
    flat[VARYING_NORMAL + 1] = normal.y;
    flat[VARYING_NORMAL + 2] = normal.z;
    if (!needs(d, VARYING_TANGENT)) return;

    vf step[2][2]; /* of u and v along each side */
    for (uint32_t k = 0; k < 2; k++) {
        const float *values = sources[VARYING_UV + 2 * d->tangent_uv_set + k];
        for (int i = 0; i < 2; i++)
            step[k][i] = vf_lookup64(values, vertices[i + 1]) - vf_lookup64(values, vertices[0]);
    }
    /* The tangent follows u. The bitangent runs against v, because v runs down the picture. */
    vf winding = vf_select(vf_less(step[0][0] * step[1][1], step[0][1] * step[1][0]), vf_splat(-1),
                           vf_splat(1));
    v3 along_u =
        v3_scale(v3_sub(v3_scale(side[0], step[1][1]), v3_scale(side[1], step[1][0])), winding);
    v3 tangent = v3_normalize(transform_direction(d->to_world, v3_rescale(along_u)));
    flat[VARYING_TANGENT] = tangent.x;
    flat[VARYING_TANGENT + 1] = tangent.y;
    flat[VARYING_TANGENT + 2] = tangent.z;
    flat[VARYING_TANGENT + 3] = d->mirrored ? winding : -winding;
}

/* Lays the vertices' varyings out four to a table, in the order of a record's planes. Those that
 * they do not carry are 1. */
static void tabulate(const open_cluster *o, const float *const *sources, table_of_fours *tables) {
    const prepared_draw *d = o->draw;
    uint32_t count = cluster_vertex_count(d, o->entry->cluster);
    for (int32_t first = 0; 4 * first < d->record_floats; first += 4) {
        const float *from[4];
        for (int k = 0; k < 4; k++) from[k] = sources[d->planes[first + k]];
        for (uint32_t i = 0; i < count; i += LANES) {
            vf values[4];
            UNROLL
            for (int k = 0; k < 4; k++) values[k] = from[k] ? vf_load(from[k] + i) : vf_splat(1);
            store_in_fours(tables[first / 4], i, values);
        }
    }
}

/* What is known of a vector of survivors, while their records are written. */
typedef struct corner_values {
    const float *const *sources;
    vf table[3][4];         /* four varyings at each corner */
    vf flat[VARYING_COUNT]; /* those that a flat triangle has in place of the mesh's */
    vf scale[3], facing;
} corner_values;

/* The plane of a varying over w, which is in this column of the table if the vertices carry it. */
INLINE plane varying_plane(const prepared_draw *d, const weights *weight, const corner_values *c,
                           int v, int column) {
    bool in_table = c->sources[v] || v == VARYING_ONE;
    bool reverses_on_back = v >= VARYING_NORMAL && v < VARYING_POSITION;
    vf at[3];
    UNROLL
    for (int k = 0; k < 3; k++) {
        if (in_table)
            at[k] = c->table[k][column];
        else if (reverses_on_back)
            at[k] = c->flat[v];
        else
            at[k] = vf_splat(v == VARYING_BARYCENTRIC + k ? 1 : 0);
        at[k] *= reverses_on_back && d->double_sided ? c->scale[k] * c->facing : c->scale[k];
    }
    return plane_through(weight, at);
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
    const float *sources[VARYING_COUNT];
    alignas(64) channel world[VARYING_BARYCENTRIC - VARYING_NORMAL];
    alignas(64) table_of_fours tables[sizeof d->planes / 4];
    gather_sources(o, world, sources);
    tabulate(o, sources, tables);
    bool any_flat = (needs(d, VARYING_NORMAL) && !sources[VARYING_NORMAL]) ||
                    (needs(d, VARYING_TANGENT) && !sources[VARYING_TANGENT]);
    corner_values c;
    c.sources = sources;
    for (uint32_t i = 0; i < s->count; i += LANES) {
        weights weight = load_weights(s, i);
        vi bytes = vi_load(s->corners + i), vertices[3];
        /* A back face reverses its normals, unless they already point out of that side. */
        vmask keeps_normals = vi_less(vi_splat(0), bytes & WOUND_BACKWARDS);
        c.facing = d->half_width_subpixels
                       ? vf_splat(1)
                       : vf_select(keeps_normals, vf_splat(1), vf_load(s->facing + i));
        UNROLL
        for (int k = 0; k < 3; k++) {
            vertices[k] = corner_vertices(bytes, k);
            c.scale[k] = vf_load(s->scale[k] + i);
            if (o->tile.pass->debug.what_if == ADJ_WHAT_IF_AFFINE)
                c.scale[k] *= vf_lookup64(o->vertices.clip[3], vertices[k]);
        }
        if (any_flat) flat_frames(o, sources, vertices, c.flat);
        vf chunk[CHUNK_FLOATS];
        chunk[RECORD_GROUP] = (vf)vi_splat((int32_t)group_index);
        chunk[RECORD_TRIANGLE] =
            (vf)(vi_shift_down(bytes, 24) + (int32_t)(o->entry->cluster * CLUSTER_TRIANGLES));
        for (int32_t first = 0; 4 * first < d->record_floats; first += 2) {
            UNROLL
            for (int k = 0; k < 3; k++)
                if (first % 4 == 0) look_up_fours(tables[first / 4], vertices[k], c.table[k]);
            UNROLL
            for (int half = 0; half < 2; half++) {
                plane p = varying_plane(d, &weight, &c, d->planes[first + half], first % 4 + half);
                chunk[3 * half] = p.a;
                chunk[3 * half + 1] = p.b;
                chunk[3 * half + 2] = p.c;
            }
            vf_store_rows(records + (int32_t)i * d->record_floats + 4 * first,
                          (size_t)d->record_floats, chunk);
            if (first == 0 && finds_patches(o->tile.pass))
                chunk[RECORD_PATCH - CHUNK_FLOATS] =
                    (vf)patch_keys(o, (vi)chunk[RECORD_TRIANGLE], vertices[0], c.facing);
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
    for (size_t i = o->survivors.count; i-- > 0;)
        for (size_t k = 0; k < floats; k += CHUNK_FLOATS)
            memmove(records + (size_t)places[i] * floats + k, records + i * floats + k,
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
