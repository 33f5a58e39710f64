/* Test files with their steps, and the rubric. The input goes to a file in the working folder. */
#include "fuzz/fuzz.h"
#include "suite/plan.h"
#include "suite/rubric.h"
#include "suite/steps.h"
#include "suite/suite.h"

#include <stdio.h>

#define INPUT "./input.test"

static void check_plan(const struct test *test)
{
    struct plan plan = {0};
    struct error error = {0};
    if (!plan_compile(test, &test->machine, 1, &plan, &error))
        check_refusal(&error);
    for (size_t actor = 0; actor < ACTOR_MAX; actor++)
        ARRAY_FOR_EACH (planned, &plan.actors[actor])
            assert(planned->step.code < STEP_CODE_COUNT && planned->step.region < REGION_MAX);
    plan_free(&plan);
}

static void check_test(void)
{
    struct test test;
    struct error error = {0};
    if (test_read(INPUT, NULL, &test, &error)) {
        assert(test.machine.boot.cpus >= 1 && test.machine.boot.cpus <= CPU_MAX);
        assert(test.machine.boot.frames <= FRAME_MAX && test.machine.most_frames <= FRAME_MAX);
        assert(test.machine.boot.swap_slots <= SLOT_MAX);
        if (test.program_source == NULL)
            check_plan(&test);
    } else {
        check_refusal(&error);
    }
    test_free(&test);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    /* Not file_write, which would wait for the disk. */
    FILE *file = fopen(INPUT, "wb");
    bool is_written = file != NULL && fwrite(data, 1, size, file) == size && fclose(file) == 0;
    assert(is_written);
    check_test();

    struct suite suite = {0};
    if (!rubric_read(INPUT, &suite.rubric, &error))
        check_refusal(&error);
    suite_free(&suite);
    return 0;
}
