/* 32-bit numbers in a nameless file in TMPDIR, so that a long trace takes no memory. */
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <stdint.h>

#define SPOOL_BLOCK ((size_t)1 << 20)

/* Returns a descriptor, or -1. */
int spool_create(struct error *error);

/* `first` and `count` are in numbers. */
bool spool_write(int spool, size_t first, const uint32_t *numbers, size_t count,
                 struct error *error);
bool spool_read(int spool, size_t first, uint32_t *numbers, size_t count, struct error *error);
