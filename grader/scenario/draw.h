/* Draws scenarios. The same arguments always give the same one. */
#pragma once

#include "scenario/scenario.h"

struct scenario scenario_draw(const struct generation *generation, const char *policy,
                              uint64_t seed);

/* A few steps that call the hooks of the trait, or with TRAIT_COUNT those of the policy. */
struct scenario scenario_sample(enum trait trait, const char *policy);
