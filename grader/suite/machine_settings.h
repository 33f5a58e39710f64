/* The keys of a test's [machine], [baseline] and [races] sections. */
#pragma once

#include "abi/boot_config.h"
#include "base/buffer.h"
#include "base/error.h"

struct machine_settings {
    struct boot_config boot;
    uint32_t most_frames; /* if above boot.frames, the seed picks between the two */
    uint32_t tick_every;  /* references of one actor; 0 for no ticks */
    uint32_t seed;        /* unless it is 0, it takes the place of the test's own */
};

bool machine_settings_set(struct machine_settings *settings, const char *key, const char *value,
                          struct error *error);
bool race_settings_set(struct machine_settings *settings, const char *key, const char *value,
                       struct error *error);

/* Appends [machine] and [races], with what differs from the defaults. It writes no `arguments`. */
void machine_settings_write(const struct machine_settings *settings,
                            const struct machine_settings *defaults, struct buffer *text);
