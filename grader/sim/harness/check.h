/* The unit tests behind `make check`. They hold scenarios and properties, and no solution. */
#pragma once

#include <check.h>
#include <stddef.h>
#include <stdint.h>

/* One test, which runs in a process of its own, so that static variables start as zero. */
struct exercise {
    const char *policy; /* NULL in a test of every policy, and in those of the swap bitmap */
    const char *lesson; /* what the test is about, shown when it fails */
    uint32_t size;      /* frames, or swap slots */
    uint32_t faults;    /* for count_faults */
    void (*run)(const struct exercise *exercise, const char *policy);
    const char *script;
};

/* Each list ends with an entry that has no lesson. */
extern const struct exercise policy_properties[], policy_scenarios[], swap_exercises[];

/*
 * A script is words split by spaces, and a page is one character:
 *
 *   A    loads from page A         .    a tick
 *   Aw   stores to it              +A   pins A; -A unpins it
 *   A>BC must evict B or C         !A   unmaps A
 *   A>-  must find no frame        =2   there have been two writebacks
 */
void run_script(const struct exercise *exercise, const char *policy);

/* With a tick after each reference, the script must cause `faults` faults. */
void count_faults(const struct exercise *exercise, const char *policy);

#define CHECK_TAU 2

/* Adds a line to the story of the test, whose end is shown if it fails. */
void check_narrate(const char *format, ...) __attribute__((format(printf, 1, 2)));
