/* Drawing and shrinking, with no machine. */
#include "unit/unit.h"

#include "run/search.h"
#include "scenario/draw.h"
#include "scenario/shrink.h"
#include "suite/dropping.h"
#include "suite/steps.h"

#define SEEDS 300

static char *text_of(const struct scenario *scenario)
{
    static char part[] = "paging";
    return search_write_test(scenario, &(struct test){.part = part, .rule = RULE_PROGRESS});
}

/* The features that its file turns out to use. */
static uint32_t compile(const struct scenario *scenario)
{
    OWNED char *text = text_of(scenario);
    OWNED_TEST test = {0};
    struct plan plan = {0};
    struct error error = {0};
    ck_assert_msg(search_read_test(text, &test, &error) &&
                      plan_compile(&test, &test.machine, 0, &plan, &error),
                  "%s in %.1500s", error.message, text);
    uint32_t features = test_features(&test, &plan);
    plan_free(&plan);
    return features;
}

UNIT_TEST(every_drawn_scenario_is_a_legal_test_and_every_trait_comes_up)
{
    uint32_t traits = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        OWNED_SCENARIO scenario =
            scenario_draw(&(struct generation){.allowed = ALL_TRAITS}, "lru", seed);
        compile(&scenario);
        traits |= scenario_traits(&scenario);
    }
    ck_assert_uint_eq(traits, ALL_TRAITS);
}

UNIT_TEST(a_scenario_calls_no_hook_of_a_feature_that_is_left_out)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        uint32_t feature = 1U << seed % (FEATURE_TAGS + 1);
        struct generation generation = {.allowed = ALL_TRAITS & ~traits_needing(feature)};
        OWNED_SCENARIO scenario = scenario_draw(&generation, "fifo", seed);
        ck_assert_uint_eq(compile(&scenario) & feature, 0);
    }
}

/* A scenario fails while some process stores after a fork. */
static enum trial try_store_after_fork(void *context, const struct scenario *candidate)
{
    bool has_forked = false;
    (void)context;
    compile(candidate);
    ARRAY_FOR_EACH (line, &candidate->lines) {
        for (uint32_t i = 0; i < line->action_count; i++) {
            if (has_forked && line->actions[i].verb == VERB_STORE)
                return TRIAL_FAILS;
            has_forked |= line->actions[i].verb == VERB_FORK;
        }
    }
    return TRIAL_PASSES;
}

UNIT_TEST(shrinking_offers_only_legal_tests_and_keeps_little_more_than_the_cause)
{
    size_t shrunk = 0;
    for (uint64_t seed = 0; seed < 25; seed++) {
        OWNED_SCENARIO scenario =
            scenario_draw(&(struct generation){.allowed = ALL_TRAITS}, "lru", seed);
        if (try_store_after_fork(NULL, &scenario) != TRIAL_FAILS)
            continue;
        scenario_shrink(&scenario, try_store_after_fork, NULL);
        ck_assert(try_store_after_fork(NULL, &scenario) == TRIAL_FAILS);
        ck_assert_uint_le(scenario.lines.count, 5);
        ck_assert_str_eq(scenario.machine.boot.policy, "fifo");
        shrunk++;
    }
    ck_assert_uint_ge(shrunk, 8);
}
