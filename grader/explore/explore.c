/*
 * Runs end in any order, but are looked at in the order of their numbers. So what is found does not
 * depend on how many run side by side. A run is made on the covered build. One that fails is made
 * again on the plain build, which a grading uses, and counts only if it fails there too.
 */
#include "explore/explore.h"

#include "base/counts.h"
#include "base/text.h"
#include "explore/coverage.h"
#include "explore/discoveries.h"
#include "explore/scope.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define WINDOW 256 /* runs that may have ended before an earlier one has */
#define SHRINK_RUNS 400
#define SHRUNK_MAX 8 /* signatures; by then a student has enough to mend */

struct slot {
    struct test test; /* it owns nothing */
    struct run run;
    enum { SLOT_RUNNING, SLOT_ENDED, SLOT_SHRINKING, SLOT_SHRUNK } state;
};

struct explorer {
    const struct explore_request *request;
    struct exploration *exploration;
    struct executor *executor;
    const struct test *like;
    struct slot *slots;
    uint64_t started;
    struct coverage coverage;
    struct counts shrunk; /* the rules and places of the failures that were shrunk */
    char *signature;      /* those of the oldest run, before it is shrunk */
};

static bool start(struct explorer *explorer, uint64_t number, uint32_t shrinks, struct error *error)
{
    const struct strings *policies = &explorer->exploration->policies;
    struct slot *slot = &explorer->slots[number % WINDOW];
    uint64_t seed = digest_number(DIGEST({.number = explorer->request->seed}, {.number = number}));
    slot->test = *explorer->like;
    slot->test.generation.shrinks = shrinks;
    slot->test.rule = shrinks > 0 ? slot->run.outcome.rule : RULE_PROGRESS;
    snprintf(slot->test.machine.boot.policy, POLICY_NAME_SIZE, "%s",
             policies->items[seed % policies->count]);
    slot->state = shrinks > 0 ? SLOT_SHRINKING : SLOT_RUNNING;
    run_free(&slot->run);
    bool is_covered = shrinks == 0 && explorer->executor->kernels.covered.folder != NULL;
    struct run_spec spec = {
        .test = &slot->test, .seed = seed, .key.role = is_covered ? ROLE_COVERED : ROLE_OWN};
    return executor_start(explorer->executor, &spec, error);
}

static bool collect(struct explorer *explorer, struct error *error)
{
    const struct test *test;
    struct run run;
    if (!executor_collect(explorer->executor, &test, &run, error))
        return false;
    struct slot *slot = explorer->slots;
    while (&slot->test != test)
        slot++;
    slot->run = run;
    slot->state = slot->state == SLOT_RUNNING ? SLOT_ENDED : SLOT_SHRUNK;
    return run.error == NULL || fail(error, BLAME_HOST, "%s", run.error);
}

static char *signature_of(const struct explorer *explorer, const struct outcome *outcome)
{
    OWNED char *place = discovery_locate(outcome, explorer->executor->kernels.submission);
    return format_string("%u %s", outcome->rule, place);
}

/* Looks at the oldest run, which has ended. If it is to be shrunk, it stays the oldest. */
static bool look(struct explorer *explorer, struct slot *slot, struct error *error)
{
    struct exploration *exploration = explorer->exploration;
    const struct outcome *outcome = &slot->run.outcome;
    bool has_failed = outcome->rule != RULE_NONE && outcome->unwritten[0] == '\0';
    if (has_failed && slot->state == SLOT_ENDED) {
        free(explorer->signature);
        explorer->signature = signature_of(explorer, outcome);
        if (explorer->shrunk.all.count < SHRUNK_MAX &&
            counts_of(&explorer->shrunk, explorer->signature) == 0)
            return start(explorer, exploration->runs, SHRINK_RUNS, error);
    } else if (has_failed) {
        OWNED char *shrunk = signature_of(explorer, outcome);
        counts_add(&explorer->shrunk, explorer->signature, 1);
        counts_add(&explorer->shrunk, shrunk, 1);
    }
    coverage_add(&explorer->coverage, outcome->reached);
    if (outcome->unwritten[0] != '\0')
        scope_note_stub(exploration, outcome->unwritten);
    exploration->runs++;
    exploration->failed_runs += has_failed;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        exploration->runs_with[trait] += outcome->traits >> trait & 1;
    for (size_t fact = 0; fact < FACT_COUNT; fact++)
        exploration->facts[fact] += outcome->facts[fact];
    bool ok = slot->state != SLOT_SHRUNK || !has_failed ||
              discoveries_add(exploration, outcome, exploration->runs,
                              explorer->executor->kernels.submission, error);
    explorer->request->progress(explorer->request, exploration);
    return ok;
}

static bool search(struct explorer *explorer, struct error *error)
{
    const struct explore_request *request = explorer->request;
    const struct exploration *exploration = explorer->exploration;
    time_t end = time(NULL) + (time_t)request->seconds;
    for (bool ok = true; ok;) {
        if (request->fails_fast && exploration->findings.count > 0)
            return true;
        struct slot *oldest = &explorer->slots[exploration->runs % WINDOW];
        bool is_late = request->seconds > 0 && explorer->started > 0 && time(NULL) >= end;
        bool has_room = executor_has_room(explorer->executor);
        bool is_any_open = exploration->runs < explorer->started;
        if (has_room && is_any_open &&
            (oldest->state == SLOT_ENDED || oldest->state == SLOT_SHRUNK))
            ok = look(explorer, oldest, error);
        else if (has_room && !is_late && explorer->started < request->runs &&
                 explorer->started < exploration->runs + WINDOW)
            ok = start(explorer, explorer->started++, 0, error);
        else if (is_any_open)
            ok = collect(explorer, error);
        else
            return true;
    }
    return false;
}

bool explore_run(struct assignment *assignment, const struct submission *submission,
                 const struct explore_request *request, struct exploration *exploration,
                 struct error *error)
{
    OWNED_EXECUTOR executor = {{assignment, .submission = submission},
                               .pool.width = request->jobs,
                               .has_no_yardstick = true};
    OWNED_RUNS built = {0};
    OWNED_TEST like = test_defaults();
    OWNED struct slot *slots = allocate(WINDOW * sizeof *slots);
    struct explorer explorer = {request, exploration, &executor, &like, .slots = slots};
    like.rule = RULE_PROGRESS;
    like.generation.runs = 1;
    exploration->seed = request->seed;
    assignment_start_servers(assignment, &like);
    bool ok =
        (request->folder == NULL || discoveries_check_folder(request->folder, error)) &&
        executor_add_gdbs(&executor, request->jobs, error) &&
        kernels_build(&executor.kernels, &built.build, error) &&
        (built.build.failure == NULL || fail(error, BLAME_SUBMISSION, "%s", built.build.failure)) &&
        scope_find(&executor, request->part, &like, exploration, error) &&
        kernels_build_covered(&executor.kernels, error) && search(&explorer, error) &&
        (exploration->findings.count > 0 || executor.kernels.covered.folder == NULL ||
         coverage_list_unreached(&explorer.coverage, &assignment->workspace,
                                 &executor.kernels.covered, &exploration->unreached, error));
    for (size_t i = 0; i < WINDOW; i++)
        run_free(&slots[i].run);
    counts_free(&explorer.shrunk);
    free(explorer.signature);
    return ok &&
           (request->folder == NULL || discoveries_save(exploration, &assignment->suite, like.part,
                                                        request->folder, request->debug, error));
}
