/* The ring-3 library for test programs. abi/syscall.h describes each call. */
#pragma once

#include "abi/layout.h"
#include "abi/probe.h"
#include "abi/random.h"
#include "abi/result.h"
#include "abi/syscall.h"

#include <stdbool.h>
#include <stddef.h>

/* Every program defines this. Actor 0 runs it, with the `arguments` of the test file. */
void program_main(uint64_t seed, const uint64_t *arguments);

uint64_t user_probe(enum probe_kind kind, uint64_t a, uint64_t b, uint64_t c);

/* Fails the test under the rule lost-write unless the two are equal. */
#define CHECK_EQUAL(found, expected) check_equal(found, expected, __LINE__)
void check_equal(uint64_t found, uint64_t expected, unsigned line);

/* The same, but the grader sees both and compares them itself, which costs a stop. */
#define PROVE_EQUAL(found, expected) user_probe(PROBE_RESULT, __LINE__, expected, found)

uint64_t system_call(enum syscall number, uint64_t a, uint64_t b, uint64_t c, uint64_t d);

/* Zero-filled, writable pages. `name` is the letter that the grader's messages call them by. */
void *map_pages(char name, uint32_t pages, uint32_t flags);

/* Returns true in the child. */
bool fork_actor(unsigned actor, unsigned cpu, uint32_t priority);

/* The function must end with exit_actor. */
void start_thread(unsigned actor, unsigned cpu, void (*function)(unsigned actor));

/* Reports that this actor has done all its work, and ends it. Every actor must. */
_Noreturn void exit_actor(unsigned next_turn);

void tick(void);
void give_turn(unsigned target);
void wait_turn(void);

enum vm_result try_load(uint64_t address, uint64_t *value);
enum vm_result try_store(uint64_t address, uint64_t value);
void access_failed(void);
