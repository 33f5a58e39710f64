/* The keys of a test's [machine], [baseline] and [races] sections. */
#pragma once

#include "abi/boot_config.h"
#include "base/error.h"

struct machine_settings {
    struct boot_config boot;
    uint32_t most_frames; /* if above boot.frames, the seed picks between the two */
    uint32_t tick_every;  /* references of one actor; 0 for no ticks */
};

bool machine_settings_set(struct machine_settings *settings, const char *key, const char *value,
                          struct error *error);
bool race_settings_set(struct race_schedule *races, const char *key, const char *value,
                       struct error *error);
