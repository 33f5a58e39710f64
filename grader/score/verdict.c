#include "score/verdict.h"

#include "base/text.h"
#include "explain/difference.h"
#include "explain/suspects.h"

#include <inttypes.h>
#include <string.h>

#define CONSOLE_TAIL 8192

bool verdict_needs(const struct test *test, enum role role)
{
    if (role == ROLE_REFERENCE)
        return test->victims == VICTIMS_REFERENCE || test->compares_results;
    return role == ROLE_SUBMISSION || test->has_baseline;
}

static void blame(struct test_verdict *result, enum rule rule, const char *message,
                  const char *location)
{
    test_decide(result, STATUS_FAIL, rule, message);
    if (location[0] == '\0')
        return;
    text_set(&result->message, "%s See %s.", message, location);
    text_set(&result->location, "%s", location);
}

/* A wrong victim or slot shows only after it was chosen, so the stack would mislead. */
static char *locate(const struct outcome *own, const struct test *test,
                    const struct submission *submission)
{
    const char *place = backtrace_student_place(&own->backtrace);
    if (own->rule == RULE_FAULT_COUNT)
        return suspect_of_count(test, submission);
    if (text_starts_with(own->message, "slot_take returned"))
        return suspect_function("slot_take", submission);
    return place != NULL ? copy_string(place) : suspect_named_in(own->message, submission);
}

static void report_violation(struct test_verdict *result, struct outcome *own,
                             const struct test *test, const struct submission *submission)
{
    OWNED char *location = locate(own, test, submission);
    OWNED char *message =
        format_string("%s%s%s", own->message, own->waits != NULL ? " " : "", or_empty(own->waits));
    blame(result, own->rule, message, location);
    result->line = own->line;
    result->symptom = own->symptom;
    result->backtrace = TAKE(own->backtrace);
    if (own->unwritten[0] != '\0')
        result->unwritten = copy_string(own->unwritten);
    else
        result->timeline = TAKE(own->timeline);
}

static void report_rejection(struct test_verdict *result, struct outcome *own,
                             const struct test *test, const struct submission *submission)
{
    struct rejection *rejection = &own->rejection;
    const char *place = backtrace_student_place(&own->backtrace);
    OWNED char *location = place != NULL                    ? copy_string(place)
                           : test->rule == RULE_FAULT_COUNT ? suspect_of_count(test, submission)
                           : rejection->hook < HOOK_COUNT
                               ? suspect_function(hook_name(rejection->hook), submission)
                               : copy_string("");
    bool needs_stop = location[0] != '\0' &&
                      strchr(".!?", rejection->message[strlen(rejection->message) - 1]) == NULL;
    OWNED char *message = format_string("%s%s", rejection->message, needs_stop ? "." : "");
    blame(result, test->rule, message, location);
    result->script = copy_string(rejection->script);
    result->cue = rejection->cue;
    result->line = rejection->line;
    result->backtrace = TAKE(own->backtrace);
    result->timeline = TAKE(rejection->timeline);
}

static uint64_t limit_of(const struct demand *demand, const struct outcome *baseline)
{
    if (demand->yardstick == YARDSTICK_NUMBER)
        return demand->amount;
    return (baseline->facts[demand->fact] * demand->amount + (demand->relation == '>' ? 99 : 0)) /
           100;
}

/* The first one that the role's run misses, a `require` before a `prove`; or NULL. */
static const struct demand *
missed_demand(const struct test *test, struct outcome *const outcomes[ROLE_COUNT], enum role role)
{
    const struct demand *missed = NULL;
    if (outcomes[role] == NULL)
        return NULL;
    ARRAY_FOR_EACH (demand, &test->demands) {
        uint64_t found = outcomes[role]->facts[demand->fact];
        uint64_t limit = limit_of(demand, outcomes[ROLE_BASELINE]);
        bool is_met = demand->relation == '<'   ? found <= limit
                      : demand->relation == '>' ? found >= limit
                                                : found == limit;
        if (!is_met && (missed == NULL || (missed->is_proof && !demand->is_proof)))
            missed = demand;
    }
    return missed;
}

