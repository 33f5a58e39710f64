#include "suite/machine_settings.h"

#include "abi/layout.h"
#include "base/memory.h"
#include "base/text.h"
#include "suite/ini_file.h"

#include <ctype.h>
#include <string.h>

#define LONGEST_HOLD 100000

struct number_key {
    const char *name;
    uint32_t *field;
    uint32_t least, most;
};

static bool set_number(const struct number_key *keys, size_t count, const char *key,
                       const char *value, struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t number;
        if (strcmp(keys[i].name, key) != 0)
            continue;
        if (!ini_number(value, key, keys[i].least, keys[i].most, &number, error))
            return false;
        *keys[i].field = (uint32_t)number;
        return true;
    }
    return fail(error, BLAME_INPUT, "this section has no key \"%s\"", key);
}

static bool set_frames(struct machine_settings *settings, const char *value, struct error *error)
{
    OWNED char *text = copy_string(value);
    char *dots = strstr(text, "..");
    uint64_t least;
    uint64_t most;
    if (dots != NULL)
        *dots = '\0';
    if (!ini_number(text_trim(text), "frames", 1, FRAME_MAX, &least, error) ||
        !ini_number(text_trim(dots != NULL ? dots + 2 : text), "frames", least, FRAME_MAX, &most,
                    error))
        return false;
    settings->boot.frames = (uint32_t)least;
    settings->most_frames = (uint32_t)most;
    return true;
}

static bool set_policy(struct boot_config *boot, const char *value, struct error *error)
{
    size_t length = strlen(value);
    bool is_plain = length > 0 && length < POLICY_NAME_SIZE;
    memset(boot->policy, 0, sizeof boot->policy);
    for (size_t i = 0; is_plain && i < length; i++) {
        is_plain = isalnum((unsigned char)value[i]) || value[i] == '-' || value[i] == '_';
        boot->policy[i] = (char)tolower((unsigned char)value[i]);
    }
    return is_plain || fail(error, BLAME_INPUT,
                            "a policy's name is up to %d letters, digits, - and _, not \"%s\"",
                            POLICY_NAME_SIZE - 1, value);
}

static bool set_arguments(struct boot_config *boot, const char *value, struct error *error)
{
    OWNED_STRINGS words = ini_words(value);
    for (size_t i = 0; i < words.count; i++) {
        if (i == ARGUMENT_MAX)
            return fail(error, BLAME_INPUT, "a program takes at most %d arguments", ARGUMENT_MAX);
        if (!ini_number(words.items[i], "an argument", 0, UINT32_MAX, &boot->arguments[i], error))
            return false;
    }
    return true;
}

static bool set_switch(uint32_t *field, const char *key, const char *value, struct error *error)
{
    bool answer;
    bool ok = ini_yes_or_no(value, key, &answer, error);
    *field = answer;
    return ok;
}

bool machine_settings_set(struct machine_settings *settings, const char *key, const char *value,
                          struct error *error)
{
    static const char *const allocations[] = {"global",   "equal",           "proportional",
                                              "priority", "fault-frequency", NULL};
    struct boot_config *boot = &settings->boot;
    if (strcmp(key, "frames") == 0)
        return set_frames(settings, value, error);
    if (strcmp(key, "policy") == 0)
        return set_policy(boot, value, error);
    if (strcmp(key, "arguments") == 0)
        return set_arguments(boot, value, error);
    if (strcmp(key, "allocation") == 0)
        return ini_choice(value, key, allocations, &boot->allocation, error);
    if (strcmp(key, "load-control") == 0)
        return set_switch(&boot->load_control, key, value, error);
    if (strcmp(key, "paged-program") == 0)
        return set_switch(&boot->paged_program, key, value, error);
    if (strcmp(key, "superpages") == 0)
        return set_switch(&boot->superpages, key, value, error);
    const struct number_key keys[] = {
        {"tags", &boot->tags, 0, TAG_MAX},
        {"cpus", &boot->cpus, 2, CPU_MAX},
        {"swap-slots", &boot->swap_slots, 0, SLOT_MAX},
        {"tick-every", &settings->tick_every, 0, UINT32_MAX},
        {"start-time", &boot->start_time, 0, UINT32_MAX},
        {"tau", &boot->tau, 1, UINT32_MAX},
        {"initial-quota", &boot->initial_quota, 1, FRAME_MAX},
        {"faults-low", &boot->faults_low, 0, UINT32_MAX},
        {"faults-high", &boot->faults_high, 0, UINT32_MAX},
        {"clean-low", &boot->clean_low, 0, FRAME_MAX},
        {"clean-high", &boot->clean_high, 0, FRAME_MAX},
    };
    return set_number(keys, COUNT_OF(keys), key, value, error);
}

bool race_settings_set(struct race_schedule *races, const char *key, const char *value,
                       struct error *error)
{
    const struct number_key keys[] = {
        {"hold-percent", &races->hold_percent, 0, 100},
        {"hold-ticks", &races->hold_ticks, 0, LONGEST_HOLD},
        {"answer-ticks", &races->answer_ticks, 0, LONGEST_HOLD},
        {"disk-ticks", &races->disk_ticks, 0, LONGEST_HOLD},
    };
    return set_number(keys, COUNT_OF(keys), key, value, error);
}
