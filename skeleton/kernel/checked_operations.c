/* What gcc's -fsanitize=undefined calls in a checked build, when an operation has gone wrong. */
#include "kernel/debug.h"
#include "kernel/journal.h"

#include <stdbool.h>

/* The layouts are gcc's. */
struct type {
    uint16_t kind;
    uint16_t info; /* of an integer: twice the logarithm of its bits, plus 1 if it is signed */
    char name[];
};

struct site {
    const char *file;
    uint32_t line, column;
    const struct type *types[2];
};

/* An integer of more than 64 bits comes as a pointer, and is shown as 0. */
static int64_t value_of(const struct type *type, uint64_t raw)
{
    unsigned bits = 1U << (type->info >> 1);
    if (bits > 64)
        return 0;
    return type->info & 1 ? (int64_t)(raw << (64 - bits)) >> (64 - bits) : (int64_t)raw;
}

/* Once for each site, since it may lie in a loop. */
static void note(struct site *site, enum undefined what, int64_t left, int64_t right,
                 const uintptr_t *frame)
{
    if (__atomic_exchange_n(&site->column, UINT32_MAX, __ATOMIC_SEQ_CST) == UINT32_MAX)
        return;
    journal_add_operand(left);
    journal_add_operand(right);
    journal_add(JOURNAL_UNDEFINED, 0, what, frame);
}

#define NOTE(what, left, right) \
    note(site, UNDEFINED_##what, left, right, __builtin_frame_address(0))

#define ARITHMETIC(name, what)                                                              \
    void __ubsan_handle_##name##_overflow(struct site *site, uint64_t left, uint64_t right) \
    {                                                                                       \
        NOTE(what, value_of(site->types[0], left), value_of(site->types[0], right));        \
    }

ARITHMETIC(add, ADD)
ARITHMETIC(sub, SUBTRACT)
ARITHMETIC(mul, MULTIPLY)
ARITHMETIC(divrem, DIVIDE)

void __ubsan_handle_negate_overflow(struct site *site, uint64_t value)
{
    NOTE(NEGATE, value_of(site->types[0], value), 0);
}

void __ubsan_handle_shift_out_of_bounds(struct site *site, uint64_t value, uint64_t distance)
{
    NOTE(SHIFT, value_of(site->types[0], value), value_of(site->types[1], distance));
}

void __ubsan_handle_load_invalid_value(struct site *site, uint64_t value)
{
    NOTE(BOOL, (uint8_t)value, 0);
}

void __ubsan_handle_invalid_builtin(struct site *site)
{
    NOTE(ZERO_BITS, 0, 0);
}

/* gcc gives the length only in the name, such as "int [1]". For a length of 0 it writes a star. */
static bool is_open(const struct type *array)
{
    const char *length = array->name;
    while (*length != '\0' && *length++ != '[')
        continue;
    if (length[0] == '*' || length[0] == '0')
        return boot_config.checked & CHECKED_OPEN_0;
    return length[0] == '1' && length[1] == ']' && boot_config.checked & CHECKED_OPEN_1;
}

void __ubsan_handle_out_of_bounds(struct site *site, uint64_t index)
{
    if (is_open(site->types[0]))
        return;
    NOTE(INDEX, 0, 0);
    panic_at(CALLER, "the index %ld is out of bounds for an array %s",
             value_of(site->types[1], index), site->types[0]->name);
}
