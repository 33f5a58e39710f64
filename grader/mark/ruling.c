/*
 * Each step below asks for the runs that it reads. If one is not there yet, the step notes it as
 * needed and returns false, and the ruling is made anew once that run has ended.
 */
#include "mark/ruling.h"

#include "base/text.h"
#include "build/solution.h"
#include "explain/difference.h"

#include <string.h>

#define DRAWS_MAX 8
#define RACE_SIDES 2

struct inquiry {
    const struct marker *marker;
    const struct test *test;
    const struct test_runs *runs;
    struct ruling ruling;
};

/* A run with no waste went the same way, whether waste was to be excused or not. */
static bool serves_for(const struct run *run, struct run_key key)
{
    if (run->has_outcome && run->outcome.excuses.count == 0 &&
        run->outcome.symptom != SYMPTOM_WASTE)
        key.excuses_waste = run->key.excuses_waste;
    return run_keys_agree(&run->key, &key);
}

static const struct run *find_run(const struct test_runs *runs, struct run_key key)
{
    for (size_t i = 0; runs != NULL && i < runs->runs.count; i++)
        if (serves_for(&runs->runs.items[i], key))
            return &runs->runs.items[i];
    return NULL;
}

/* NULL if the run is still needed, or if the host has failed at it. */
static const struct run *ask_for(struct inquiry *inquiry, struct run_key key)
{
    struct ruling *ruling = &inquiry->ruling;
    key.excuses_waste = inquiry->marker->scheme.excuses_waste && key.role != ROLE_REFERENCE &&
                        key.role != ROLE_BASELINE;
    const struct run *run = find_run(inquiry->runs, key);
    if (run == NULL)
        ARRAY_PUSH(&ruling->needed, key);
    if (run == NULL || run->error == NULL)
        return run;
    if (ruling->reason != REASON_HOST)
        ruling->failed = run;
    ruling->reason = REASON_HOST;
    return NULL;
}

static bool ask_for_outcome(struct inquiry *inquiry, enum role role, uint32_t draw,
                            const struct outcome **outcome)
{
    const struct run *run = ask_for(inquiry, (struct run_key){role, .draw = draw});
    *outcome = run != NULL ? &run->outcome : NULL;
    return run != NULL;
}

static bool ask_for_yardsticks(struct inquiry *inquiry, uint32_t number, struct draw *draw)
{
    bool has_reference = !test_compares_with(inquiry->test, ROLE_REFERENCE) ||
                         ask_for_outcome(inquiry, ROLE_REFERENCE, number, &draw->reference);
    bool has_baseline = !test_compares_with(inquiry->test, ROLE_BASELINE) ||
                        ask_for_outcome(inquiry, ROLE_BASELINE, number, &draw->baseline);
    return has_reference && has_baseline;
}

uint64_t demand_limit(const struct demand *demand, const struct outcome *baseline)
{
    if (demand->yardstick == YARDSTICK_NUMBER || baseline == NULL)
        return demand->amount;
    return (baseline->facts[demand->fact] * demand->amount + (demand->relation == '>' ? 99 : 0)) /
           100;
}

/* The first one that the outcome misses, a `require` before a `prove`; or NULL. */
static const struct demand *missed_demand(const struct test *test, const struct outcome *outcome,
                                          const struct draw *draw)
{
    const struct demand *missed = NULL;
    for (size_t i = 0; outcome != NULL && i < test->demands.count; i++) {
        const struct demand *demand = &test->demands.items[i];
        uint64_t found = outcome->facts[demand->fact];
        uint64_t limit = demand_limit(demand, draw->baseline);
        bool is_met = demand->relation == '<'   ? found <= limit
                      : demand->relation == '>' ? found >= limit
                                                : found == limit;
        if (!is_met && (missed == NULL || (missed->is_proof && !demand->is_proof)))
            missed = demand;
    }
    return missed;
}

static bool reference_breaks(const struct draw *draw)
{
    return (draw->reference != NULL && draw->reference->rule != RULE_NONE) ||
           (draw->baseline != NULL && draw->baseline->rule != RULE_NONE);
}

