#include "kept_tiles.h"

#include "core/pipeline/renderer.h"
#include "screen_bounds.h"

#include <string.h>

bool adj_find_kept_tiles(const pass_context *c, pass *view, float margin) {
    adj_renderer *r = c->renderer;
    /* The room is found in the first frame, so that a steady one allocates nothing. */
    if (!buffer_reserve(&r->kept_tiles, view->tile_count, 0)) return false;
    if (!c->is_partly_kept) return true;
    bool *kept = memset(r->kept_tiles.data, true, view->tile_count);
    const placed_box *changes = r->casters.changes.data;
    for (size_t i = 0; i < r->casters.change_count; i++) {
        box texels = clip_box(adj_pixels_around(adj_screen_bounds(view, changes[i]), margin),
                              screen_box(view));
        if (box_empty(texels)) continue;
        for (int32_t row = texels.top / TILE; row <= texels.bottom / TILE; row++)
            for (int32_t column = texels.left / TILE; column <= texels.right / TILE; column++)
                kept[row * view->tiles_across + column] = false;
    }
    view->kept_tiles = kept;
    return true;
}
