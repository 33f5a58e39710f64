#include "suite/traits.h"

#include "suite/ini_file.h"

#include <string.h>

#define RUNS_MAX 1000 /* one worker makes them all, so more belong into several tests */

#define TRAIT_NAME(constant, name, features) name,
const char *const trait_names[TRAIT_COUNT + 1] = {TRAITS(TRAIT_NAME)};

uint32_t traits_needing(uint32_t features)
{
#define TRAIT_FEATURES(constant, name, needs) needs,
    static const uint32_t needed[TRAIT_COUNT] = {TRAITS(TRAIT_FEATURES)};
    uint32_t traits = 0;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        traits |= (needed[trait] & features) != 0 ? 1U << trait : 0;
    return traits;
}

static bool read_traits(const char *value, uint32_t *traits, struct error *error)
{
    OWNED_STRINGS words = ini_words(value);
    *traits = 0;
    ARRAY_FOR_EACH (word, &words) {
        uint32_t trait;
        if (!ini_choice(*word, "what a scenario has", trait_names, &trait, error))
            return false;
        *traits |= 1U << trait;
    }
    return true;
}

bool generation_set(struct generation *generation, const char *key, const char *value,
                    struct error *error)
{
    uint64_t runs = 0;
    if (strcmp(key, "with") == 0)
        return read_traits(value, &generation->allowed, error);
    if (strcmp(key, "always") == 0)
        return read_traits(value, &generation->wanted, error);
    if (strcmp(key, "runs") != 0)
        return fail(error, BLAME_INPUT, "[generate] has no key \"%s\": use runs, with or always",
                    key);
    bool ok = ini_number(value, key, 1, RUNS_MAX, &runs, error);
    generation->runs = (uint32_t)runs;
    return ok;
}
