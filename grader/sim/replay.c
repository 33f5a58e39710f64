#include "sim/replay.h"

#include "run/test_run.h"
#include "suite/steps.h"

#include <ctype.h>
#include <stdlib.h>

static bool observe(const struct provided *provided, const struct kernel *kernel,
                    const struct experiment *experiment, uint32_t frames, struct outcome *outcome,
                    struct error *error)
{
    /* The string is as long as the user likes, so only each hook's own limit holds. */
    struct test test = test_defaults();
    test.machine = experiment->settings;
    test.machine.boot.frames = test.machine.most_frames = frames;
    test.machine.boot.swap_slots = SLOT_MAX;
    test.tick_budget = test.event_budget = UINT64_MAX;
    OWNED_TEST_RUN test_run = {0};
    struct run_spec spec = {kernel, &test, .seed = experiment->seed};
    if (!test_run_prepare(&test_run, provided, &spec, error))
        return false;
    test_run.job.boot.seed = experiment->seed; /* as it is, so that the simulator draws the same */
    plan_free(&test_run.plan);
    return plan_from_trace(experiment->trace, test.machine.tick_every, &test_run.plan, error) &&
           test_run_perform(&test_run, outcome, error);
}

/* The trace's page for what the judge calls "A3", or PAGE_NONE. See plan_from_trace. */
static uint32_t page_named(const struct trace *trace, const char *name)
{
    if (!isupper((unsigned char)name[0]) || !isdigit((unsigned char)name[1]))
        return PAGE_NONE;
    size_t page = (size_t)(name[0] - 'A') * MAPPING_PAGES_MAX + strtoul(name + 1, NULL, 10);
    return page < trace->labels.count ? (uint32_t)page : PAGE_NONE;
}

static void add_faults(const struct outcome *outcome, const struct trace *trace,
                       struct paging_run *run)
{
    ARRAY_FOR_EACH (fault, &outcome->faults)
        if (fault->reference - 1 < trace->count)
            ARRAY_PUSH(&run->faults,
                       (struct page_fault){fault->reference - 1, page_named(trace, fault->victim),
                                           fault->frame});
}

/* The judge's message, with each page under the name that the user gave it. */
static void add_message(const char *message, const struct trace *trace, struct buffer *text)
{
    while (*message != '\0') {
        size_t length = 0;
        while (isalnum((unsigned char)message[length]))
            length++;
        uint32_t page = page_named(trace, message);
        length += length == 0;
        if (page != PAGE_NONE)
            buffer_add_text(text, trace->labels.items[page]);
        else
            buffer_add(text, message, length);
        message += length;
    }
}

bool replay_run(const struct provided *provided, const struct kernel *kernel,
                const struct experiment *experiment, struct paging_run *run, struct buffer *console,
                struct error *error)
{
    OWNED_OUTCOME outcome = {0};
    OWNED_BUFFER text = {0};
    if (!observe(provided, kernel, experiment, run->frames, &outcome, error))
        return false;
    run->counts = (struct paging_counts){outcome.facts[FACT_FAULTS], outcome.facts[FACT_WRITES]};
    if (experiment_keeps_faults(experiment))
        add_faults(&outcome, experiment->trace, run);
    buffer_add_text(console, outcome.console);
    add_message(outcome.message, experiment->trace, &text);
    if (backtrace_student_place(&outcome.backtrace) != NULL)
        buffer_format(&text, " See %s.", backtrace_student_place(&outcome.backtrace));
    return outcome.rule == RULE_NONE ||
           fail(error, BLAME_SUBMISSION, "rule %s, at reference %zu with --frames %u: %s",
                rule_names[outcome.rule], outcome.references.count, outcome.frames,
                buffer_text(&text));
}
