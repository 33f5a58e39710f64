#include "mark/failure.h"

#include "base/text.h"
#include "explain/difference.h"
#include "explain/suspects.h"

#include <inttypes.h>
#include <string.h>

#define CONSOLE_TAIL 8192

static struct test_verdict failure_at(enum rule rule, const char *message, const char *location)
{
    struct test_verdict failure = {.status = STATUS_FAIL, .rule = rule};
    if (location[0] == '\0') {
        text_set(&failure.message, "%s", message);
    } else {
        text_set(&failure.message, "%s See %s.", message, location);
        text_set(&failure.location, "%s", location);
    }
    return failure;
}

static struct test_verdict no_verdict(const char *opening, const char *message)
{
    struct test_verdict error = {.status = STATUS_ERROR};
    text_set(&error.message, "%s%s", opening, message);
    return error;
}

static void copy_evidence(struct test_verdict *failure, const struct strings *backtrace,
                          const timeline_list *timeline)
{
    strings_add_all(&failure->backtrace, backtrace);
    ARRAY_FOR_EACH (entry, timeline)
        ARRAY_PUSH(&failure->timeline, *entry);
}

/* A wrong victim or slot shows only after it was chosen, so the stack would mislead. */
static char *locate(const struct outcome *own, const struct test *test,
                    const struct submission *submission)
{
    const char *place = backtrace_student_place(&own->backtrace);
    if (own->rule == RULE_FAULT_COUNT)
        return suspect_of_count(test, submission);
    if (place != NULL && !own->stack_misleads)
        return copy_string(place);
    return own->function[0] != '\0' ? suspect_function(own->function, submission) : copy_string("");
}

static struct test_verdict describe_violation(const struct run *run, const struct test *test,
                                              const struct submission *submission)
{
    const struct outcome *own = &run->outcome;
    OWNED char *location = locate(own, test, submission);
    OWNED char *message =
        format_string("%s%s%s", own->message, own->waits != NULL ? " " : "", or_empty(own->waits));
    struct test_verdict failure = failure_at(own->rule, message, location);
    failure.line = own->line;
    failure.symptom = own->symptom;
    failure.unwritten = own->unwritten[0] != '\0' ? copy_string(own->unwritten) : NULL;
    failure.is_checked = run->key.role == ROLE_CHECKED;
    copy_evidence(&failure, &own->backtrace,
                  failure.unwritten == NULL ? &own->timeline : &(timeline_list){0});
    if (failure.is_checked && !own->has_bad_index)
        text_set(&failure.message, "%s %s", failure.message,
                 run->key.hold_at[0] != 0
                     ? "This came about when a CPU was held within what looked like a data race."
                     : "This came about on the checked build, whose timing differs.");
    return failure;
}

static struct test_verdict describe_rejection(const struct outcome *own, const struct test *test,
                                              const struct submission *submission)
{
    const struct rejection *rejection = &own->rejection;
    const char *place = backtrace_student_place(&own->backtrace);
    OWNED char *location = place != NULL                    ? copy_string(place)
                           : test->rule == RULE_FAULT_COUNT ? suspect_of_count(test, submission)
                           : rejection->hook < HOOK_COUNT
                               ? suspect_function(hook_name(rejection->hook), submission)
                               : copy_string("");
    bool needs_stop = location[0] != '\0' &&
                      strchr(".!?", rejection->message[strlen(rejection->message) - 1]) == NULL;
    OWNED char *message = format_string("%s%s", rejection->message, needs_stop ? "." : "");
    struct test_verdict failure = failure_at(test->rule, message, location);
    failure.script = copy_string(rejection->script);
    failure.line = rejection->line;
    copy_evidence(&failure, &own->backtrace, &rejection->timeline);
    return failure;
}

static struct test_verdict describe_victims(const struct draw *draw, const struct test *test,
                                            const struct submission *submission)
{
    struct difference difference = difference_make(&draw->run->outcome, draw->reference);
    OWNED char *message = difference_describe(&difference, &test->machine.boot);
    OWNED char *location = suspect_of_count(test, submission);
    struct test_verdict failure =
        failure_at(RULE_FAULT_COUNT, message, difference_is_in_victim(&difference) ? location : "");
    failure.has_difference = true;
    failure.difference = difference;
    return failure;
}

static struct test_verdict describe_results(const struct draw *draw)
{
    OWNED char *message =
        format_string("The test program gave %" PRIu64 " results, and not the %" PRIu64
                      " that it gives on the reference. Was it ended early, or its memory changed?",
                      draw->run->outcome.results.count, draw->reference->results.count);
    return failure_at(RULE_INTEGRITY, message, "");
}

