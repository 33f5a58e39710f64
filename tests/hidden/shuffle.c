/*
 * Four threads each own one word in every page, and swap their words between random pages. A copy
 * on the stack, which is not paged, says what each must hold. Arguments: pages, swaps of each.
 */
#include "user/user.h"

#define THREADS 4
#define PAGES_MAX 64
#define SWAPS_PER_TICK 4

static volatile uint64_t (*pages)[PAGE_SIZE / sizeof(uint64_t)];
static uint32_t page_count;
static uint64_t swaps, salt;

static void shuffle(unsigned actor)
{
    uint64_t expected[PAGES_MAX] = {0};
    uint64_t random = salt + actor;
    for (uint64_t swap = 1; swap <= swaps; swap++) {
        uint32_t one = random_below(&random, page_count);
        uint32_t other = random_below(&random, page_count);
        uint64_t taken = pages[one][actor];
        PROVE_EQUAL(taken, expected[one]);
        PROVE_EQUAL(pages[other][actor], expected[other]);
        pages[one][actor] = expected[one] = expected[other] + swap;
        pages[other][actor] = expected[other] = taken ^ random;
        if (swap % SWAPS_PER_TICK == 0)
            tick();
    }
    for (uint32_t page = 0; page < page_count; page++)
        PROVE_EQUAL(pages[page][actor], expected[page]);
    exit_actor(TURN_NOBODY);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    page_count = (uint32_t)(arguments[0] < PAGES_MAX ? arguments[0] : PAGES_MAX);
    swaps = arguments[1];
    salt = seed;
    pages = map_pages('A', page_count, 0);
    for (unsigned actor = 1; actor < THREADS; actor++)
        start_thread(actor, actor, shuffle);
    shuffle(0);
}
