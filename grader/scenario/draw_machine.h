/* The first draws of a scenario: which traits it has, and its machine. */
#pragma once

#include "scenario/scenario.h"

#define HAS(traits, name) (((traits) >> TRAIT_##name & 1) != 0)

/* Each scenario leaves most traits out, so that a rare pair of them gets dense runs. */
uint32_t draw_traits(const struct generation *generation, uint64_t *dice);

struct machine_settings draw_machine(uint32_t traits, const char *policy, uint64_t *dice);
