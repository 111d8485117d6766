#include "exposure.h"

#include "model/scene/scene.h"

/* Enough iterations for light to bounce many times, and too few pixels to take long. */
enum { METER_SIZE = 48, METER_ITERATIONS = 16 };

/* The mean goes to a little over middle grey, since the neutral tone curve takes 0.04 off. */
#define TARGET_LUMINANCE 0.22

/* Six stops. With more, a room that has no light at all would show what leaks through its walls.
 * Probes leak less, and can take ten. */
#define MOST_GAIN 64.0
#define MOST_GAIN_WITH_PROBES 1024.0

/* The square of the mean square root, over what is covered. Like the usual mean of logarithms
 * (Reinhard and others, "Photographic Tone Reproduction for Digital Images", 2002) it lets no
 * highlight decide, and unlike that it lets no black corner decide either. 0 if nothing is there.
 */
static double mean_luminance(const float (*light)[4], size_t count) {
    double sum = 0, cover = 0;
    for (size_t i = 0; i < count; i++) {
        double luminance = 0.2126 * light[i][0] + 0.7152 * light[i][1] + 0.0722 * light[i][2];
        sum += sqrt(fmax(luminance * light[i][3], 0)); /* it is already times alpha once */
        cover += light[i][3];
    }
    return cover > 0 ? (sum / cover) * (sum / cover) : 0;
}

adj_status expose_automatically(light_meter *meter, adj_frame *frame) {
    if (frame->shading != ADJ_SHADING_PBR) return ADJ_OK;
    adj_status status =
        meter->renderer ? ADJ_OK : adj_renderer_create(&meter->desc, &meter->renderer);
    if (status != ADJ_OK) return status;
    float light[METER_SIZE * METER_SIZE][4];
    adj_frame small = *frame;
    small.target = (adj_target){.width = METER_SIZE, .height = METER_SIZE, .light = light[0]};
    small.exposure = 1;
    small.scale = 0;
    small.tone_map = false;
    small.backdrop = (adj_backdrop){.show_environment = frame->backdrop.show_environment};
    if (small.refinement.passes) small.refinement.passes = frame->probes ? 0 : METER_ITERATIONS;
    bool ends_with_floor = small.draw_count && small.draws[small.draw_count - 1].material &&
                           small.draws[small.draw_count - 1].material->shadow_catcher;
    if (ends_with_floor) small.draw_count--;
    status = adj_render(meter->renderer, &small);
    if (status != ADJ_OK) return status;
    double mean = mean_luminance(light, COUNT_OF(light));
    if (mean > 0)
        frame->exposure *=
            (float)fmin(TARGET_LUMINANCE / mean, frame->probes ? MOST_GAIN_WITH_PROBES : MOST_GAIN);
    return ADJ_OK;
}
