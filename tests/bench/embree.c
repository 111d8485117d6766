/* Times Embree's primary rays on the frames that `adjugate bench` draws with the same arguments. It
 * finds only what is visible, and shades nothing. Both must cover the same pixels. */
#include "base/statistics.h"
#include "options/parse.h"
#include "platform/threads.h"
#include "view/picture.h"

#ifdef EMBREE_4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <stdatomic.h>
#include <stdlib.h>

enum {
    PACKET_WIDTH = 4,
    PACKET_HEIGHT = 2,
    PACKET = PACKET_WIDTH * PACKET_HEIGHT,
    MOST_FRAMES = 256
};

typedef struct tracing {
    RTCScene scene;
    adj_camera camera;
    uint32_t width, height;
    atomic_uint next_row, hits;
} tracing;

static void add_draw(RTCDevice device, RTCScene scene, const adj_draw *draw) {
    adj_mesh_facts facts = adj_mesh_describe(draw->mesh);
    RTCGeometry g = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    vec3 *positions = rtcSetNewGeometryBuffer(g, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                              sizeof(vec3), facts.vertex_count);
    adj_mesh_read(draw, *positions,
                  rtcSetNewGeometryBuffer(g, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                          3 * sizeof(uint32_t), facts.triangle_count));
    const float *m = draw->transform;
    for (vec3 *p = positions; p < positions + facts.vertex_count; p++) {
        const vec3 own = {(*p)[0], (*p)[1], (*p)[2]};
        for (int k = 0; k < 3; k++)
            (*p)[k] = m[k] * own[0] + m[4 + k] * own[1] + m[8 + k] * own[2] + m[12 + k];
    }
    rtcCommitGeometry(g);
    rtcAttachGeometry(scene, g);
    rtcReleaseGeometry(g);
}

static uint32_t trace_packet(const tracing *t, uint32_t left, uint32_t top) {
    const float *view = t->camera.view, *projection = t->camera.projection;
    struct RTCRayHit8 rays = {0};
    float *const origin[3] = {rays.ray.org_x, rays.ray.org_y, rays.ray.org_z}, *const way[3] = {
                                                                                   rays.ray.dir_x,
                                                                                   rays.ray.dir_y,
                                                                                   rays.ray.dir_z};
    alignas(32) int is_valid[PACKET];
    for (uint32_t i = 0; i < PACKET; i++) {
        uint32_t x = left + i % PACKET_WIDTH, y = top + i / PACKET_WIDTH;
        vec3 seen = {((float)(2 * x + 1) / (float)t->width - 1 + projection[8]) / projection[0],
                     (1 - (float)(2 * y + 1) / (float)t->height + projection[9]) / projection[5],
                     -1};
        for (size_t k = 0; k < 3; k++) {
            origin[k][i] = -glm_vec3_dot((float *)view + 4 * k, (float *)view + 12);
            way[k][i] = glm_vec3_dot((float *)view + 4 * k, seen);
        }
        is_valid[i] = -(x < t->width && y < t->height);
        rays.ray.tfar[i] = INFINITY;
        rays.ray.mask[i] = rays.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
    }
#ifdef EMBREE_4
    struct RTCIntersectArguments how;
    rtcInitIntersectArguments(&how);
    how.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    rtcIntersect8(is_valid, t->scene, &rays, &how);
#else
    struct RTCIntersectContext how;
    rtcInitIntersectContext(&how);
    how.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    rtcIntersect8(is_valid, t->scene, &how, &rays);
#endif
    uint32_t hits = 0;
    for (int i = 0; i < PACKET; i++) hits += rays.hit.geomID[i] != RTC_INVALID_GEOMETRY_ID;
    return hits;
}

static void trace_rows(void *context, uint32_t worker) {
    (void)worker;
    tracing *t = context;
    for (uint32_t top; (top = PACKET_HEIGHT * t->next_row++) < t->height;) {
        uint32_t hits = 0;
        for (uint32_t left = 0; left < t->width; left += PACKET_WIDTH)
            hits += trace_packet(t, left, top);
        t->hits += hits;
    }
}

static bool covers_as_many(picture *p, adj_frame frame, uint32_t hits, failure *f) {
    size_t count = (size_t)frame.target.width * frame.target.height;
    double ours = 0;
    adj_id *ids = frame.target.ids = calloc(count, sizeof *ids);
    if (ids && adj_render(adj_stage_renderer(p->composer), &frame) == ADJ_OK)
        for (size_t i = 0; i < count; i++) ours += ids[i].draw != ADJ_NONE;
    free(ids);
    return fabs(ours - hits) < 0.001 * ours ||
           fail(f, "Embree covers %u pixels, and Adjugate %.0f", hits, ours);
}

static bool time_frames(const common_options *o, picture *p, failure *f) {
    double times_ms[MOST_FRAMES];
    size_t count = (size_t)clamp_int((int)o->timeline.frames, 1, MOST_FRAMES);
    RTCDevice device = rtcNewDevice(NULL);
    RTCScene scene = rtcNewScene(device);
    for (size_t i = 0; i < count; i++) {
        adj_frame frame = {
            .target = {.width = (uint32_t)o->size[0], .height = (uint32_t)o->size[1]}};
        if (!compose_scene(p, moment_of_frame(&o->timeline, (int64_t)i), &frame, f)) return false;
        if (i == 0) {
            for (uint32_t k = 0; k < frame.draw_count; k++)
                add_draw(device, scene, &frame.draws[k]);
            rtcCommitScene(scene);
        }
        tracing t = {scene, frame.camera, frame.target.width, .height = frame.target.height};
        double start_s = clock_s();
        adj_run_on_threads(o->picture.machine.threads, trace_rows, &t);
        times_ms[i] = 1000 * (clock_s() - start_s);
        if (i == 0 && !covers_as_many(p, frame, t.hits, f)) return false;
    }
    printf("{\"ms\": %.3f}\n", percentile(times_ms, count, 0.5));
    return true;
}

int main(int argc, char **argv) {
    static picture p;
    settings s = default_settings;
    failure f = {0};
    if (!parse_command_line(argc, argv, &s, &f)) return report_failure(&f);
    s.common.picture.view.look.plain = true;
    bool timed = picture_start(&p, &s.common.picture, &f) &&
                 picture_load(&p, s.common.model_count ? s.common.models[0] : NULL, s.common.load,
                              (adj_load_desc){0}, &f) &&
                 time_frames(&s.common, &p, &f);
    return timed ? EXIT_SUCCESS : report_failure(&f);
}
