/*
 * Which of student/'s code has run, in a build for `pagelab explore`. The compiler puts a call at
 * the start of each basic block, and the call sets the bit for its return address.
 */
#pragma once

#include "abi/layout.h"

#define PHYSICAL_COVERAGE PHYSICAL_JOURNAL /* such a build keeps no journal */
#define COVERAGE_BYTES 8192                /* for the first 256 KiB of code */
#define COVERAGE_GRAIN 4                   /* a call is longer, so each has a bit of its own */

#define COVERAGE_BIT(address) (((address) - (KERNEL_BASE + PHYSICAL_STUDENT)) / COVERAGE_GRAIN)
