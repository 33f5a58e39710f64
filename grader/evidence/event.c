#include "evidence/event.h"

#include "abi/random.h"

#include <string.h>

contents_t contents_of(const void *page)
{
    uint64_t hash = 0;
    uint64_t any_bits = 0;
    for (size_t offset = 0; offset < PAGE_SIZE; offset += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const char *)page + offset, sizeof word);
        any_bits |= word;
        hash ^= word;
        hash = random_next(&hash);
    }
    return any_bits == 0 ? CONTENTS_ZERO : hash | 2;
}

const char *event_kind_name(uint32_t kind)
{
    static const char *const names[EVENT_KIND_COUNT] = {
        [PROBE_SPACE] = "space",
        [PROBE_MAPPING] = "mapping",
        [PROBE_CONTENTS] = "contents",
        [PROBE_INHERIT] = "inherit",
        [PROBE_ACTOR] = "actor",
        [PROBE_ENTER] = "enter",
        [PROBE_LEAVE] = "leave",
        [PROBE_BAD_ACCESS] = "bad-access",
        [PROBE_FRAME_TAKE] = "frame-take",
        [PROBE_FRAME_FREE] = "frame-free",
        [PROBE_FRAME_ZERO] = "frame-zero",
        [PROBE_FRAME_COPY] = "frame-copy",
        [PROBE_SLOT_TAKE] = "slot-take",
        [PROBE_SLOT_FREE] = "slot-free",
        [PROBE_DISK_START] = "disk-start",
        [PROBE_DISK_END] = "disk-end",
        [PROBE_SUSPEND] = "suspend",
        [PROBE_HOLD] = "hold",
        [PROBE_NOT_WRITTEN] = "not-written",
        [PROBE_PANIC] = "panic",
        [PROBE_ALL_EXITED] = "all-exited",
        [PROBE_DELAYED] = "delayed",
        [PROBE_JOURNAL] = "journal",
        [PROBE_SWITCH] = "switch",
        [PROBE_FLUSH_PAGE] = "flush-page",
        [PROBE_FLUSH_TAG] = "flush-tag",
        [PROBE_RESULT] = "result",
        [PROBE_STEP] = "step",
        [PROBE_CHECK_FAILED] = "check-failed",
        [PROBE_FINISHED] = "finished",
        [EVENT_PTE] = "pte",
        [EVENT_PAGE_FAULT] = "page-fault",
        [EVENT_TIME] = "time",
        [EVENT_TAMPER] = "tamper",
        [EVENT_CRASH] = "crash",
    };
    return kind < EVENT_KIND_COUNT ? names[kind] : "unknown";
}
