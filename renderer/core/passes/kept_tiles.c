#include "kept_tiles.h"

#include "core/pipeline/renderer.h"
#include "screen_bounds.h"

#include <string.h>

/* By the plane that the pass adds to the frame's, if it has one. No draw is exempt from that. */
static bool is_clipped_away(const pass *view, const placed_box *placed) {
    if (view->clip_plane_count == view->frame->clip_plane_count) return false;
    const float *plane = view->clip_planes[view->clip_plane_count - 1];
    matrix model = adj_matrix_from(placed->transform);
    double farthest = 0;
    for (int i = 0; i < 4; i++) {
        double term = 0;
        for (int row = 0; row < 4; row++) term += plane[row] * model.m[row][i];
        farthest += i == 3 ? term : term * (term > 0 ? placed->high : placed->low)[i];
    }
    return farthest < 0;
}

bool adj_find_kept_tiles(const pass_context *c, pass *view, float margin) {
    assert(margin <= SIDE_MARGIN);
    adj_renderer *r = c->renderer;
    /* The room is found in the first frame, so that a steady one allocates nothing. */
    if (!buffer_reserve(&r->kept_tiles, view->tile_count, 0)) return false;
    if (c->keeping != KEEPS_SOME_TILES) return true;
    bool *kept = memset(r->kept_tiles.data, true, view->tile_count);
    const placed_box *changes = r->maps.casters.changes.data;
    for (size_t i = 0; i < r->maps.casters.change_count; i++) {
        screen_bounds bounds = adj_screen_bounds(view, changes[i]);
        box texels = clip_box(adj_pixels_around(bounds, margin), screen_box(view));
        if (bounds.is_out_of_view || box_empty(texels) || is_clipped_away(view, &changes[i]))
            continue;
        for (int32_t row = texels.top / TILE; row <= texels.bottom / TILE; row++)
            for (int32_t column = texels.left / TILE; column <= texels.right / TILE; column++)
                kept[row * view->tiles_across + column] = false;
    }
    view->kept_tiles = kept;
    return true;
}
