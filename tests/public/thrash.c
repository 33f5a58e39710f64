/*
 * Processes take turns. In each turn one goes through all its pages and raises a tick.
 * Arguments: processes, pages of each, turns of each.
 */
#include "user/user.h"

#define WORDS (PAGE_SIZE / sizeof(uint64_t))

static void work(uint64_t seed, uint64_t page_count, uint64_t turns)
{
    volatile uint64_t *pages = map_pages('A', (uint32_t)page_count, 0);
    for (uint64_t turn = 0; turn < turns; turn++) {
        if (turn > 0) {
            give_turn(TURN_NEXT);
            wait_turn();
        }
        for (uint64_t page = 0; page < page_count; page++) {
            if (page == 0 || turn == 0)
                pages[page * WORDS] = seed + page;
            PROVE_EQUAL(pages[page * WORDS], seed + page);
        }
        tick();
    }
    exit_actor(TURN_NEXT);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    for (unsigned actor = 1; actor < arguments[0]; actor++) {
        if (fork_actor(actor, actor % 2, 1)) {
            wait_turn();
            work(seed * actor, arguments[1], arguments[2]);
        }
    }
    work(~seed, arguments[1], arguments[2]);
}
