/*
 * Happens-before, after Flanagan and Freund's FastTrack: each strand has a vector clock, and each
 * access is remembered with only its own strand's time.
 */
#pragma once

#include "build/debug_info.h"
#include "checked/suspicion.h"

#define SHADOW_SIZE PHYSICAL_PAGE_TABLES /* of the memory above KERNEL_BASE */
#define WORD_BYTES 8

struct clock {
    uint32_t times[STRANDS];
};

struct access {
    struct action action;
    uint32_t time;
    uint8_t bytes; /* a bit for each of the word */
};

/* A lock, an atomic variable, or anything else by which strands are ordered. */
struct signal {
    uint32_t address;
    uint8_t atomic_bytes; /* a bit for each of the word that its atomic accesses have covered */
    struct clock clock;
};

struct word {
    ARRAY(struct access) accesses; /* those that no later one stands for */
    ARRAY(struct signal) signals;
    bool is_looked_up; /* in the debug info, which gave the next */
    uint8_t volatile_bytes;
};

struct shadow {
    struct debug_info *debug_info; /* says whether a byte is declared volatile */
    struct clock clocks[STRANDS];
    struct word *pages[SHADOW_SIZE / PAGE_SIZE];
};

/* `atomic_size` is that of an atomic access, and 0 for any other signal. */
void shadow_release(struct shadow *shadow, uint32_t strand, uint32_t address, uint32_t atomic_size);
void shadow_acquire(struct shadow *shadow, uint32_t strand, uint32_t address, uint32_t atomic_size);
bool shadow_is_atomic(struct shadow *shadow, uint32_t address);

/* Remembers it. True if it races, or uses a destroyed page; `found` then says with what. */
bool shadow_access(struct shadow *shadow, const struct action *action, struct suspicion *found);

void shadow_free(struct shadow *shadow);
