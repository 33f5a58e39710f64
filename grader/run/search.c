#include "run/search.h"

#include "base/text.h"
#include "scenario/draw.h"
#include "scenario/shrink.h"

/* A hang takes far longer than a run that ends, so it uses up as much of a shrinking as many. */
#define TICKS_PER_SHRINK 500000

struct search {
    struct bench *bench;
    const struct run_spec *spec;
    struct error *error;
    struct outcome failure; /* of the smallest scenario so far */
    uint64_t shrinks_left;
    bool host_has_failed;
};

char *search_write_test(const struct scenario *scenario, const struct test *like)
{
    OWNED_BUFFER text = {0};
    buffer_format(&text,
                  "[test]\nabout = A scenario that the search has found.\npart = %s\nrule = %s\n\n",
                  like->part, rule_names[like->rule]);
    scenario_write(scenario, &text);
    return buffer_take(&text);
}

bool search_read_test(const char *text, struct test *test, struct error *error)
{
    if (test_read("scenario.test", text, test, error))
        return true;
    error->blame = BLAME_HOST;
    return false;
}

/* With no kernel, on the one that is searched. */
static bool run_scenario(struct search *search, const struct scenario *scenario,
                         const struct kernel *kernel, struct outcome *outcome)
{
    OWNED char *text = search_write_test(scenario, search->spec->test);
    OWNED_TEST test = {0};
    struct run_spec spec = {search->spec->kernel, &test, .key = search->spec->key};
    if (kernel != NULL)
        spec = (struct run_spec){kernel, &test, .key.role = ROLE_REFERENCE};
    search->host_has_failed |= !search_read_test(text, &test, search->error) ||
                               !bench_run(search->bench, &spec, outcome, search->error);
    outcome->scenario = TAKE(text);
    outcome->traits = scenario_traits(scenario);
    return !search->host_has_failed;
}

static bool is_fair(struct search *search, const struct scenario *scenario,
                    const struct kernel *reference)
{
    OWNED_OUTCOME outcome = {0};
    return reference == NULL ||
           (run_scenario(search, scenario, reference, &outcome) && outcome.rule == RULE_NONE);
}

static enum trial try_smaller(void *context, const struct scenario *candidate)
{
    struct search *search = context;
    const struct outcome *first = &search->failure;
    OWNED_OUTCOME outcome = {0};
    if (search->shrinks_left == 0 || !run_scenario(search, candidate, NULL, &outcome))
        return TRIAL_IS_LAST;
    uint64_t cost = 1 + outcome.ticks / TICKS_PER_SHRINK;
    search->shrinks_left -= cost < search->shrinks_left ? cost : search->shrinks_left;
    if (outcome.rule != first->rule || outcome.is_stuck != first->is_stuck ||
        outcome.symptom != first->symptom || outcome.unwritten[0] != '\0')
        return TRIAL_PASSES;
    outcome_free(&search->failure);
    search->failure = TAKE(outcome);
    return TRIAL_FAILS;
}

/* Of a mixed run only pass or fail is kept, and a stub is named whatever the steps were. */
static void shrink(struct search *search, struct scenario *scenario, const struct kernel *reference,
                   struct outcome *outcome)
{
    if (search->spec->key.role == ROLE_MIXED || outcome->unwritten[0] != '\0')
        return;
    search->shrinks_left = search->spec->test->generation.shrinks;
    search->failure = (struct outcome){
        .rule = outcome->rule, .is_stuck = outcome->is_stuck, .symptom = outcome->symptom};
    scenario_shrink(scenario, try_smaller, search);
    if (search->failure.scenario != NULL && is_fair(search, scenario, reference)) {
        outcome_free(outcome);
        *outcome = TAKE(search->failure);
    }
    outcome_free(&search->failure);
}

bool search_perform(struct bench *bench, const struct run_spec *spec,
                    const struct kernel *reference, struct outcome *outcome, struct error *error)
{
    const struct test *test = spec->test;
    struct search search = {bench, spec, .error = error};
    *outcome = (struct outcome){.complete = true};
    for (uint32_t number = 0; number < test->generation.runs && outcome->rule == RULE_NONE;
         number++) {
        uint64_t seed = digest_number(DIGEST({.number = run_spec_seed(spec)}, {.number = number}));
        OWNED_SCENARIO scenario = scenario_draw(&test->generation, test->machine.boot.policy, seed);
        OWNED_OUTCOME own = {0};
        if (!run_scenario(&search, &scenario, NULL, &own))
            return false;
        bool is_news = own.rule != RULE_NONE || own.excuses.count > outcome->excuses.count;
        if (is_news && is_fair(&search, &scenario, reference)) {
            if (own.rule != RULE_NONE)
                shrink(&search, &scenario, reference, &own);
            outcome_free(outcome);
            *outcome = TAKE(own);
        } else if (outcome->scenario == NULL) {
            outcome->ticks += own.ticks;
            outcome->traits |= own.traits;
            outcome->reached = outcome->reached != NULL ? outcome->reached : TAKE(own.reached);
            for (size_t fact = 0; fact < FACT_COUNT; fact++)
                outcome->facts[fact] += own.facts[fact];
        }
    }
    return !search.host_has_failed;
}
