/*
 * In each round an unmap of a shared file mapping is held at the next race point, while another
 * thread makes the first store to each page. Steps cannot say this, as such a store may succeed or
 * come too late. One that succeeded must reach the file. Argument: race points.
 */
#include "user/user.h"

#define PAGES 2
#define WRITER 1

static volatile uint64_t base, value, rounds;
static volatile uint64_t expected[PAGES];

static void map_file(void)
{
    base = system_call(SYS_MAP, PAGES, MAP_WRITABLE | MAP_SHARED | MAP_FILE, 'F' - 'A',
                       FIRST_MAP_BLOCK);
}

static volatile uint64_t *word_of(unsigned page)
{
    return (volatile uint64_t *)(base + (uint64_t)page * PAGE_SIZE);
}

static void check_pages(void)
{
    for (unsigned page = 0; page < PAGES; page++)
        PROVE_EQUAL(*word_of(page) ^ expected[page], 0); /* the values depend on the timing */
}

static void run_writer(unsigned actor)
{
    (void)actor;
    for (uint64_t round = 0; round < rounds; round++) {
        wait_turn();
        check_pages();
        give_turn(0);
        wait_turn();
        /* A store that comes too late waits for the unmap, so the pages take turns to be first. */
        for (unsigned i = 0; i < PAGES; i++) {
            unsigned page = (i + round) % PAGES;
            if (try_store((uintptr_t)word_of(page), value + page) == VM_OK)
                expected[page] = value + page;
        }
        give_turn(0);
    }
    exit_actor(0);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    rounds = arguments[0] * PAGES;
    system_call(SYS_ON_FAULT, (uintptr_t)access_failed, 0, 0, 0);
    start_thread(WRITER, 1, run_writer);
    map_file();
    for (unsigned page = 0; page < PAGES; page++)
        expected[page] = *word_of(page);
    for (uint64_t round = 0; round < rounds; round++) {
        value = random_next(&seed);
        give_turn(WRITER);
        wait_turn();
        system_call(SYS_RACE_ARM, WRITER, 1 + round / PAGES, 0, 0);
        system_call(SYS_UNMAP, base, 0, 0, 0);
        system_call(SYS_RACE_END, 0, 0, 0, 0);
        wait_turn();
        map_file();
    }
    check_pages();
    wait_turn();
}