static char *describe_miss(const struct demand *demand, struct outcome *const outcomes[ROLE_COUNT],
                           enum role role)
{
    struct buffer text = {0};
    if (demand->is_proof)
        buffer_add_text(&text,
                        "The run never came to what this test is about, so it proves nothing. ");
    buffer_format(&text, "The number of %s was %" PRIu64 ", and must be %s %" PRIu64,
                  fact_meanings[demand->fact], outcomes[role]->facts[demand->fact],
                  demand->relation == '<'   ? "at most"
                  : demand->relation == '>' ? "at least"
                                            : "exactly",
                  limit_of(demand, outcomes[ROLE_BASELINE]));
    if (demand->yardstick == YARDSTICK_BASELINE)
        buffer_format(&text,
                      " (%" PRIu64 "%% of the %" PRIu64
                      " that the reference has with the test's [baseline] settings)",
                      demand->amount, outcomes[ROLE_BASELINE]->facts[demand->fact]);
    buffer_add_text(&text, ".");
    return buffer_take(&text);
}

static bool is_matter_of_timing(const struct demand *demand)
{
    return demand->is_proof && fact_is_timing(demand->fact);
}

enum doubt verdict_doubt(const struct test *test, struct outcome *const outcomes[ROLE_COUNT])
{
    const struct demand *missed = missed_demand(test, outcomes, ROLE_SUBMISSION);
    if (outcomes[ROLE_SUBMISSION]->rejection.script != NULL)
        return DOUBT_NONE;
    for (size_t role = 0; role < ROLE_COUNT; role++)
        if (missed == NULL || (outcomes[role] != NULL && outcomes[role]->rule != RULE_NONE))
            return DOUBT_NONE;
    if (is_matter_of_timing(missed) || missed_demand(test, outcomes, ROLE_REFERENCE) != NULL)
        return DOUBT_DRAW;
    return outcomes[ROLE_REFERENCE] == NULL ? DOUBT_ASK_REFERENCE : DOUBT_NONE;
}

static bool meets_demands(struct test_verdict *result, const struct test *test,
                          struct outcome *const outcomes[ROLE_COUNT],
                          const struct submission *submission)
{
    const struct demand *missed = missed_demand(test, outcomes, ROLE_SUBMISSION);
    const struct demand *also = missed_demand(test, outcomes, ROLE_REFERENCE);
    if (missed == NULL)
        return true;
    OWNED char *wrong = also != NULL ? describe_miss(also, outcomes, ROLE_REFERENCE)
                                     : describe_miss(missed, outcomes, ROLE_SUBMISSION);
    if (also != NULL || is_matter_of_timing(missed)) {
        OWNED char *message = format_string(
            also != NULL ? "The reference fails this test: %s"
                         : "No rule was broken, but the test could not force its race on this "
                           "kernel, so a person must decide. %s",
            wrong);
        test_decide(result, STATUS_ERROR, RULE_NONE, message);
        result->is_unforced = also == NULL;
    } else {
        OWNED char *location = suspect_of_count(test, submission);
        blame(result, test->rule, wrong, test->rule == RULE_FAULT_COUNT ? location : "");
    }
    return false;
}

static bool agrees_with_reference(struct test_verdict *result, const struct test *test,
                                  struct outcome *const outcomes[ROLE_COUNT],
                                  const struct submission *submission)
{
    struct difference *difference = &result->difference;
    result->has_difference =
        difference_find(outcomes[ROLE_SUBMISSION], outcomes[ROLE_REFERENCE], difference);
    if (!result->has_difference)
        return true;
    OWNED char *message = difference_describe(difference, &test->machine.boot);
    OWNED char *location = suspect_of_count(test, submission);
    blame(result, RULE_FAULT_COUNT, message, difference_is_in_victim(difference) ? location : "");
    return false;
}

