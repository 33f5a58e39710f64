#include "unit/judge/transcript.h"

#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static struct tlb_entry note_tlb(void *context, uint32_t cpu, uint64_t root, uint64_t address,
                                 bool is_code)
{
    struct transcriber *self = context;
    struct tlb_entry entry =
        self->witness->tlb(self->witness->context, cpu, root, address, is_code);
    buffer_format(&self->text, "=tlb %u %#" PRIx64 " %#" PRIx64 " %d\n", cpu, address,
                  entry.valid ? entry.physical : 0, entry.writable);
    return entry;
}

static contents_t note_frame(void *context, uint32_t frame)
{
    struct transcriber *self = context;
    contents_t contents = self->witness->frame(self->witness->context, frame);
    buffer_format(&self->text, "=frame %u %#" PRIx64 "\n", frame, contents);
    return contents;
}

static contents_t note_block(void *context, enum disk disk, uint32_t block)
{
    struct transcriber *self = context;
    contents_t contents = self->witness->block(self->witness->context, disk, block);
    buffer_format(&self->text, "=block %d %u %#" PRIx64 "\n", disk, block, contents);
    return contents;
}

static bool note_event(void *context, const struct event *event, const struct witness *witness)
{
    struct transcriber *self = context;
    self->witness = witness;
    struct witness noting = {self, note_tlb, note_frame, note_block};
    bool wants_more = self->inner.observe(self->inner.context, event, &noting);
    buffer_format(&self->text, "%s %" PRIu64 " %u %u %#" PRIx64, event_kind_name(event->kind),
                  event->tick, event->cpu, event->thread, event->where);
    for (size_t i = 0; i < COUNT_OF(event->arguments); i++)
        buffer_format(&self->text, " %#" PRIx64, event->arguments[i]);
    buffer_format(&self->text, "%s%s\n", event->text[0] != '\0' ? " " : "", event->text);
    return wants_more;
}

struct observer transcriber_observer(struct transcriber *transcriber)
{
    return (struct observer){transcriber, note_event};
}

#define TLB_SLOTS 2048

/* The machine, as far as the transcript has told. */
struct recalled {
    contents_t frames[FRAME_MAX];
    contents_t blocks[FILE_DISK + 1][SLOT_MAX];
    struct {
        uint64_t address;
        struct tlb_entry entry;
    } tlbs[CPU_MAX][TLB_SLOTS];
};

static struct tlb_entry recall_tlb(void *context, uint32_t cpu, uint64_t root, uint64_t address,
                                   bool is_code)
{
    (void)root;
    (void)is_code;
    const struct recalled *machine = context;
    size_t slot = address / PAGE_SIZE % TLB_SLOTS;
    return machine->tlbs[cpu][slot].address == address ? machine->tlbs[cpu][slot].entry
                                                       : (struct tlb_entry){0};
}

static contents_t recall_frame(void *context, uint32_t frame)
{
    return ((const struct recalled *)context)->frames[frame];
}

static contents_t recall_block(void *context, enum disk disk, uint32_t block)
{
    return ((const struct recalled *)context)->blocks[disk][block];
}

static bool recall(struct recalled *machine, const char *kind, const uint64_t *numbers)
{
    if (strcmp(kind, "=frame") == 0 && numbers[0] < FRAME_MAX) {
        machine->frames[numbers[0]] = numbers[1];
    } else if (strcmp(kind, "=block") == 0 && numbers[0] <= FILE_DISK && numbers[1] < SLOT_MAX) {
        machine->blocks[numbers[0]][numbers[1]] = numbers[2];
    } else if (strcmp(kind, "=tlb") == 0 && numbers[0] < CPU_MAX) {
        size_t slot = numbers[1] / PAGE_SIZE % TLB_SLOTS;
        machine->tlbs[numbers[0]][slot].address = numbers[1];
        machine->tlbs[numbers[0]][slot].entry =
            (struct tlb_entry){numbers[2] != 0, numbers[3] != 0, numbers[2]};
    } else {
        return false;
    }
    return true;
}

static bool make_event(const char *kind, const uint64_t *numbers, const char *text,
                       struct event *event)
{
    *event = (struct event){.tick = numbers[0],
                            .cpu = (uint32_t)numbers[1],
                            .thread = (uint32_t)numbers[2],
                            .where = numbers[3]};
    memcpy(event->arguments, &numbers[4], sizeof event->arguments);
    snprintf(event->text, sizeof event->text, "%s", text);
    while (event->kind < EVENT_KIND_COUNT && strcmp(event_kind_name(event->kind), kind) != 0)
        event->kind++;
    return event->kind < EVENT_KIND_COUNT && numbers[1] < CPU_MAX && numbers[2] <= THREAD_UNKNOWN;
}

bool transcript_replay(const char *text, struct observer observer, struct error *error)
{
    OWNED char *copy = copy_string(text);
    OWNED struct recalled *machine = allocate(sizeof *machine);
    struct witness witness = {machine, recall_tlb, recall_frame, recall_block};
    unsigned line_number = 0;
    for (char *rest = copy; rest != NULL;) {
        char *line = text_trim(strsep(&rest, "\n"));
        line_number++;
        const char *kind = strsep(&line, " ");
        if (kind[0] == '\0' || kind[0] == '#')
            continue;
        uint64_t numbers[8] = {0};
        bool ok = true;
        for (size_t i = 0; ok && line != NULL && i < COUNT_OF(numbers); i++)
            ok = text_to_number(strsep(&line, " "), &numbers[i]);
        struct event event;
        if (!ok || !(kind[0] == '=' ? recall(machine, kind, numbers)
                                    : make_event(kind, numbers, line != NULL ? line : "", &event)))
            return fail(error, BLAME_INPUT, "line %u is not an event or an answer", line_number);
        if (kind[0] != '=' && !observer.observe(observer.context, &event, &witness))
            break;
    }
    return true;
}
