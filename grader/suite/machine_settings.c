#include "suite/machine_settings.h"

#include "abi/layout.h"
#include "base/memory.h"
#include "base/text.h"
#include "suite/ini_file.h"

#include <ctype.h>
#include <string.h>

#define LONGEST_HOLD 100000

#define AT(member) offsetof(struct machine_settings, member)

static const char *const allocations[] = {"global",   "equal",           "proportional",
                                          "priority", "fault-frequency", NULL};
static const char *const answers[] = {"no", "yes", NULL};

/* A uint32_t of the settings. A table of them ends with a zeroed one. */
struct key {
    const char *name;
    size_t offset;
    uint32_t least, most;
    const char *const *choices; /* NULL for a number */
};

static const struct key machine_keys[] = {
    {"seed", AT(seed), 1, .most = UINT32_MAX},
    {"cpus", AT(boot.cpus), 2, .most = CPU_MAX},
    {"swap-slots", AT(boot.swap_slots), .most = SLOT_MAX},
    {"tick-every", AT(tick_every), .most = UINT32_MAX},
    {"start-time", AT(boot.start_time), .most = UINT32_MAX},
    {"tau", AT(boot.tau), 1, .most = UINT32_MAX},
    {"allocation", AT(boot.allocation), .choices = allocations},
    {"initial-quota", AT(boot.initial_quota), 1, .most = FRAME_MAX},
    {"faults-low", AT(boot.faults_low), .most = UINT32_MAX},
    {"faults-high", AT(boot.faults_high), .most = UINT32_MAX},
    {"load-control", AT(boot.load_control), .choices = answers},
    {"clean-low", AT(boot.clean_low), .most = FRAME_MAX},
    {"clean-high", AT(boot.clean_high), .most = FRAME_MAX},
    {"paged-program", AT(boot.paged_program), .choices = answers},
    {"superpages", AT(boot.superpages), .choices = answers},
    {"tags", AT(boot.tags), .most = TAG_MAX},
    {"refill-tlbs", AT(boot.refill_tlbs), .choices = answers},
    {0},
};

static const struct key race_keys[] = {
    {"hold-percent", AT(boot.race.hold_percent), .most = 100},
    {"hold-ticks", AT(boot.race.hold_ticks), .most = LONGEST_HOLD},
    {"answer-ticks", AT(boot.race.answer_ticks), .most = LONGEST_HOLD},
    {"disk-ticks", AT(boot.race.disk_ticks), .most = LONGEST_HOLD},
    {0},
};

static bool set_key(const struct key *key, struct machine_settings *settings, const char *name,
                    const char *value, struct error *error)
{
    while (key->name != NULL && strcmp(key->name, name) != 0)
        key++;
    if (key->name == NULL)
        return fail(error, BLAME_INPUT, "this section has no key \"%s\"", name);
    uint32_t *field = (uint32_t *)((char *)settings + key->offset);
    uint64_t number = 0;
    bool answer = false;
    if (key->choices != NULL && key->choices != answers)
        return ini_choice(value, name, key->choices, field, error);
    bool ok = key->choices == answers
                  ? ini_yes_or_no(value, name, &answer, error)
                  : ini_number(value, name, key->least, key->most, &number, error);
    *field = key->choices == answers ? answer : (uint32_t)number;
    return ok;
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

bool machine_settings_set(struct machine_settings *settings, const char *key, const char *value,
                          struct error *error)
{
    struct boot_config *boot = &settings->boot;
    if (strcmp(key, "frames") == 0)
        return set_frames(settings, value, error);
    if (strcmp(key, "policy") == 0)
        return set_policy(boot, value, error);
    if (strcmp(key, "arguments") == 0)
        return set_arguments(boot, value, error);
    return set_key(machine_keys, settings, key, value, error);
}

bool race_settings_set(struct machine_settings *settings, const char *key, const char *value,
                       struct error *error)
{
    return set_key(race_keys, settings, key, value, error);
}

static void write_keys(const struct key *key, const struct machine_settings *settings,
                       const struct machine_settings *defaults, struct buffer *text)
{
    for (; key->name != NULL; key++) {
        uint32_t value = *(const uint32_t *)((const char *)settings + key->offset);
        if (value == *(const uint32_t *)((const char *)defaults + key->offset))
            continue;
        if (key->choices != NULL)
            buffer_format(text, "%s = %s\n", key->name, key->choices[value]);
        else
            buffer_format(text, "%s = %u\n", key->name, value);
    }
}

void machine_settings_write(const struct machine_settings *settings,
                            const struct machine_settings *defaults, struct buffer *text)
{
    OWNED_BUFFER races = {0};
    buffer_format(text, "[machine]\nframes = %u\npolicy = %s\n", settings->boot.frames,
                  settings->boot.policy);
    write_keys(machine_keys, settings, defaults, text);
    write_keys(race_keys, settings, defaults, &races);
    if (races.size > 0)
        buffer_format(text, "\n[races]\n%s", races.data);
}
