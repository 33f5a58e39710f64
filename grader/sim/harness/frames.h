/* Stands in for the MMU and the pager: one process, its frames, and all of mm/policy.h. */
#pragma once

#include "mm/policy.h"
#include "sim/harness/exchange.h"

/* The linker gathers one pointer from each POLICY(). Weak, because there may be none. */
extern const struct policy *const __start_policies[] __attribute__((weak));
extern const struct policy *const __stop_policies[] __attribute__((weak));

/* NULL if no policy has that name and a `choose`. */
const struct policy *frames_find_policy(const char *name);

/* Once in a process: nothing can reset a policy's static variables. */
void frames_start(const struct policy *policy, const struct host_settings *chosen);

enum access {
    ACCESS_HIT,      /* `fault` has its frame */
    ACCESS_FAULT,    /* `fault` has its victim and frame */
    ACCESS_NO_FRAME, /* all are pinned, and the policy said so */
};

enum access frames_access(uint32_t page, bool is_store, struct page_fault *fault);
void frames_tick(void);

/* These do nothing to a page that is not resident. */
void frames_pin(uint32_t page, bool is_pinned);
void frames_unmap(uint32_t page);

uint64_t frames_writebacks(void);
