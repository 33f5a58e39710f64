/*
 * In each round a fork is held at the next race point, while another thread makes the first store
 * to a clean page. Steps cannot say this, as a `repeat` cannot fork. Argument: rounds.
 */
#include "user/user.h"

#define WRITER 1
#define OTHER_PAGES 3 /* more than there are frames */
#define WORDS (PAGE_SIZE / sizeof(uint64_t))

static volatile uint64_t *volatile page;
static volatile uint64_t value, rounds;

static void run_writer(unsigned actor)
{
    (void)actor;
    for (uint64_t round = 0; round < rounds; round++) {
        wait_turn();
        PROVE_EQUAL(*page, 0);
        give_turn(0);
        wait_turn();
        *page = value;
        give_turn(0);
    }
    exit_actor(TURN_NOBODY);
}

static void play_round(unsigned round, const volatile uint64_t *others)
{
    page = map_pages('A', 1, 0);
    give_turn(WRITER);
    wait_turn();

    system_call(SYS_RACE_ARM, WRITER, round, 0, 0);
    if (fork_actor(WRITER + round, 0, 1)) {
        wait_turn();
        exit_actor(0);
    }
    system_call(SYS_RACE_END, 0, 0, 0, 0);
    wait_turn();
    give_turn(WRITER + round);
    wait_turn();

    for (uint64_t other = 0; other < OTHER_PAGES; other++)
        PROVE_EQUAL(others[other * WORDS], 0);
    PROVE_EQUAL(*page, value);
    system_call(SYS_UNMAP, (uintptr_t)page, 0, 0, 0);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    const volatile uint64_t *others = map_pages('B', OTHER_PAGES, 0);
    rounds = arguments[0];
    start_thread(WRITER, 1, run_writer);
    for (unsigned round = 1; round <= rounds; round++) {
        value = random_next(&seed) | 1;
        play_round(round, others);
    }
}
