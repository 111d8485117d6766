/* Allocations are counted, and made to fail one at a time. The linker sends the library's calls
 * here. */
#include "support/support.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

static atomic_long requests, live, failing = -1, threads_allowed = LONG_MAX;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void __real_free(void *memory);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument);

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    if (requests++ == failing) return ENOMEM;
    live++;
    return __real_posix_memalign(memory, alignment, size);
}

void __wrap_free(void *memory) {
    live -= memory != NULL;
    __real_free(memory);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument) {
    return threads_allowed-- <= 0 ? EAGAIN
                                  : __real_pthread_create(thread, attributes, run, argument);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static adj_frame frame;
static adj_mesh_desc ball;
static uint64_t expected_hash;

static adj_status make_a_mesh(void) {
    adj_mesh *mesh;
    adj_status status = adj_mesh_create(&ball, &mesh);
    CHECK(!mesh == (status != ADJ_OK));
    adj_mesh_destroy(mesh);
    return status;
}

static adj_status make_a_texture(void) {
    adj_texture *texture;
    adj_status status = adj_texture_create(
        &(adj_texture_desc){.pixels = (uint8_t[16]){0}, .width = 2, .height = 2}, &texture);
    CHECK(!texture == (status != ADJ_OK));
    adj_texture_destroy(texture);
    return status;
}

static adj_status make_an_environment(void) {
    adj_environment *environment;
    adj_status status = adj_environment_create(
        &(adj_environment_desc){.pixels = (float[3]){0}, .width = 1, .height = 1, .threads = 2},
        &environment);
    CHECK(!environment == (status != ADJ_OK));
    adj_environment_destroy(environment);
    return status;
}

/* After a failed frame the next must be whole. */
static adj_status draw_a_frame(void) {
    adj_renderer *renderer;
    adj_status status = adj_renderer_create(&(adj_renderer_desc){.threads = 2}, &renderer);
    if (status != ADJ_OK) return status;
    status = adj_render(renderer, &frame);
    CHECK(status == ADJ_OK || adj_render(renderer, &frame) == ADJ_OK);
    CHECK(hash_target(frame.target) == expected_hash);
    adj_renderer_destroy(renderer);
    return status;
}

static void fail_each_request(adj_status (*attempt)(void)) {
    long live_before = live;
    adj_status status = ADJ_ERROR_MEMORY;
    for (failing = 0; status != ADJ_OK; failing++) {
        requests = 0;
        status = attempt();
        CHECK(status == (requests > failing ? ADJ_ERROR_MEMORY : ADJ_OK) && live == live_before);
    }
    CHECK(failing > 1);
    failing = -1;
}

TEST(every_failed_allocation_is_survived_without_a_leak) {
    frame = deep_frame(70, 40);
    ball = sphere(70);
    ball.threads = 2;
    render(&frame);
    expected_hash = hash_target(frame.target);
    fail_each_request(make_a_mesh);
    fail_each_request(make_a_texture);
    fail_each_request(make_an_environment);
    fail_each_request(draw_a_frame);
}

TEST(a_limit_on_threads_gives_the_same_picture) {
    frame = busier_frame(260, 140);
    render(&frame);
    expected_hash = hash_target(frame.target);
    for (long allowed = 0; allowed < 3; allowed++) {
        adj_renderer *renderer;
        threads_allowed = allowed;
        CHECK(adj_renderer_create(&(adj_renderer_desc){.threads = 8}, &renderer) == ADJ_OK);
        CHECK(adj_render(renderer, &frame) == ADJ_OK && hash_target(frame.target) == expected_hash);
        CHECK(threads_allowed < 0 && make_a_mesh() == ADJ_OK && make_an_environment() == ADJ_OK);
        adj_renderer_destroy(renderer);
    }
    threads_allowed = LONG_MAX;
}

/* The work falls among the threads differently each time, and must come to the same. */
TEST(a_steady_frame_allocates_nothing) {
    adj_stats stats;
    frame = busier_frame(260, 140);
    frame.stats = &stats;
    CHECK(adj_render(renderer_with(1, ADJ_ISA_AUTO), &frame) == ADJ_OK);
    uint64_t tested = stats.pixels_tested;
    for (uint32_t threads = 2; threads <= 5; threads++) {
        adj_renderer *renderer = renderer_with(threads, ADJ_ISA_AUTO);
        CHECK(adj_render(renderer, &frame) == ADJ_OK);
        requests = 0;
        for (int i = 0; i < 5; i++) {
            CHECK(adj_render(renderer, &frame) == ADJ_OK);
            CHECK(requests == 0 && stats.pixels_tested == tested);
        }
    }
    frame.stats = NULL;
}

RUN_TESTS(cmocka_unit_test(every_failed_allocation_is_survived_without_a_leak),
          cmocka_unit_test(a_limit_on_threads_gives_the_same_picture),
          cmocka_unit_test(a_steady_frame_allocates_nothing))