/* The comparison with the reference explains more than a script can, if it finds the same. */
static enum reason find_failure(const struct test *test, const struct outcome *outcome,
                                const struct draw *draw)
{
    const struct outcome *reference = draw->reference;
    uint64_t parting = test->victims == VICTIMS_REFERENCE && reference != NULL
                           ? difference_reference(outcome, reference)
                           : UINT64_MAX;
    if (outcome->rejection.script != NULL &&
        (outcome->rule != RULE_NONE || parting > outcome->rejection.reference))
        return REASON_SCRIPT;
    if (outcome->rule != RULE_NONE)
        return REASON_RULE;
    if (reference_breaks(draw))
        return REASON_NONE;
    if (parting != UINT64_MAX)
        return REASON_VICTIMS;
    /* The judge has seen each result be right. A kernel could still have cut the program short. */
    return test->compares_results && reference != NULL &&
                   (outcome->results.count != reference->results.count ||
                    outcome->results.sum != reference->results.sum)
               ? REASON_RESULTS
               : REASON_NONE;
}

static struct run_summary summary_of(const struct test *test, const struct draw *draw)
{
    const struct outcome *outcome = &draw->run->outcome;
    if (!draw->run->has_outcome)
        return draw->run->summary;
    struct run_summary summary = {.has_failed = find_failure(test, outcome, draw) != REASON_NONE};
    const struct demand *missed = missed_demand(test, outcome, draw);
    if (missed != NULL && outcome->rejection.script == NULL && outcome->rule == RULE_NONE)
        summary.miss = missed->is_proof && fact_is_timing(missed->fact) ? MISS_RACE : MISS_FIGURE;
    return summary;
}

void ruling_summarise(const struct test *test, const struct test_runs *runs, struct run *mixed)
{
    struct draw draw = {.run = mixed};
    for (enum role role = ROLE_REFERENCE; role <= ROLE_BASELINE; role++) {
        const struct run *run = find_run(runs, (struct run_key){role, .draw = mixed->key.draw});
        if (run != NULL && test_compares_with(test, role))
            *(role == ROLE_REFERENCE ? &draw.reference : &draw.baseline) = &run->outcome;
    }
    mixed->summary = summary_of(test, &draw);
    mixed->has_outcome = false;
    outcome_free(&mixed->outcome);
}

/* A missed demand may be the fault of the workload. If so, the next one is drawn. */
static bool find_last_draw(struct inquiry *inquiry, enum role role, struct draw *draw)
{
    const struct test *test = inquiry->test;
    bool has_reference = inquiry->marker->has_reference;
    bool can_draw = has_reference || !(test_compares_with(test, ROLE_REFERENCE) ||
                                       test_compares_with(test, ROLE_BASELINE));
    for (uint32_t number = 0;; number++) {
        struct run_key key = {role, .draw = number};
        *draw = (struct draw){.run = role == ROLE_OWN ? ask_for(inquiry, key) : NULL};
        if (!ask_for_yardsticks(inquiry, number, draw))
            return false;
        /* A mixed run is summed up as it ends, so what it is compared with comes first. */
        if (role == ROLE_MIXED)
            draw->run = ask_for(inquiry, key);
        if (draw->run == NULL)
            return false;
        enum miss miss = summary_of(test, draw).miss;
        if (miss == MISS_FIGURE && !reference_breaks(draw) && has_reference &&
            !ask_for_outcome(inquiry, ROLE_REFERENCE, number, &draw->reference))
            return false;
        bool is_too_mild =
            miss == MISS_RACE ||
            (miss == MISS_FIGURE && missed_demand(test, draw->reference, draw) != NULL);
        if (!is_too_mild || reference_breaks(draw) || !can_draw || number + 1 == DRAWS_MAX)
            return true;
    }
}

/* For a run that has not failed outright. A broken reference must cost no student a point. */
static enum reason weigh_miss(const struct test *test, const struct draw *draw, enum miss miss)
{
    if (reference_breaks(draw))
        return REASON_REFERENCE_BREAKS;
    if (miss == MISS_NONE)
        return REASON_NONE;
    if (missed_demand(test, draw->reference, draw) != NULL)
        return REASON_REFERENCE_MISSES;
    return miss == MISS_RACE ? REASON_UNFORCED : REASON_DEMAND;
}

static enum status status_of(enum reason reason)
{
    return reason == REASON_NONE      ? STATUS_PASS
           : reason < REASON_UNFORCED ? STATUS_FAIL
                                      : STATUS_ERROR;
}

