/* A mesh's levels of detail: a hierarchy of groups of clusters, as in Cignoni and others, "Batched
 * Multi Triangulation" (2005). geometry/choose_clusters.h says which of them a pass draws. */
#ifndef OBJECTS_LEVELS_H
#define OBJECTS_LEVELS_H

#include "mesh.h"

/* A group's sphere and error, as in adj_cluster_group. */
typedef struct group_bounds {
    float centre[3], radius, error;
} group_bounds;

typedef struct cluster_group {
    group_bounds bounds;
    uint32_t first_member, member_count;
} cluster_group;

/* A cluster that a group replaces. */
typedef struct group_member {
    uint32_t cluster; /* numbered as in adj_cluster_group */
    uint32_t maker;   /* the group that made it, or ADJ_NONE for one of the mesh's own */
} group_member;

struct adj_levels {
    const adj_mesh *exact; /* these two only identify the mesh that they were made for */
    object_version exact_version;
    adj_mesh coarse;         /* all the clusters that the groups made; it has no `sources` */
    uint8_t *cluster_levels; /* of each of those, from 1 */

    /* From the largest error down. Every cluster is a member of just one: those that nothing
     * replaces are in groups whose error is infinite. */
    cluster_group *groups;
    uint32_t group_count;
    group_member *members;
    group_bounds whole; /* its sphere holds those of all the groups */
};

/* The threads choose a draw's clusters in this many shares. Share i has every such group from the
 * i-th on, since the groups that matter are mostly the first few. */
static inline uint32_t share_count(const adj_levels *levels) {
    enum { GROUPS_PER_SHARE = 128, MOST_SHARES = 64 };
    uint32_t shares = 1 + levels->group_count / GROUPS_PER_SHARE;
    return shares < MOST_SHARES ? shares : MOST_SHARES;
}

#endif
