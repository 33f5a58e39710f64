/* Compares two runs fault by fault. */
#pragma once

#include "abi/boot_config.h"
#include "result/results.h"

/* Where two runs part that do so. It has copies of their lists. */
struct difference difference_make(const struct outcome *own, const struct outcome *expected);

/*
 * Only the reference at which they part. UINT64_MAX if both faulted at the same references, on the
 * same pages, with the same victims.
 */
uint64_t difference_reference(const struct outcome *own, const struct outcome *expected);

char *difference_describe(const struct difference *difference, const struct boot_config *boot);

/* Both faulted there, and only the victims differ. */
bool difference_is_in_victim(const struct difference *difference);
