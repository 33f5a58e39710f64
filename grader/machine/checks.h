/* The bridge's side of gdb/checks.gdb, which runs a test's scripts from cue to cue. */
#pragma once

#include "machine/job.h"
#include "machine/recorder.h"

struct checks {
    const struct machine_job *job;
    const char *folder; /* GDB's */
    bool are_running;
    bool has_cue, has_rejected, has_failed;
    struct cue cue;
    struct last_byte {
        uint64_t address, tick;
        uint8_t value;
    } last_bytes[CPU_MAX];
    struct error error; /* if one has failed */
};

/* Writes the program, if the test has scripts, for `run-checks` to find. */
bool checks_write(const struct checks *checks, struct error *error);

/* What the scripts have printed, once they have ended. */
char *checks_printed(const struct checks *checks);

/* Answers the packet if it is the scripts' business. While they run, nothing changes the machine.
 */
bool checks_answer(struct checks *checks, struct recorder *recorder, uint32_t cpu,
                   const char *packet, struct buffer *reply);