static const struct broken_piece *find_broken(const struct marker *marker, const struct test *test,
                                              enum piece_kind kind)
{
    ARRAY_FOR_EACH (piece, &marker->runs->build.broken) {
        bool is_used = piece->kind != PIECE_POLICY;
        ARRAY_FOR_EACH (policy, &piece->policies)
            is_used |= strcmp(*policy, test->machine.boot.policy) == 0;
        if (piece->kind == kind && is_used)
            return piece;
    }
    return NULL;
}

/* The bitmap's stub stands in for a broken one until a run reaches it. */
static bool find_obstacle(struct inquiry *inquiry, bool has_met_bitmap)
{
    const struct test *test = inquiry->test;
    const struct broken_piece *obstacle = NULL;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        const struct broken_piece *piece = find_broken(inquiry->marker, test, kind);
        if (piece == NULL ||
            (kind == PIECE_BITMAP && !has_met_bitmap && inquiry->marker->runs->build.has_kernel))
            continue;
        if (obstacle == NULL || (test->is_about[kind] && !test->is_about[obstacle->kind]))
            obstacle = piece;
    }
    inquiry->ruling.obstacle = obstacle;
    if (obstacle != NULL)
        inquiry->ruling.reason = REASON_BUILD;
    return obstacle != NULL;
}

/* The hook whose stub ended the run, or NULL. */
static const struct hook_entry *unwritten_hook(const struct marker *marker,
                                               const struct ruling *ruling)
{
    if (ruling->reason != REASON_RULE && ruling->reason != REASON_CHECKED_RULE)
        return NULL;
    return parts_find_hook(marker->suite->parts, ruling_evidence(ruling)->outcome.unwritten);
}

static bool judge_own_run(struct inquiry *inquiry)
{
    struct ruling *ruling = &inquiry->ruling;
    const struct test *test = inquiry->test;
    struct draw *draw = &ruling->own;
    if (!find_last_draw(inquiry, ROLE_OWN, draw))
        return false;
    const struct outcome *own = &draw->run->outcome;
    ruling->reason = find_failure(test, own, draw);
    if (ruling->reason == REASON_NONE)
        ruling->reason = weigh_miss(test, draw, summary_of(test, draw).miss);
    ruling->missed = missed_demand(
        test, ruling->reason == REASON_REFERENCE_MISSES ? draw->reference : own, draw);
    const struct hook_entry *stub = unwritten_hook(inquiry->marker, ruling);
    if (stub != NULL && stub->piece == PIECE_BITMAP)
        find_obstacle(inquiry, true);
    return true;
}

/* A test that is not marked for it gets a checked run only to explain a failure, if that is quick.
 */
static bool wants_checked_runs(const struct inquiry *inquiry)
{
    const struct outcome *own = &inquiry->ruling.own.run->outcome;
    enum status status = status_of(inquiry->ruling.reason);
    if (own->unwritten[0] != '\0' || status == STATUS_ERROR || inquiry->test->generation.runs > 0)
        return false;
    return inquiry->test->is_checked ||
           (status == STATUS_FAIL && !own->is_stuck && inquiry->marker->scheme.explains_failures);
}

/* One run to find the races, and then one for each side of them, with CPUs held there. */
static bool judge_checked_runs(struct inquiry *inquiry)
{
    struct ruling *ruling = &inquiry->ruling;
    bool has_passed = ruling->reason == REASON_NONE;
    struct run_key key = {ROLE_CHECKED, ruling->own.run->key.draw, .only_explains = !has_passed};
    for (size_t side = 0;;) {
        const struct run *run = ask_for(inquiry, key);
        ruling->lacks_checked_build = run != NULL && run->state == RUN_NO_KERNEL;
        if (run == NULL || ruling->lacks_checked_build)
            return run != NULL;
        const struct outcome *outcome = &run->outcome;
        /* The bad index may be a right one into an open array. The next run tells. */
        if (outcome->open_arrays & ~key.open_arrays) {
            key.open_arrays |= outcome->open_arrays;
            continue;
        }
        ruling->analysed = side == 0 ? outcome : ruling->analysed;
        /* The checks themselves take stack and time, and the plain build had enough of both. */
        if (has_passed && (outcome->has_overflowed_stack || outcome->is_over_budget)) {
            ruling->was_cut_short = true;
        } else if (outcome->rule != RULE_NONE && (has_passed || outcome->has_bad_index)) {
            ruling->reason = REASON_CHECKED_RULE;
            ruling->failed = run;
            return true;
        }
        if (!has_passed || side == RACE_SIDES || ruling->analysed->racing[0] == 0)
            return true;
        memcpy(key.hold_at, ruling->analysed->racing + HOLD_AT_MAX * side++, sizeof key.hold_at);
    }
}

