#include "suite/dropping.h"

#include "abi/syscall.h"

#include <string.h>

bool part_is_gone(const struct suite *suite, const char *name)
{
    const struct part *part = rubric_find_part(&suite->rubric, name);
    const struct part_contents *contents = parts_find(suite->parts, name);
    return part != NULL && part->dropped && (contents == NULL || !contents->is_required);
}

static const struct part_contents *part_of_stub(const struct suite *suite, const char *file)
{
    ARRAY_FOR_EACH (part, &suite->parts->all)
        if (strings_hold(&part->stubs, file))
            return part;
    return NULL;
}

bool stub_is_gone(const struct suite *suite, const char *file, bool is_policy)
{
    if (part_of_stub(suite, file) != NULL)
        return part_is_gone(suite, part_of_stub(suite, file)->name);
    bool is_gone = false;
    ARRAY_FOR_EACH (entry, &suite->entries) {
        if (!strings_hold(&entry->test.files, file))
            continue;
        if (!part_is_gone(suite, entry->test.part))
            return false;
        is_gone = true;
    }
    ARRAY_FOR_EACH (part, &suite->parts->all)
        is_gone |= is_policy && part->takes_other_policies && part_is_gone(suite, part->name);
    return is_gone;
}

/* Its file bears its name, unless a test of a course's own policy says otherwise. */
static bool policy_is_gone(const struct suite *suite, const char *policy)
{
    OWNED char *file = format_string("%s.c", policy);
    for (char *dash = strchr(file, '-'); dash != NULL; dash = strchr(dash, '-'))
        *dash = '_';
    for (size_t i = 0; part_of_stub(suite, file) == NULL && i < suite->entries.count; i++) {
        const struct test *test = &suite->entries.items[i].test;
        ARRAY_FOR_EACH (named, &test->files)
            if (strcmp(test->machine.boot.policy, policy) == 0 &&
                part_of_stub(suite, *named) == NULL)
                return stub_is_gone(suite, *named, true);
    }
    return stub_is_gone(suite, file, true);
}

static uint32_t bit_if(bool holds, enum feature feature)
{
    return holds ? 1U << feature : 0;
}

/* A fork before the first mapping has no page to share. */
uint32_t test_features(const struct test *test, const struct plan *plan)
{
    const struct boot_config *boot = &test->machine.boot;
    uint32_t first_map = boot->paged_program ? 0 : UINT32_MAX;
    uint32_t last_fork = 0;
    uint32_t features = bit_if(boot->superpages, FEATURE_SUPERPAGES) |
                        bit_if(boot->tags > 0, FEATURE_TAGS) |
                        bit_if(boot->clean_low > 0, FEATURE_DAEMON) |
                        bit_if(boot->allocation != ALLOCATION_GLOBAL, FEATURE_QUOTAS);
    for (size_t actor = 0; actor < ACTOR_MAX; actor++) {
        ARRAY_FOR_EACH (planned, &plan->actors[actor]) {
            uint32_t code = planned->step.code;
            features |=
                bit_if(code == STEP_PIN, FEATURE_PIN) | bit_if(code == STEP_READ, FEATURE_READ) |
                bit_if(code == STEP_MAP && planned->step.page & MAP_SHARED, FEATURE_SHARED_MAPPING);
            if (code == STEP_MAP && planned->line < first_map)
                first_map = planned->line;
            if (code == STEP_FORK && planned->line > last_fork)
                last_fork = planned->line;
        }
    }
    return features | bit_if(last_fork > first_map, FEATURE_FORK);
}

uint32_t features_gone(const struct suite *suite)
{
    uint32_t features = 0;
    ARRAY_FOR_EACH (part, &suite->parts->all)
        features |= part_is_gone(suite, part->name) ? part->features : 0;
    return features;
}

bool test_lacks_part(const struct suite *suite, const struct suite_entry *entry)
{
    bool lacks = policy_is_gone(suite, entry->test.machine.boot.policy) ||
                 (entry->features & features_gone(suite)) != 0;
    ARRAY_FOR_EACH (name, &entry->test.uses)
        lacks |= part_is_gone(suite, *name);
    return lacks;
}
