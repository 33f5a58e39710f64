#include "judge/timeline.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_worth_showing(const struct event *event)
{
    if (event->kind == PROBE_STEP)
        return (union step){.bits = event->arguments[2]}.code <= STEP_HAMMER;
    return event->kind == EVENT_PTE ||
           (event->kind >= PROBE_SWITCH && event->kind <= PROBE_FLUSH_TAG) ||
           (event->kind >= PROBE_ENTER && event->kind <= PROBE_PANIC);
}

void timeline_remember(struct recent_events *recent, const struct event *event)
{
    if (is_worth_showing(event))
        recent->events[recent->count++ % RECENT_EVENTS] = *event;
}

static char *describe_directory_entry(const struct model *model, const uint64_t *arguments)
{
    const struct mapping_model *mapping = find_by_directory(model, arguments[0], arguments[1]);
    uint64_t entry = arguments[2];
    if (mapping == NULL)
        return copy_string("writes to a page directory");
    if (!(entry & PTE_LARGE))
        return format_string("directory entry of %s: small pages", name_of(mapping->pages).text);
    return format_string("%slarge entry of %s: from frame %u%s%s",
                         arguments[3] == WRITER_MMU ? "MMU sets " : "",
                         name_of(mapping->pages).text, frame_of(entry),
                         entry & PTE_ACCESSED ? " A" : "", entry & PTE_DIRTY ? " D" : "");
}

static char *describe_pte(const struct model *model, const uint64_t *arguments)
{
    const struct virtual_page_model *page = find_by_address(model, arguments[0], arguments[1]);
    uint64_t pte = arguments[2];
    if (page == NULL)
        return copy_string("writes to a page table");
    if (!(pte & PTE_PRESENT))
        return format_string("PTE of %s: not present", name_of(page).text);
    return format_string("%sPTE of %s: frame %u%s%s%s",
                         arguments[3] == WRITER_MMU ? "MMU sets " : "", name_of(page).text,
                         frame_of(pte), pte & PTE_WRITABLE ? " W" : "",
                         pte & PTE_ACCESSED ? " A" : "", pte & PTE_DIRTY ? " D" : "");
}

static char *describe_enter(const struct model *model, const uint64_t *arguments)
{
    bool has_page = arguments[0] >= HOOK_FAULT && arguments[0] <= HOOK_READ;
    const struct virtual_page_model *page =
        has_page ? find_pages(model, arguments[1], arguments[2], 1) : NULL;
    return format_string("%s(%s) begins", hook_name(arguments[0]),
                         page != NULL ? name_of(page).text : "");
}

static char *describe_step(union step step)
{
    static const char *const verbs[] = {"loads from", "stores to", "keeps storing to"};
    return format_string("the program %s %c%u", verbs[step.code], 'A' + step.region % REGION_MAX,
                         (unsigned)step.page);
}

static char *describe(const struct model *model, const struct event *event)
{
    static const char *const points[RACE_AFTER_LAST] = {
        [RACE_LOCK] = "taking a mutex",
        [RACE_PTE] = "changing a PTE",
        [RACE_IPI] = "sending an IPI",
        [RACE_FRAME] = "handling a frame",
        [RACE_DISK] = "a transfer",
        [RACE_ACCESS] = "a racing access",
        [RACE_START] = "its step",
        [RACE_UNLOCKED] = "what follows the release of a lock",
        [RACE_WAKE] = "using a condition",
        [RACE_SLOT] = "taking or freeing a slot",
        [RACE_COREMAP] = "changing the coremap or a page's users",
        [RACE_POLICY] = "the policy runs",
        [RACE_DISK_END] = "its transfer ends",
        [RACE_RETRY] = "it tries the access again"};
    const uint64_t *arguments = event->arguments;
    int first = (int)arguments[0];
    switch (event->kind) {
    case EVENT_PTE:
        return is_directory(model, arguments[0]) ? describe_directory_entry(model, arguments)
                                                 : describe_pte(model, arguments);
    case PROBE_SWITCH:
        return format_string("switches to process %d, tag %d, %s", first, (int)arguments[1],
                             arguments[2] ? "flushed" : "not flushed");
    case PROBE_FLUSH_PAGE:
        return copy_string("flushes a page of its current tag");
    case PROBE_FLUSH_TAG:
        return format_string("flushes the tag %d", first);
    case PROBE_ENTER:
        return describe_enter(model, arguments);
    case PROBE_LEAVE:
        return format_string("%s returns%s%s", hook_name(arguments[0]),
                             arguments[1] != VM_OK ? " " : "",
                             arguments[1] != VM_OK ? result_name(arguments[1]) : "");
    case PROBE_STEP:
        return describe_step((union step){.bits = arguments[2]});
    case PROBE_FRAME_TAKE:
        return format_string("frame_allocate gives frame %d", first);
    case PROBE_FRAME_FREE:
        return format_string("frame_free(%d)", first);
    case PROBE_FRAME_ZERO:
        return format_string("frame_zero(%d)", first);
    case PROBE_FRAME_COPY:
        return format_string("frame_copy(%d, %d)", first, (int)arguments[1]);
    case PROBE_SLOT_TAKE:
        if (first < 0)
            return copy_string("swap_allocate finds no slot");
        return format_string("swap_allocate gives slot %d", first);
    case PROBE_SLOT_FREE:
        return format_string("swap_free(%d)", first);
    case PROBE_DISK_START:
        return format_string("%s_%s(%d, frame %d) starts", first == SWAP_DISK ? "swap" : "file",
                             arguments[3] ? "write" : "read", (int)arguments[1], (int)arguments[2]);
    case PROBE_DISK_END:
        return copy_string(first ? "the transfer ends" : "the transfer fails");
    case PROBE_SUSPEND:
        return format_string("process %d is %s", first, arguments[1] ? "suspended" : "resumed");
    case PROBE_HOLD:
        if (arguments[0] >= RACE_AFTER_LAST)
            return copy_string("is held after its step");
        if (arguments[1] == 0)
            return format_string("is held by the schedule before %s", points[arguments[0]]);
        return format_string("is held for up to %" PRIu64 " cycles before %s", arguments[1],
                             points[arguments[0]]);
    default:
        return copy_string(event_kind_name(event->kind));
    }
}

void timeline_write(const struct recent_events *recent, const struct model *model,
                    timeline_list *timeline)
{
    uint64_t end = recent->count;
    for (uint64_t i = end > RECENT_EVENTS ? end - RECENT_EVENTS : 0; i < end; i++) {
        const struct event *event = &recent->events[i % RECENT_EVENTS];
        OWNED char *text = describe(model, event);
        struct timeline_entry entry = {event->tick, event->cpu,
                                       .culprit = i + 1 == end && is_worth_showing(model->event)};
        snprintf(entry.text, sizeof entry.text, "%s", text);
        ARRAY_PUSH(timeline, entry);
    }
}
