/*
 * A parent keeps changing its pages and forking. Each child checks the pages as they were at its
 * birth, changes them and exits, all while the others run. Arguments: children, pages.
 */
#include "user/user.h"

#define WORDS (PAGE_SIZE / sizeof(uint64_t))

static void renew(volatile uint64_t *pages, uint64_t count, uint64_t old, uint64_t new)
{
    for (uint64_t page = 0; page < count; page++) {
        PROVE_EQUAL(pages[page * WORDS], old * (page + 1));
        pages[page * WORDS] = new *(page + 1);
    }
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    uint64_t count = arguments[1];
    volatile uint64_t *pages = map_pages('A', (uint32_t)count, 0);
    uint64_t value = 0;
    for (unsigned child = 1; child <= arguments[0]; child++) {
        uint64_t next = random_next(&seed);
        renew(pages, count, value, next);
        value = next;
        if (fork_actor(child, 1 + child % 2, 1)) {
            renew(pages, count, value, ~value);
            renew(pages, count, ~value, 0);
            exit_actor(TURN_NOBODY);
        }
    }
    renew(pages, count, value, 0);
}
