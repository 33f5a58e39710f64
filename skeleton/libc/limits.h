/* gcc's own file has the numbers. The macro keeps it from looking for a C library. */
#pragma once

#define _LIBC_LIMITS_H_ /* NOLINT */
#include_next <limits.h>

#define SSIZE_MAX LONG_MAX
#define WORD_BIT 32
#define LONG_BIT 64
