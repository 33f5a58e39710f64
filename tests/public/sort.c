/* Merge-sorts keys that lie far apart, and checks their order and their sum. Argument: pages. */
#include "user/user.h"

#define KEYS_PER_PAGE 4

struct record {
    uint64_t key;
    char padding[PAGE_SIZE / KEYS_PER_PAGE - sizeof(uint64_t)];
};

static void merge(const struct record *from, struct record *to, uint64_t middle, uint64_t end)
{
    for (uint64_t left = 0, right = middle, next = 0; next < end; next++) {
        bool take_left = right == end || (left < middle && from[left].key <= from[right].key);
        to[next].key = from[take_left ? left++ : right++].key;
    }
}

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    uint64_t count = arguments[0] * KEYS_PER_PAGE;
    struct record *from = map_pages('A', (uint32_t)arguments[0], 0);
    struct record *to = map_pages('B', (uint32_t)arguments[0], 0);
    uint64_t sum = 0;
    for (uint64_t i = 0; i < count; i++)
        sum += from[i].key = random_next(&seed);

    for (uint64_t run = 1; run < count; run *= 2) {
        for (uint64_t first = 0; first < count; first += 2 * run)
            merge(from + first, to + first, least(run, count - first),
                  least(2 * run, count - first));
        struct record *sorted = to;
        to = from;
        from = sorted;
    }

    for (uint64_t i = 0; i < count; i++) {
        PROVE_EQUAL(i == 0 || from[i - 1].key <= from[i].key, true);
        sum -= from[i].key;
    }
    PROVE_EQUAL(sum, 0);
}
