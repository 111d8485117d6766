/* How many cores the process may use. */
#include "core/base/platform.h"
#include "support/support.h"

#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each pair is a file's name and its text; the first is the process's membership. */
static uint32_t quota_given(const char *const files[][2], size_t count) {
    char root[] = "/tmp/adjugate-cgroup-XXXXXX", paths[8][128];
    CHECK(mkdtemp(root));
    for (size_t i = 0; i < count; i++) {
        snprintf(paths[i], sizeof paths[i], "%s/%s", root, files[i][0]);
        FILE *file = files[i][1] ? fopen(paths[i], "w") : NULL;
        CHECK(file ? fputs(files[i][1], file) >= 0 && fclose(file) == 0
                   : mkdir(paths[i], 0700) == 0);
    }
    uint32_t cores = adj_quota_cores(paths[0], root);
    while (count) remove(paths[--count]);
    rmdir(root);
    return cores;
}

TEST(a_container_quota_limits_the_cores) {
    CHECK(quota_given((const char *const[][2]){{"self", "0::/\n"}, {"cpu.max", "max 100000\n"}},
                      2) == 0);
    CHECK(quota_given((const char *const[][2]){{"self", "0::/\n"}, {"cpu.max", "150000 100000\n"}},
                      2) == 2);
    CHECK(quota_given((const char *const[][2]){{"self", "0::/pod/job\n"},
                                               {"pod"},
                                               {"pod/job"},
                                               {"pod/cpu.max", "300000 100000\n"},
                                               {"pod/job/cpu.max", "800000 100000\n"}},
                      5) == 3);
    CHECK(quota_given((const char *const[][2]){{"self", "4:cpu,cpuacct:/docker/x\n"},
                                               {"cpu,cpuacct"},
                                               {"cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
                                               {"cpu,cpuacct/cpu.cfs_period_us", "100000\n"}},
                      4) == 1);
}

TEST(the_order_of_version_1_controllers_does_not_matter) {
    const char *const lines[] = {"3:cpuacct,cpu:/x\n", "3:cpu,cpuacct:/x\n", "3:cpu:/\n",
                                 "3:cpuset:/\n"};
    const char *const mounts[] = {"cpu,cpuacct", "cpuacct,cpu", "cpu"};
    for (size_t i = 0; i < COUNT_OF(lines) * COUNT_OF(mounts); i++) {
        char quota[64], period[64];
        snprintf(quota, sizeof quota, "%s/cpu.cfs_quota_us", mounts[i % 3]);
        snprintf(period, sizeof period, "%s/cpu.cfs_period_us", mounts[i % 3]);
        const char *const files[][2] = {
            {"self", lines[i / 3]}, {mounts[i % 3]}, {quota, "300000\n"}, {period, "100000\n"}};
        CHECK(quota_given(files, 4) == (i / 3 < 3 ? 3 : 0));
    }
}

TEST(affinity_limits_the_cores) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    CHECK(sched_setaffinity(0, sizeof one, &one) == 0 && adj_available_cores() == 1);
}

RUN_TESTS(cmocka_unit_test(a_container_quota_limits_the_cores),
          cmocka_unit_test(the_order_of_version_1_controllers_does_not_matter),
          cmocka_unit_test(affinity_limits_the_cores))