/* Of the innermost .c file on the stack. */
static enum piece_kind piece_at_fault(const struct marker *marker, const struct outcome *outcome)
{
    ARRAY_FOR_EACH (place, &outcome->backtrace) {
        ARRAY_FOR_EACH (file, &marker->submission->files) {
            OWNED char *name = format_string("student/%s", file->name);
            if (text_ends_with(name, ".c") && location_is_in(*place, name))
                return piece_of_file(file);
        }
    }
    return PIECE_PAGER;
}

static bool is_stub(const struct marker *marker, const char *name)
{
    const struct source_file *stub = submission_find(marker->stubs, name);
    const struct source_file *own = submission_find(marker->submission, name);
    return stub != NULL && own != NULL &&
           strcmp(buffer_text(&stub->text), buffer_text(&own->text)) == 0;
}

bool ruling_may_blame_others(const struct marker *marker, const struct test *test,
                             const struct ruling *ruling)
{
    bool has_others = false;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        if (test->is_about[kind] && find_broken(marker, test, kind) != NULL)
            return false;
        has_others |= !test->is_about[kind];
    }
    if (!has_others || !marker->scheme.charges_once)
        return false;
    /* A mixture has no checks, so it would pass whoever is to blame. */
    if (ruling->reason == REASON_CHECKED_RULE && !ruling->failed->key.only_explains &&
        test->is_about[piece_at_fault(marker, &ruling->failed->outcome)])
        return false;
    const struct hook_entry *stub = unwritten_hook(marker, ruling);
    if (test->is_about[PIECE_PAGER])
        return stub == NULL || !stub->is_called_directly;
    return !is_stub(marker, test->files.items[0]);
}

static void judge_mixed_runs(struct inquiry *inquiry)
{
    struct ruling *ruling = &inquiry->ruling;
    struct draw draw;
    if (!find_last_draw(inquiry, ROLE_MIXED, &draw)) {
        ruling->failed_while_mixed = true;
        return;
    }
    const struct run *mixed = ruling->mixed = draw.run;
    enum status status = STATUS_OPEN;
    if (mixed->state == RUN_SAME_KERNEL && ruling_evidence(ruling) != NULL)
        status = status_of(ruling->reason);
    else if (mixed->state == RUN_ENDED)
        status = mixed->summary.has_failed
                     ? STATUS_FAIL
                     : status_of(weigh_miss(inquiry->test, &draw, mixed->summary.miss));
    ruling->mixed_status = status == STATUS_ERROR ? STATUS_OPEN : status;
}

struct ruling ruling_make(const struct marker *marker, const struct test *test,
                          const struct test_runs *runs)
{
    struct inquiry inquiry = {marker, test, .runs = runs};
    const struct ruling *ruling = &inquiry.ruling;
    bool is_known = find_obstacle(&inquiry, false) ||
                    (judge_own_run(&inquiry) &&
                     (!wants_checked_runs(&inquiry) || judge_checked_runs(&inquiry)));
    if (is_known &&
        (status_of(ruling->reason) == STATUS_FAIL || ruling->reason == REASON_UNFORCED) &&
        marker->has_reference && marker->may_mix && ruling_may_blame_others(marker, test, ruling))
        judge_mixed_runs(&inquiry);
    return inquiry.ruling;
}

enum status ruling_status(const struct ruling *ruling)
{
    if (ruling->needed.count > 0)
        return STATUS_OPEN;
    return ruling->mixed_status == STATUS_PASS ? STATUS_PASS : status_of(ruling->reason);
}

const struct run *ruling_evidence(const struct ruling *ruling)
{
    if (ruling->reason == REASON_BUILD || ruling->reason == REASON_HOST)
        return NULL;
    return ruling->reason == REASON_CHECKED_RULE ? ruling->failed : ruling->own.run;
}
