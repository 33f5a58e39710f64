/* The bridge's side of gdb/checks.gdb, which runs a test's scripts from trigger to trigger. */
#pragma once

#include "machine/job.h"
#include "machine/recorder.h"

struct script_calls {
    const struct machine_job *job;
    const char *folder; /* GDB's */
    bool are_running;
    bool has_trigger, has_rejected, has_failed;
    struct trigger trigger;
    struct last_byte {
        uint64_t address, tick;
        uint8_t value;
    } last_bytes[CPU_MAX];
    struct error error; /* if one has failed */
};

/* Writes the program, if the test has scripts, for `run-checks` to find. */
bool script_calls_write(const struct script_calls *calls, struct error *error);

/* What the scripts have printed, once they have ended. */
char *script_calls_printed(const struct script_calls *calls);

/* Answers the packet if it is the scripts' business. While they run, nothing changes the machine.
 */
bool script_calls_answer(struct script_calls *calls, struct recorder *recorder, uint32_t cpu,
                         const char *packet, struct buffer *reply);
