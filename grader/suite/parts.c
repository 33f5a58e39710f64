#include "suite/parts.h"

#include "abi/syscall.h"
#include "base/text.h"

static const struct {
    const char *part;
    const char *const *files;
} owners[] = {
    {"policies",
     (const char *const[]){"aging.c", "clock.c", "enhanced_clock.c", "lru.c", "nfu.c", "nru.c",
                           "random.c", "second_chance.c", "working_set.c", "wsclock.c", NULL}},
    {"pinning", (const char *const[]){"pin.c", NULL}},
    {"sharing", (const char *const[]){"fork.c", NULL}},
    {"daemon", (const char *const[]){"daemon.c", NULL}},
    {"allocation", (const char *const[]){"allocation.c", NULL}},
    {"superpages", (const char *const[]){"superpages.c", NULL}},
    {"tagged-tlb", (const char *const[]){"tags.c", NULL}},
    {"own", (const char *const[]){"own.c", NULL}},
};

bool part_is_gone(const struct rubric *rubric, const char *name)
{
    const struct part *part = rubric_find_part(rubric, name);
    return part != NULL && part->dropped && strcmp(name, "paging") != 0 &&
           strcmp(name, "shootdown") != 0;
}

bool stub_is_gone(const struct rubric *rubric, const char *file)
{
    for (size_t i = 0; i < COUNT_OF(owners); i++)
        if (name_index(owners[i].files, file) >= 0)
            return part_is_gone(rubric, owners[i].part);
    return false;
}

/* A fork before the first mapping has no page to share. */
static bool steps_lack_part(const struct rubric *rubric, const struct plan *plan,
                            bool starts_mapped)
{
    uint32_t first_map = starts_mapped ? 0 : UINT32_MAX;
    uint32_t last_fork = 0;
    bool pins = false;
    bool shares = false;
    for (size_t actor = 0; actor < ACTOR_MAX; actor++) {
        ARRAY_FOR_EACH (planned, &plan->actors[actor]) {
            uint32_t code = planned->step.code;
            pins |= code == STEP_PIN || code == STEP_READ;
            shares |= code == STEP_MAP && planned->step.page & MAP_SHARED;
            if (code == STEP_MAP && planned->line < first_map)
                first_map = planned->line;
            if (code == STEP_FORK && planned->line > last_fork)
                last_fork = planned->line;
        }
    }
    return (pins && part_is_gone(rubric, "pinning")) ||
           ((shares || last_fork > first_map) && part_is_gone(rubric, "sharing"));
}

bool test_lacks_part(const struct rubric *rubric, const struct test *test, const struct plan *plan)
{
    const struct boot_config *boot = &test->machine.boot;
    OWNED char *file = format_string("%s.c", boot->policy);
    for (char *dash = strchr(file, '-'); dash != NULL; dash = strchr(dash, '-'))
        *dash = '_';
    bool lacks = stub_is_gone(rubric, file) || steps_lack_part(rubric, plan, boot->paged_program) ||
                 (boot->superpages && part_is_gone(rubric, "superpages")) ||
                 (boot->tags > 0 && part_is_gone(rubric, "tagged-tlb")) ||
                 (boot->clean_low > 0 && part_is_gone(rubric, "daemon")) ||
                 (boot->allocation != ALLOCATION_GLOBAL && part_is_gone(rubric, "allocation"));
    ARRAY_FOR_EACH (name, &test->uses)
        lacks |= part_is_gone(rubric, *name);
    return lacks;
}