/* The judge has seen each result be right. A kernel could still have cut the program short. */
static bool has_all_results(struct test_verdict *result, struct outcome *const outcomes[ROLE_COUNT])
{
    const struct program_results *own = &outcomes[ROLE_SUBMISSION]->results;
    const struct program_results *due = &outcomes[ROLE_REFERENCE]->results;
    if (own->count == due->count && own->sum == due->sum)
        return true;
    OWNED char *message =
        format_string("The test program gave %" PRIu64 " results, and not the %" PRIu64
                      " that it gives on the reference. Was it ended early, or its memory changed?",
                      own->count, due->count);
    blame(result, RULE_INTEGRITY, message, "");
    return false;
}

/* The comparison with the reference explains more than a script can, if it finds the same. */
static bool rejection_comes_first(const struct test *test,
                                  struct outcome *const outcomes[ROLE_COUNT])
{
    const struct outcome *own = outcomes[ROLE_SUBMISSION];
    if (own->rejection.script == NULL)
        return false;
    return own->rule != RULE_NONE || test->victims != VICTIMS_REFERENCE ||
           difference_reference(own, outcomes[ROLE_REFERENCE]) > own->rejection.reference;
}

/* A broken reference is the staff's mistake, and must cost no student a point. */
static bool reference_is_sound(struct test_verdict *result,
                               struct outcome *const outcomes[ROLE_COUNT])
{
    for (size_t role = ROLE_REFERENCE; role < ROLE_COUNT; role++) {
        if (outcomes[role] == NULL || outcomes[role]->rule == RULE_NONE)
            continue;
        OWNED char *message =
            format_string("The reference fails this test: %s", outcomes[role]->message);
        test_decide(result, STATUS_ERROR, RULE_NONE, message);
        return false;
    }
    return true;
}

static void take_evidence(struct test_verdict *result, struct outcome *own)
{
    result->was_run = true;
    result->ticks = result->script != NULL ? own->rejection.tick : own->ticks;
    result->seconds = own->seconds;
    memcpy(result->facts, own->facts, sizeof own->facts);
    if (result->status != STATUS_PASS)
        result->schedule = TAKE(own->schedule);
    size_t size = strlen(or_empty(own->console));
    if (size > 0)
        text_set(&result->console, "%s",
                 own->console + (size > CONSOLE_TAIL ? size - CONSOLE_TAIL : 0));
}

void verdict_give(struct test_verdict *result, const struct test *test,
                  struct outcome *const outcomes[ROLE_COUNT], const struct submission *submission)
{
    struct outcome *own = outcomes[ROLE_SUBMISSION];
    if (rejection_comes_first(test, outcomes))
        report_rejection(result, own, test, submission);
    else if (own->rule != RULE_NONE)
        report_violation(result, own, test, submission);
    else if (reference_is_sound(result, outcomes) &&
             (test->victims != VICTIMS_REFERENCE ||
              agrees_with_reference(result, test, outcomes, submission)) &&
             (!test->compares_results || has_all_results(result, outcomes)) &&
             meets_demands(result, test, outcomes, submission))
        test_decide(result, STATUS_PASS, test->rule, "");

    result->has_ranking = test->is_ranked && own->rule == RULE_NONE;
    if (result->has_ranking)
        result->ranking =
            (struct ranking){0, own->facts[FACT_FAULTS],
                             outcomes[ROLE_BASELINE]->facts[FACT_FAULTS], own->opt_faults};
    if (result->status == STATUS_FAIL && result->script == NULL)
        result->agreeing_script = own->rejection.script != NULL ? copy_string(own->rejection.script)
                                                                : TAKE(own->agreeing_script);
    result->excuses = TAKE(own->excuses);
    take_evidence(result, own);
}

void verdict_overrule(struct test_verdict *result, const struct test *test, struct outcome *checked,
                      const struct checking *checking, const struct submission *submission)
{
    uint32_t draw = result->draw;
    excuse_list excuses = TAKE(result->excuses);
    test_clear(result);
    report_violation(result, checked, test, submission);
    take_evidence(result, checked);
    result->draw = draw;
    result->excuses = excuses;
    result->checking = *checking;
    if (!checked->has_bad_index)
        text_set(&result->message, "%s %s", result->message,
                 checking->hold_at[0] != 0
                     ? "This came about when a CPU was held within what looked like a data race."
                     : "This came about on the checked build, whose timing differs.");
}
