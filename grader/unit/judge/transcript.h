/*
 * Evidence as text, so that a run can be judged again with no emulator. One line each:
 *
 *   KIND TICK CPU THREAD WHERE A B C D [TEXT]     an event; missing numbers at the end are 0
 *   =frame FRAME CONTENTS                         what the witness says from here on
 *   =block DISK BLOCK CONTENTS
 *   =tlb CPU ADDRESS PHYSICAL WRITABLE            a PHYSICAL of 0 is no entry
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "evidence/event.h"

/* Passes all on to `inner`, and writes each event to `text` after the answers it asked for. */
struct transcriber {
    struct observer inner;
    struct buffer text;
    const struct witness *witness;
};

struct observer transcriber_observer(struct transcriber *transcriber);

bool transcript_replay(const char *text, struct observer observer, struct error *error);
