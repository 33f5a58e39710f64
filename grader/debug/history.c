#include "debug/history.h"

#include "machine/bridge.h"

#include <stdlib.h>

void history_note(struct history *history, uint64_t tick, uint32_t cpu, const char *packet)
{
    ARRAY_PUSH(&history->edits, (struct edit){tick, cpu, copy_string(packet)});
}

void history_forget_after(struct history *history, uint64_t tick)
{
    while (history->edits.count > 0 && history->edits.items[history->edits.count - 1].tick > tick)
        free(history->edits.items[--history->edits.count].packet);
}

void history_free(struct history *history)
{
    ARRAY_FOR_EACH (edit, &history->edits)
        free(edit->packet);
    free(history->edits.items);
    *history = (struct history){0};
}

void machine_approach(struct machine *machine, uint64_t tick, struct stops *stops)
{
    uint64_t left = tick - machine->bochs.tick;
    *stops = (struct stops){0};
    recorder_advance(&machine->recorder,
                     left < LONG_SLICE_TICKS ? (uint32_t)left : LONG_SLICE_TICKS, stops);
}

static void run_to(struct machine *machine, uint64_t tick)
{
    struct stops stops;
    while (!machine_is_over(machine) && machine->bochs.tick < tick)
        machine_approach(machine, tick, &stops);
}

struct machine *history_replay(const struct history *history, struct observer observer,
                               uint64_t tick, struct error *error)
{
    struct machine_job job = *history->job;
    job.observer = observer;
    job.journal = (struct journal_reader){0};
    struct machine *machine = machine_start(&job, error);
    if (machine == NULL)
        return NULL;
    ARRAY_FOR_EACH (edit, &history->edits) {
        struct bridge bridge = {.recorder = &machine->recorder, .cpu = edit->cpu};
        OWNED_BUFFER reply = {0};
        if (edit->tick > tick)
            break;
        run_to(machine, edit->tick);
        bridge_answer(&bridge, edit->packet, &reply);
    }
    run_to(machine, tick);
    return machine;
}
