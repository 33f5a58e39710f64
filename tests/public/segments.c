/* Uses pages of constants, data, bss and stack, more of them than there are frames. */
#include "user/user.h"

#define PAGES 4
#define WORDS (PAGE_SIZE / sizeof(uint64_t))

static const volatile uint64_t constants[PAGES][WORDS] = {{10}, {11}, {12}, {13}};
static volatile uint64_t data[PAGES][WORDS] = {{20}, {21}, {22}, {23}};
static volatile uint64_t zeros[PAGES][WORDS];

void program_main(uint64_t seed, const uint64_t *arguments)
{
    (void)arguments;
    volatile uint64_t on_stack[WORDS + 1];
    on_stack[0] = seed;
    for (uint64_t round = 0; round < 3; round++) {
        for (uint64_t page = 0; page < PAGES; page++) {
            PROVE_EQUAL(constants[page][0], 10 + page);
            PROVE_EQUAL(data[page][0]++, 20 + page + round);
            PROVE_EQUAL(zeros[page][WORDS - 1]++, round);
        }
        PROVE_EQUAL(on_stack[0]++, seed + round);
    }
}
