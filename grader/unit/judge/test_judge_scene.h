/*
 * A scripted machine for the judge. It has one process, with an actor on each of two CPUs, and
 * mapping 0: four private, writable pages, A0 to A3. The script plays both kernel and hardware.
 */
#pragma once

#include "abi/result.h"
#include "abi/step.h"
#include "judge/judge.h"
#include "unit/judge/transcript.h"
#include "unit/unit.h"

#include <string.h>

enum { SCENE_FRAMES = 3, SCENE_SLOTS = 2, SCENE_PAGES = 4, SCENE_MAPPINGS = 2 };

/* Pages are numbered through the mappings. B0 is the first of mapping 1, once that exists. */
enum { A0, A1, A2, A3, B0 };

struct scene {
    uint32_t actor; /* who acts, on the CPU of the same number */
    uint64_t tick;
    contents_t frames[SCENE_FRAMES];
    contents_t blocks[FILE_DISK + 1][FILE_BLOCKS];
    uint64_t ptes[SCENE_MAPPINGS * SCENE_PAGES];
    struct tlb_entry tlbs[2][SCENE_PAGES]; /* of mapping 0 */
};

extern struct scene scene;

void scene_begin(enum victim_check victims);

/* Asserts the outcome so far, and that the scene's transcript gives the same one. */
void scene_expect(enum rule rule, const char *words);
const struct outcome *scene_outcome(void);

void emit(uint32_t kind, uint64_t a, uint64_t b, uint64_t c, uint64_t d);

/* What a kernel does. */
void enter(enum hook hook, uint32_t page, uint64_t last_argument);
void leave(enum hook hook, enum vm_result result);
void fault(uint32_t page, bool is_write);
void set_pte(uint32_t page, uint64_t pte);
void map_page(uint32_t page, uint32_t frame, bool writable);
void flush(uint32_t cpu, uint32_t page);
void shoot_down(uint32_t page);
void zero(uint32_t frame);
void start_transfer(enum disk disk, uint32_t block, uint32_t frame, bool is_write);
void end_transfer(bool succeeded);
void swap_out(uint32_t slot, uint32_t frame); /* takes the slot and writes */

/* What a program and its MMU do. A store changes the frame. */
void step(enum step_code code, uint32_t page, uint32_t stored, uint64_t last_loaded);
void touch(uint32_t cpu, uint32_t page, bool is_store);

/* A whole, correct fault that gives a new page a free frame. */
void first_fault(uint32_t page, uint32_t frame);
