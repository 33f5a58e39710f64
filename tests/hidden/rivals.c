/*
 * In each round a new child exits while its parent is held at the next race point. Steps cannot say
 * this, as a `repeat` cannot fork. Arguments: rounds; 1 if the parent copies a page, 0 if it
 * unmaps.
 */
#include "user/user.h"

#define PAGES 3
#define WORDS (PAGE_SIZE / sizeof(uint64_t))

static void unmap(volatile uint64_t *pages)
{
    system_call(SYS_UNMAP, (uintptr_t)pages, 0, 0, 0);
}

static void play_round(unsigned round, uint64_t value, bool copies)
{
    volatile uint64_t *pages = map_pages('A', PAGES, 0);
    for (uint64_t page = 0; page < PAGES; page++)
        pages[page * WORDS] = value + page;
    if (fork_actor(round, 1, 1)) {
        PROVE_EQUAL(pages[(PAGES - 1) * WORDS], value + PAGES - 1);
        give_turn(0);
        wait_turn();
        exit_actor(0);
    }
    wait_turn();

    system_call(SYS_RACE_ARM, round, round, 0, 0);
    if (copies)
        pages[(PAGES - 1) * WORDS + 1] = ~value;
    else
        unmap(pages);
    system_call(SYS_RACE_END, 0, 0, 0, 0);
    wait_turn();
    if (!copies)
        return;
    PROVE_EQUAL(pages[(PAGES - 1) * WORDS], value + PAGES - 1);
    PROVE_EQUAL(pages[(PAGES - 1) * WORDS + 1], ~value);
    unmap(pages);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    for (unsigned round = 1; round <= arguments[0]; round++)
        play_round(round, random_next(&seed), arguments[1] != 0);
}
