/* Ambient occlusion: distances from the camera, then horizons, then a blur. */
#include "jobs.h"
#include "passes.h"

/* A larger picture is divided down to about this, so the look and the cost stay the same. */
enum { MOST_TEXELS = 600 * 600 };

static void search_job(void *context, uint32_t index, uint32_t thread) {
    (void)thread;
    const lighting_job *job = context;
    job->renderer->kernels->search_horizons(&job->maps->occlusion, index);
}

static void blur_job(void *context, uint32_t index, uint32_t thread) {
    (void)thread;
    const lighting_job *job = context;
    job->renderer->kernels->blur_horizons(&job->maps->occlusion, index);
}

static bool lay_out_map(buffer *memory, bool relief, occlusion_map *m) {
    m->margin = (min_i(m->width, m->height) / 4 + 2 * MAX_LANES - 1) / MAX_LANES * MAX_LANES;
    m->stride = (m->width + TILE - 1) / TILE * TILE + 2 * m->margin + MAX_LANES;
    size_t plane = (size_t)m->stride * (size_t)(m->height + TILE);
    if (!buffer_reserve(memory, (relief ? 6 : 4) * plane * sizeof(float), 0)) return false;
    m->distances = (float *)memory->data + m->margin;
    m->raw[0] = m->distances + plane;
    m->texels = m->distances + 2 * plane;
    m->raw[1] = relief ? m->distances + 4 * plane : NULL;
    m->relief = relief ? m->distances + 5 * plane : NULL;
    return true;
}

/* In perspective z is a w + b, and w is the distance times the length of its row. */
static void measure_view(const pass *view, float radius, occlusion_map *m) {
    projector rows;
    adj_make_projector(view, rows);
    m->perspective = view->eye[3] != 0;
    const float *axis = rows[m->perspective ? 3 : 2];
    float length = sqrtf(dot3(axis, axis)), sign = m->perspective ? 1 : -1, across[3];
    for (int i = 0; i < 4; i++) m->forward[i] = sign * axis[i] / (length * radius);
    m->from_depth[0] = m->perspective ? dot3(rows[2], axis) / (length * length) : 0;
    m->from_depth[1] =
        (m->perspective ? rows[2][3] - m->from_depth[0] * axis[3] : -1) / (length * radius);
    for (int k = 0; k < 2; k++)
        m->middle[k] = m->perspective ? dot3(rows[k], axis) / (length * length) : 0;
    for (int i = 0; i < 3; i++) across[i] = rows[0][i] - m->middle[0] * axis[i];
    m->texel_size = (m->perspective ? length : 1 / radius) / sqrtf(dot3(across, across));
}

adj_status adj_draw_occlusion(const lighting_job *job) {
    const pass *camera = job->camera;
    const adj_frame *f = camera->frame;
    bool relief = false;
    if (f->occlusion_radius == 0 || f->shading != ADJ_SHADING_PBR) return ADJ_OK;
    for (uint32_t i = 0; i < f->draw_count; i++) relief |= is_bare_cloud(&camera->draws[i]);
    if (job->maps->bundles && !relief) return ADJ_OK;

    int32_t divisor = 1;
    while (camera->width / divisor * (camera->height / divisor) > MOST_TEXELS) divisor++;
    occlusion_map m = {.width = max_i((camera->width + divisor - 1) / divisor, 2),
                       .height = max_i((camera->height + divisor - 1) / divisor, 2)};
    m.scale[0] = (float)m.width / (float)camera->width;
    m.scale[1] = (float)m.height / (float)camera->height;
    if (!lay_out_map(&job->renderer->map_memory[FOR_OCCLUSION], relief, &m))
        return ADJ_ERROR_MEMORY;
    pass view = adj_resized_view(camera, PASS_OCCLUSION, m.width, m.height);
    measure_view(&view, f->occlusion_radius, &m);
    view.drawn = &m;
    adj_status status = adj_draw_map(job->renderer, &view);
    if (status != ADJ_OK) return status;
    job->maps->occlusion = m;
    adj_run_jobs(job->renderer, divide_up((uint32_t)m.height, ROWS_A_JOB), search_job, (void *)job);
    adj_run_jobs(job->renderer, divide_up((uint32_t)m.height, ROWS_A_JOB), blur_job, (void *)job);
    return ADJ_OK;
}
