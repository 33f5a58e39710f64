/* Keeps the cache to its size. Its entries lie in folders that are named by a hash. */
#pragma once

#include <stdint.h>

#define CACHE_DEFAULT_MEBIBYTES 256

/* Nothing is trimmed until the returned descriptor, and each fork's copy of it, is closed. */
int cache_hold(const char *cache);

/* Removes the least recently used entries beyond `limit` bytes, unless the cache is held. */
void cache_trim(const char *cache, uint64_t limit);
