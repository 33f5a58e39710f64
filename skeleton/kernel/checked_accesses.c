/* What gcc's -fsanitize=thread calls in a checked build: before each access, and for each atomic.
 */
#include "kernel/journal.h"
#include "kernel/string.h"

#include <stdbool.h>

#define ADD(kind, address, size) \
    journal_add(JOURNAL_##kind, (uintptr_t)(address), size, __builtin_frame_address(0))

/* NOLINTBEGIN(bugprone-macro-parentheses): types and parts of names take none */
#define ACCESS(name, kind, size)            \
    void __tsan_##name##size(void *address) \
    {                                       \
        ADD(kind, address, size);           \
    }

#define ACCESSES(size)       \
    ACCESS(read, READ, size) \
    ACCESS(write, WRITE, size) ACCESS(volatile_read, LOAD, size) ACCESS(volatile_write, STORE, size)

#define CHANGE(bits, name, builtin)                                                         \
    uint##bits##_t __tsan_atomic##bits##_##name(uint##bits##_t *word, uint##bits##_t value) \
    {                                                                                       \
        ADD(EXCHANGE, word, sizeof value);                                                  \
        return builtin(word, value, __ATOMIC_SEQ_CST);                                      \
    }

#define COMPARE(bits, name)                                                           \
    bool __tsan_atomic##bits##_##name(uint##bits##_t *word, uint##bits##_t *old,      \
                                      uint##bits##_t value)                           \
    {                                                                                 \
        ADD(EXCHANGE, word, sizeof value);                                            \
        return __atomic_compare_exchange_n(word, old, value, false, __ATOMIC_SEQ_CST, \
                                           __ATOMIC_SEQ_CST);                         \
    }

#define ATOMICS(bits)                                                            \
    uint##bits##_t __tsan_atomic##bits##_load(const uint##bits##_t *word)        \
    {                                                                            \
        ADD(LOAD, word, sizeof *word);                                           \
        return __atomic_load_n(word, __ATOMIC_SEQ_CST);                          \
    }                                                                            \
    void __tsan_atomic##bits##_store(uint##bits##_t *word, uint##bits##_t value) \
    {                                                                            \
        ADD(STORE, word, sizeof value);                                          \
        __atomic_store_n(word, value, __ATOMIC_SEQ_CST);                         \
    }                                                                            \
    CHANGE(bits, exchange, __atomic_exchange_n)                                  \
    CHANGE(bits, fetch_add, __atomic_fetch_add)                                  \
    CHANGE(bits, fetch_sub, __atomic_fetch_sub)                                  \
    CHANGE(bits, fetch_and, __atomic_fetch_and)                                  \
    CHANGE(bits, fetch_or, __atomic_fetch_or)                                    \
    CHANGE(bits, fetch_xor, __atomic_fetch_xor)                                  \
    CHANGE(bits, fetch_nand, __atomic_fetch_nand)                                \
    COMPARE(bits, compare_exchange_strong)                                       \
    COMPARE(bits, compare_exchange_weak)
/* NOLINTEND(bugprone-macro-parentheses) */

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)
ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)

void __tsan_read_range(void *address, size_t size)
{
    ADD(READ, address, size);
}

void __tsan_write_range(void *address, size_t size)
{
    ADD(WRITE, address, size);
}

/* Bochs keeps all accesses in order, and nothing runs constructors. */
void __tsan_init(void)
{
}
void __tsan_atomic_thread_fence(void) __attribute__((alias("__tsan_init")));
void __tsan_atomic_signal_fence(void) __attribute__((alias("__tsan_init")));

/* A checked build calls these in place of those of kernel/string.h. */
void *__checked_memset(void *to, int byte, size_t size)
{
    ADD(WRITE, to, size);
    return memset(to, byte, size);
}

void *__checked_memmove(void *to, const void *from, size_t size)
{
    ADD(READ, from, size);
    ADD(WRITE, to, size);
    return memmove(to, from, size);
}

void *__checked_memcpy(void *to, const void *from, size_t size)
{
    ADD(READ, from, size);
    ADD(WRITE, to, size);
    return memcpy(to, from, size);
}
