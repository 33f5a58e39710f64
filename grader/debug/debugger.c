/* The judged run under the debugger: starting it, and saying how it stands. */
#include "debug/debugger.h"

#include "base/text.h"

#include <inttypes.h>
#include <string.h>

static const struct outcome *outcome_of(const struct debugger *debugger)
{
    return judge_outcome(debugger->session->test_run->judge);
}

static bool is_at_reference(const struct debugger *debugger)
{
    uint64_t reference = debugger->session->stop_at_reference;
    return reference > 0 && outcome_of(debugger)->references.count >= reference;
}

static bool observe(void *context, const struct event *event, const struct witness *witness)
{
    struct debugger *debugger = context;
    struct observer judge = debugger->session->test_run->job.observer;
    if (watches_explain(&debugger->motion.watches, event))
        return true;
    if (event->kind == PROBE_ENTER && event->thread < THREAD_MAX)
        debugger->entered_at[event->thread] = event->tick;
    return judge.observe(judge.context, event, witness) && !is_at_reference(debugger);
}

bool debugger_go_to(struct debugger *debugger, uint64_t tick, struct error *error)
{
    memset(debugger->entered_at, 0, sizeof debugger->entered_at);
    memset(debugger->sleepers.is_listed, 0, sizeof debugger->sleepers.is_listed);
    debugger->shows_culprit = false;
    test_run_new_judge(debugger->session->test_run);
    struct machine *machine =
        history_replay(&debugger->history, (struct observer){debugger, observe}, tick, error);
    if (machine == NULL)
        return false;
    motion_take(&debugger->motion, machine);
    history_forget_after(&debugger->history, machine->bochs.tick);
    debugger->bridge.recorder = &machine->recorder;

    OWNED_BUFFER console = {0};
    machine_read_console(machine, &console);
    debugger->console_shown = console.size;
    return true;
}

void debugger_show_console(struct debugger *debugger)
{
    OWNED_BUFFER console = {0};
    machine_read_console(debugger->motion.machine, &console);
    if (console.size <= debugger->console_shown)
        return;
    OWNED char *news =
        text_clean(console.data + debugger->console_shown, console.size - debugger->console_shown);
    bridge_print(&debugger->bridge, news);
    debugger->console_shown = console.size;
}

static void describe_end(const struct debugger *debugger, struct buffer *text)
{
    const struct outcome *outcome = outcome_of(debugger);
    const struct bochs *bochs = &debugger->motion.machine->bochs;
    if (outcome->rule != RULE_NONE)
        buffer_format(text, "The rule %s is broken at cycle %" PRIu64 ": %s\n",
                      rule_names[outcome->rule], outcome->ticks, outcome->message);
    else if (bochs->failed)
        buffer_format(text, "%s\n", bochs->error.message);
    else if (is_at_reference(debugger))
        buffer_format(text, "Reference %zu is about to be made, at cycle %" PRIu64 ".\n",
                      outcome->references.count, outcome->ticks);
    else
        buffer_format(text, "The run came to its end at cycle %" PRIu64 ".\n", outcome->ticks);
}

void debugger_describe(const struct debugger *debugger, struct buffer *text)
{
    const char *verdict = debugger->session->verdict;
    const struct outcome *outcome = outcome_of(debugger);
    OWNED_BUFFER raw = {0};
    if (outcome->rule == RULE_NONE || !debugger->session->verdict_is_at_end)
        buffer_format(&raw, "%s\n", verdict);
    if (machine_is_over(debugger->motion.machine))
        describe_end(debugger, &raw);
    OWNED char *clean = text_clean(buffer_text(&raw), raw.size);
    buffer_add_text(text, clean);
}
