/* Compares two runs fault by fault. */
#pragma once

#include "abi/boot_config.h"
#include "result/results.h"

/*
 * False if both faulted at the same references, on the same pages, with the same victims. Otherwise
 * their lists move into `difference`.
 */
bool difference_find(struct outcome *own, struct outcome *expected, struct difference *difference);

/* Only the reference at which they part, or UINT64_MAX. */
uint64_t difference_reference(const struct outcome *own, const struct outcome *expected);

char *difference_describe(const struct difference *difference, const struct boot_config *boot);

/* Both faulted there, and only the victims differ. */
bool difference_is_in_victim(const struct difference *difference);
