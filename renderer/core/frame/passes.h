/* The passes that prepare light. Each draws one of the maps, unless the frame has no use for it,
 * and may read those drawn before it. */
#ifndef ADJ_FRAME_PASSES_H
#define ADJ_FRAME_PASSES_H

#include "renderer.h"
#include "views.h"

/* What the picture's passes share. */
typedef struct lighting_job {
    adj_renderer *renderer;
    const pass *camera;
    lighting_maps *maps;
    sphere casters; /* with no radius if there are no shadows */
    int32_t shadow_size;
    float shadow_axes[3][3]; /* the last points at the light */
} lighting_job;

typedef adj_status lighting_pass(const lighting_job *job);

lighting_pass adj_draw_shadow, adj_draw_lamp_shadows, adj_draw_occlusion, adj_draw_tint,
    adj_draw_behind_glass, adj_draw_mirror, adj_draw_bundles, adj_draw_ground;

#endif
