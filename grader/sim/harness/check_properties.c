/* What holds for every policy, whatever it chooses. frames.c judges each answer of `choose`. */
#include "abi/random.h"
#include "sim/harness/check.h"
#include "sim/harness/frames.h"

enum { CHURN_STEPS = 600, PAGES_PER_FRAME = 2, EVICTIONS_WHEN_FULL = 20 };

static void start(const struct exercise *exercise, const char *policy)
{
    struct host_settings settings = {.frames = exercise->size,
                                     .pages = exercise->size * PAGES_PER_FRAME,
                                     .tau = CHECK_TAU,
                                     .seed = 1};
    frames_start(frames_find_policy(policy), &settings);
}

static void churn(const struct exercise *exercise, const char *policy)
{
    uint64_t random = exercise->size;
    start(exercise, policy);
    check_narrate("with %u frames, %d steps drawn at random", exercise->size, CHURN_STEPS);
    for (unsigned step = 0; step < CHURN_STEPS; step++) {
        struct page_fault fault;
        uint32_t page = random_below(&random, exercise->size * PAGES_PER_FRAME);
        uint32_t action = random_below(&random, 16);
        if (action == 0)
            frames_unmap(page);
        else if (action <= 3)
            frames_pin(page, action == 1);
        else if (action <= 6)
            frames_tick();
        else
            frames_access(page, action % 3 == 0, &fault);
    }
}

static void fill_all_frames(const struct exercise *exercise, const char *policy)
{
    start(exercise, policy);
    check_narrate("with %u frames, a scan over %u pages", exercise->size,
                  exercise->size + EVICTIONS_WHEN_FULL);
    for (uint32_t page = 0; page < exercise->size + EVICTIONS_WHEN_FULL; page++) {
        struct page_fault fault;
        frames_access(page, page % 2 == 0, &fault);
        if (page >= exercise->size)
            frames_tick();
    }
}

const struct exercise policy_properties[] = {
    {NULL, "With one frame, its page is the only victim.", 1, .run = run_script,
     .script = "A Bw>A . C>B . . . A>C"},
    {NULL, "A pinned page is never the victim.", 3, .run = run_script,
     .script = "A B C +A +B D>C . Ew>D . . . F>E -A +F G>A"},
    {NULL, "When every frame is pinned, `choose` returns FRAME_NONE.", 2, .run = run_script,
     .script = "A Bw +A +B C>- . C>- -B C>B"},
    {NULL, "An unmapped page leaves a free frame, which is no longer the policy's concern.", 3,
     .run = run_script, .script = "A . B C !B . !A . D E . +C +D F>E"},
    {NULL, "Any mix of loads, stores, ticks, pins and unmaps leaves the policy sound.", 5,
     .run = churn},
    {NULL, "There can be as many as FRAME_MAX frames.", FRAME_MAX, .run = fill_all_frames},
    {0},
};
