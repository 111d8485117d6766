#include "splat_channels.h"

const primitive_kind adj_primitive_kinds[] = {
    {ADJ_TRIANGLES, .corners = 3, .triangles = 1, .has_area = true, .can_be_simplified = true},
    {ADJ_LINES, .corners = 2, .triangles = 2},
    {ADJ_POINTS, .corners = 1, .triangles = 2, .is_vertex = true, .can_be_simplified = true},
    {ADJ_SPLATS, .corners = 1, .triangles = 2, .is_vertex = true, .storage = &adj_splat_storage},
};

const adj_topology adj_last_topology = ADJ_SPLATS;
