/* Two threads multiply square matrices whose rows are a page each. Argument: the size. */
#include "user/user.h"

typedef uint64_t row_t[PAGE_SIZE / sizeof(uint64_t)];

static row_t *left, *right, *product;
static uint64_t size, salt;

static uint64_t entry(uint64_t matrix, uint64_t row, uint64_t column)
{
    uint64_t state = salt + (matrix * size + row) * size + column;
    return random_next(&state);
}

/* In this order each row of the product is changed again after it has been evicted. */
static void multiply(uint64_t first_row)
{
    for (uint64_t inner = 0; inner < size; inner++)
        for (uint64_t row = first_row; row < size; row += 2)
            for (uint64_t column = 0; column < size; column++)
                product[row][column] += left[row][inner] * right[inner][column];
}

static void help(unsigned actor)
{
    multiply(actor);
    exit_actor(0);
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    size = arguments[0];
    salt = seed;
    left = map_pages('A', (uint32_t)size, 0);
    right = map_pages('B', (uint32_t)size, 0);
    product = map_pages('C', (uint32_t)size, 0);
    for (uint64_t i = 0; i < size * size; i++) {
        left[i / size][i % size] = entry(0, i / size, i % size);
        right[i / size][i % size] = entry(1, i / size, i % size);
    }
    start_thread(1, 1, help);
    multiply(0);
    wait_turn();

    for (uint64_t row = 0; row < size; row++) {
        for (uint64_t column = 0; column < size; column++) {
            uint64_t expected = 0;
            for (uint64_t inner = 0; inner < size; inner++)
                expected += entry(0, row, inner) * entry(1, inner, column);
            PROVE_EQUAL(product[row][column], expected);
        }
    }
}
