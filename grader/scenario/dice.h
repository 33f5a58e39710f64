/* Small draws, for the generator. */
#pragma once

#include "abi/random.h"
#include "base/memory.h"

static inline bool chance(uint64_t *dice, uint32_t percent)
{
    return random_below(dice, 100) < percent;
}

static inline uint32_t between(uint64_t *dice, uint32_t least, uint32_t most)
{
    return least + random_below(dice, most - least + 1);
}

/* One of the numbers. One that is given twice is twice as likely. */
#define ONE_OF(dice, ...) \
    ((const uint32_t[]){__VA_ARGS__})[random_below(dice, COUNT_OF(((uint32_t[]){__VA_ARGS__})))]
