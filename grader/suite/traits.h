/* What a generated scenario may have. docs/explore.md describes each. */
#pragma once

#include "suite/parts.h"

/* Constant, name, and the features of a test that it needs. */
#define TRAITS(X)                                                     \
    X(THREADS, "threads", 0)                                          \
    X(ERRORS, "errors", 0)                                            \
    X(LARGE, "large", 0)                                              \
    X(TICKS, "ticks", 0)                                              \
    X(PAGED_PROGRAM, "paged-program", 0)                              \
    X(PIN, "pin", 1U << FEATURE_PIN)                                  \
    X(READ, "read", 1U << FEATURE_READ)                               \
    X(FORK, "fork", 1U << FEATURE_FORK)                               \
    X(SHARED_MAPPING, "shared-mapping", 1U << FEATURE_SHARED_MAPPING) \
    X(DAEMON, "daemon", 1U << FEATURE_DAEMON)                         \
    X(QUOTAS, "quotas", 1U << FEATURE_QUOTAS)                         \
    X(SUPERPAGES, "superpages", 1U << FEATURE_SUPERPAGES)             \
    X(TAGS, "tags", 1U << FEATURE_TAGS)

#define TRAIT_CONSTANT(constant, ...) TRAIT_##constant,
enum trait { TRAITS(TRAIT_CONSTANT) TRAIT_COUNT };

#define ALL_TRAITS ((1U << TRAIT_COUNT) - 1)

extern const char *const trait_names[TRAIT_COUNT + 1];

/* A test's [generate]. The traits are a bit each. */
struct generation {
    uint32_t runs; /* 0 in a test that is written out */
    uint32_t allowed;
    uint32_t wanted;  /* each scenario has one of these, if there are any */
    uint32_t shrinks; /* how many runs the shrinking of a failure may take */
};

/* The traits that need one of these features. */
uint32_t traits_needing(uint32_t features);

bool generation_set(struct generation *generation, const char *key, const char *value,
                    struct error *error);
