#include "explore/scope.h"

#include "base/text.h"
#include "run/search.h"
#include "scenario/draw.h"
#include "suite/dropping.h"

#define BASIC_POLICY "fifo"

/* The traits with hooks of their own. */
#define HOOKED_TRAITS (traits_needing(UINT32_MAX) | 1U << TRAIT_TICKS)

void scope_note_stub(struct exploration *exploration, const char *hook)
{
    if (!strings_hold(&exploration->unwritten, hook))
        strings_add(&exploration->unwritten, "%s", hook);
}

static bool refuse_part(const struct suite *suite, const char *name, struct error *error)
{
    OWNED_BUFFER names = {0};
    ARRAY_FOR_EACH (part, &suite->rubric.parts)
        if (!part->dropped)
            buffer_format(&names, "%s%s", names.size > 0 ? ", " : "", part->name);
    return fail(error, BLAME_INPUT, "the assignment has no part \"%s\"; its parts are %s", name,
                buffer_text(&names));
}

/* One part draws from what its own tests use. */
static void choose(const struct suite *suite, const struct part *part, struct test *like,
                   struct strings *policies)
{
    uint32_t features = part == NULL ? UINT32_MAX : 0;
    ARRAY_FOR_EACH (entry, &suite->entries) {
        const struct test *test = &entry->test;
        if (entry->is_dropped || (part != NULL && entry->part != part))
            continue;
        features |= entry->features;
        like->generation.allowed |= test->generation.runs > 0 ? test->generation.allowed : 0;
        if (!strings_hold(policies, test->machine.boot.policy))
            strings_add(policies, "%s", test->machine.boot.policy);
    }
    const struct part_contents *contents =
        part != NULL ? parts_find(suite->parts, part->name) : NULL;
    like->generation.wanted = contents != NULL ? traits_needing(contents->features) : 0;
    like->generation.allowed |= (ALL_TRAITS & ~traits_needing(UINT32_MAX)) |
                                traits_needing(features) | like->generation.wanted;
    like->generation.allowed &= ~traits_needing(features_gone(suite));
    strings_sort(policies);
}

static bool reaches_stub(struct executor *executor, const struct test *like, enum trait trait,
                         const char *policy, struct exploration *exploration, bool *is_stub,
                         struct error *error)
{
    OWNED_SCENARIO sample = scenario_sample(trait, policy);
    OWNED char *text = search_write_test(&sample, like);
    OWNED_TEST test = {0};
    const struct test *ended;
    struct run run = {0};
    bool ok = search_read_test(text, &test, error) &&
              executor_start(executor, &(struct run_spec){.test = &test}, error) &&
              executor_collect(executor, &ended, &run, error) &&
              (run.error == NULL || fail(error, BLAME_HOST, "%s", run.error));
    *is_stub = run.outcome.unwritten[0] != '\0';
    if (*is_stub)
        scope_note_stub(exploration, run.outcome.unwritten);
    run_free(&run);
    return ok;
}

bool scope_find(struct executor *executor, const char *name, struct test *like,
                struct exploration *exploration, struct error *error)
{
    const struct suite *suite = &executor->kernels.assignment->suite;
    const struct part *part = name != NULL ? rubric_find_part(&suite->rubric, name) : NULL;
    struct generation *generation = &like->generation;
    OWNED_STRINGS policies = {0};
    bool is_stub = false;
    if (name != NULL && (part == NULL || part->dropped))
        return refuse_part(suite, name, error);
    generation->allowed = 0;
    choose(suite, part, like, &policies);
    for (size_t i = 0; part == NULL; i++)
        part = suite->rubric.parts.items[i].dropped ? NULL : &suite->rubric.parts.items[i];
    like->part = copy_string(part->name);

    ARRAY_FOR_EACH (policy, &policies) {
        if (!reaches_stub(executor, like, TRAIT_COUNT, *policy, exploration, &is_stub, error))
            return false;
        if (!is_stub)
            strings_add(&exploration->policies, "%s", *policy);
    }
    for (enum trait trait = 0; trait < TRAIT_COUNT && exploration->policies.count > 0; trait++) {
        if (!((generation->allowed & HOOKED_TRAITS) >> trait & 1))
            continue;
        if (!reaches_stub(executor, like, trait, BASIC_POLICY, exploration, &is_stub, error))
            return false;
        generation->allowed &= ~((uint32_t)is_stub << trait);
    }
    if (exploration->policies.count > 0 &&
        (generation->wanted == 0 || (generation->wanted & generation->allowed) != 0))
        return true;
    return fail(error, BLAME_INPUT, "there is nothing to explore yet, since %s is not written",
                exploration->unwritten.count > 0 ? exploration->unwritten.items[0] : "that part");
}