static struct test_verdict describe_miss(const struct ruling *ruling, const struct test *test,
                                         const struct submission *submission)
{
    const struct demand *demand = ruling->missed;
    const struct draw *draw = &ruling->own;
    bool is_of_reference = ruling->reason == REASON_REFERENCE_MISSES;
    OWNED_BUFFER text = {0};
    if (demand->is_proof)
        buffer_add_text(&text,
                        "The run never came to what this test is about, so it proves nothing. ");
    buffer_format(&text, "The number of %s was %" PRIu64 ", and must be %s %" PRIu64,
                  fact_meanings[demand->fact],
                  (is_of_reference ? draw->reference : &draw->run->outcome)->facts[demand->fact],
                  demand->relation == '<'   ? "at most"
                  : demand->relation == '>' ? "at least"
                                            : "exactly",
                  demand_limit(demand, draw->baseline));
    if (demand->yardstick == YARDSTICK_BASELINE)
        buffer_format(&text,
                      " (%" PRIu64 "%% of the %" PRIu64
                      " that the reference has with the test's [baseline] settings)",
                      demand->amount, draw->baseline->facts[demand->fact]);
    buffer_add_text(&text, ".");
    if (is_of_reference)
        return no_verdict("The reference fails this test: ", text.data);
    if (ruling->reason == REASON_UNFORCED)
        return no_verdict("No rule was broken, but the test could not force its race on this "
                          "kernel, so a person must decide. ",
                          text.data);
    OWNED char *location = suspect_of_count(test, submission);
    return failure_at(test->rule, text.data, test->rule == RULE_FAULT_COUNT ? location : "");
}

static struct test_verdict describe_obstacle(const struct broken_piece *obstacle)
{
    struct test_verdict failure = failure_at(RULE_BUILD, obstacle->failure, "");
    failure.location = obstacle->location[0] != '\0' ? copy_string(obstacle->location) : NULL;
    return failure;
}

static struct test_verdict describe_reason(const struct ruling *ruling, const struct test *test,
                                           const struct submission *submission)
{
    const struct draw *draw = &ruling->own;
    switch (ruling->reason) {
    case REASON_NONE:
        break;
    case REASON_BUILD:
        return describe_obstacle(ruling->obstacle);
    case REASON_SCRIPT:
        return describe_rejection(&draw->run->outcome, test, submission);
    case REASON_RULE:
    case REASON_CHECKED_RULE:
        return describe_violation(ruling_evidence(ruling), test, submission);
    case REASON_VICTIMS:
        return describe_victims(draw, test, submission);
    case REASON_RESULTS:
        return describe_results(draw);
    case REASON_DEMAND:
    case REASON_UNFORCED:
    case REASON_REFERENCE_MISSES:
        return describe_miss(ruling, test, submission);
    case REASON_REFERENCE_BREAKS:
        return no_verdict("The reference fails this test: ",
                          draw->reference != NULL && draw->reference->rule != RULE_NONE
                              ? draw->reference->message
                              : draw->baseline->message);
    case REASON_HOST:
        return no_verdict("", ruling->failed_while_mixed
                                  ? "The grader failed while it ran this test "
                                    "with parts of the reference."
                                  : ruling->failed->error);
    }
    return (struct test_verdict){
        .status = STATUS_PASS, .rule = test->rule, .message = copy_string("")};
}

struct test_verdict failure_describe(const struct marker *marker, const struct test *test,
                                     const struct ruling *ruling)
{
    struct test_verdict verdict = describe_reason(ruling, test, marker->submission);
    const struct run *run = ruling_evidence(ruling);
    if (run == NULL)
        return verdict;
    const struct outcome *own = &run->outcome;
    const char *script =
        own->rejection.script != NULL ? own->rejection.script : own->agreeing_script;
    size_t size = strlen(or_empty(own->console));
    verdict.was_run = true;
    verdict.draw = run->key.draw;
    verdict.ticks = ruling->reason == REASON_SCRIPT ? own->rejection.tick : own->ticks;
    verdict.seconds = own->seconds;
    memcpy(verdict.facts, own->facts, sizeof own->facts);
    if (verdict.status != STATUS_PASS && own->schedule != NULL)
        verdict.schedule = copy_string(own->schedule);
    if (own->scenario != NULL)
        verdict.scenario = copy_string(own->scenario);
    if (verdict.status == STATUS_FAIL && ruling->reason != REASON_SCRIPT && script != NULL)
        verdict.agreeing_script = copy_string(script);
    if (size > 0)
        text_set(&verdict.console, "%s",
                 own->console + (size > CONSOLE_TAIL ? size - CONSOLE_TAIL : 0));
    verdict.has_ranking = test->is_ranked && own->rule == RULE_NONE;
    if (verdict.has_ranking)
        verdict.ranking = (struct ranking){
            0, own->facts[FACT_FAULTS], ruling->own.baseline->facts[FACT_FAULTS], own->opt_faults};
    return verdict;
}
