/* Tests are cmocka's. A cross build has no cmocka, and there the first failure ends the program. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

#ifdef WITHOUT_CMOCKA
struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};
#define cmocka_unit_test(test) \
    { #test, test }
#define fail_msg(...)                                                                    \
    (printf("%s:%d: ", __FILE__, __LINE__), printf(__VA_ARGS__), puts("\n[  FAILED  ]"), \
     fflush(stdout))
#define RUN_TESTS(...)                                                \
    int main(void) {                                                  \
        const struct CMUnitTest tests[] = {__VA_ARGS__};              \
        for (size_t i = 0; i < sizeof tests / sizeof tests[0]; i++) { \
            tests[i].run(NULL);                                       \
            printf("[       OK ] %s\n", tests[i].name);               \
        }                                                             \
    }
#else
#include <cmocka.h>
#define RUN_TESTS(...)                                    \
    int main(void) {                                      \
        const struct CMUnitTest tests[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(tests, NULL, NULL); \
    }
#endif

/* cmocka's failure jumps away, so the abort is only for the cross build and for analysers. */
#define CHECK_THAT(condition, ...)    \
    ((condition) ? (void)0 : (void)({ \
        fail_msg(__VA_ARGS__);        \
        abort();                      \
    }))
#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define CHECK_NEAR(value, expected, tolerance)                                                    \
    CHECK_THAT(fabs((double)(value) - (double)(expected)) <= (tolerance), "%s is %.9g, not %.9g", \
               #value, (double)(value), (double)(expected))

#endif
