#include "score/verdict.h"

#include "base/text.h"
#include "score/difference.h"
#include "score/suspects.h"

#include <inttypes.h>
#include <string.h>

#define CONSOLE_TAIL 8192

bool verdict_needs(const struct test *test, enum role role)
{
    if (role == ROLE_REFERENCE)
        return test->victims == VICTIMS_REFERENCE;
    return role == ROLE_SUBMISSION || test->has_baseline;
}

void verdict_set(json_t *result, const char *status, const char *rule, const char *message)
{
    json_set_text(result, "status", "%s", status);
    json_set_text(result, "rule", "%s", rule);
    json_set_text(result, "message", "%s", message);
}

static void copy_field(json_t *result, const json_t *observation, const char *key)
{
    json_t *value = json_object_get(observation, key);
    if (json_string_length(value) + json_array_size(value) + json_object_size(value) > 0 ||
        json_integer_value(value) > 0)
        json_object_set(result, key, value);
}

static void blame(json_t *result, const char *rule, const char *message, const char *location)
{
    OWNED char *whole =
        location[0] != '\0' ? format_string("%s See %s.", message, location) : copy_string(message);
    verdict_set(result, "fail", rule, whole);
    if (location[0] != '\0')
        json_set_text(result, "location", "%s", location);
}

/* A wrong victim shows only when its frame is refilled, so the stack would mislead. */
static char *locate(const json_t *own, const struct test *test, const struct submission *submission)
{
    if (json_text_is(own, "rule", rule_names[RULE_FAULT_COUNT]))
        return suspect_of_count(test, submission);
    size_t index;
    json_t *frame;
    json_array_foreach (json_object_get(own, "backtrace"), index, frame)
        if (text_starts_with(json_string_value(frame), "student/"))
            return copy_string(json_string_value(frame));
    return suspect_named_in(json_text_at(own, "message"), submission);
}

static void report_violation(json_t *result, const json_t *own, const struct test *test,
                             const struct submission *submission)
{
    OWNED char *location = locate(own, test, submission);
    blame(result, json_text_at(own, "rule"), json_text_at(own, "message"), location);
    copy_field(result, own, "unwritten");
    copy_field(result, own, "line");
    copy_field(result, own, "backtrace");
    if (json_text_is(own, "unwritten", ""))
        copy_field(result, own, "timeline");
}

static uint64_t fact_in(const json_t *observation, enum fact fact)
{
    return json_count_at(json_object_get(observation, "facts"), fact_names[fact]);
}

static uint64_t limit_of(const struct demand *demand, const json_t *baseline)
{
    if (demand->yardstick == YARDSTICK_NUMBER)
        return demand->amount;
    return (fact_in(baseline, demand->fact) * demand->amount + (demand->relation == '>' ? 99 : 0)) /
           100;
}

/* The first one that the role's run misses, a `require` before a `prove`; or NULL. */
static const struct demand *missed_demand(const struct test *test,
                                          json_t *const observations[ROLE_COUNT], enum role role)
{
    const struct demand *missed = NULL;
    ARRAY_FOR_EACH (demand, &test->demands) {
        uint64_t found = fact_in(observations[role], demand->fact);
        uint64_t limit = limit_of(demand, observations[ROLE_BASELINE]);
        bool is_met = demand->relation == '<'   ? found <= limit
                      : demand->relation == '>' ? found >= limit
                                                : found == limit;
        if (!is_met && (missed == NULL || (missed->is_proof && !demand->is_proof)))
            missed = demand;
    }
    return observations[role] != NULL ? missed : NULL;
}

static char *describe_miss(const struct demand *demand, json_t *const observations[ROLE_COUNT],
                           enum role role)
{
    struct buffer text = {0};
    if (demand->is_proof)
        buffer_add_text(&text,
                        "The run never came to what this test is about, so it proves nothing. ");
    buffer_format(&text, "The number of %s was %" PRIu64 ", and must be %s %" PRIu64,
                  fact_meaning(demand->fact), fact_in(observations[role], demand->fact),
                  demand->relation == '<'   ? "at most"
                  : demand->relation == '>' ? "at least"
                                            : "exactly",
                  limit_of(demand, observations[ROLE_BASELINE]));
    if (demand->yardstick == YARDSTICK_BASELINE)
        buffer_format(&text,
                      " (%" PRIu64 "%% of the %" PRIu64
                      " that the reference has with the test's [baseline] settings)",
                      demand->amount, fact_in(observations[ROLE_BASELINE], demand->fact));
    buffer_add_text(&text, ".");
    return buffer_take(&text);
}

static bool is_matter_of_timing(const struct demand *demand)
{
    return demand->is_proof && fact_is_timing(demand->fact);
}

enum doubt verdict_doubt(const struct test *test, json_t *const observations[ROLE_COUNT])
{
    const struct demand *missed = missed_demand(test, observations, ROLE_SUBMISSION);
    for (size_t role = 0; role < ROLE_COUNT; role++)
        if (missed == NULL || !json_text_is(observations[role], "rule", ""))
            return DOUBT_NONE;
    if (is_matter_of_timing(missed) || missed_demand(test, observations, ROLE_REFERENCE) != NULL)
        return DOUBT_DRAW;
    return observations[ROLE_REFERENCE] == NULL ? DOUBT_ASK_REFERENCE : DOUBT_NONE;
}

static bool meets_demands(json_t *result, const struct test *test,
                          json_t *const observations[ROLE_COUNT],
                          const struct submission *submission)
{
    const struct demand *missed = missed_demand(test, observations, ROLE_SUBMISSION);
    const struct demand *also = missed_demand(test, observations, ROLE_REFERENCE);
    if (missed == NULL)
        return true;
    OWNED char *wrong = also != NULL ? describe_miss(also, observations, ROLE_REFERENCE)
                                     : describe_miss(missed, observations, ROLE_SUBMISSION);
    if (also != NULL || is_matter_of_timing(missed)) {
        OWNED char *message = format_string(
            also != NULL ? "The reference fails this test: %s"
                         : "No rule was broken, but the test could not force its race on this "
                           "kernel, so a person must decide. %s",
            wrong);
        verdict_set(result, "error", "", message);
    } else {
        OWNED char *location = suspect_of_count(test, submission);
        blame(result, rule_names[test->rule], wrong,
              test->rule == RULE_FAULT_COUNT ? location : "");
    }
    return false;
}

static bool agrees_with_reference(json_t *result, const struct test *test,
                                  json_t *const observations[ROLE_COUNT],
                                  const struct submission *submission)
{
    json_t *difference =
        difference_find(observations[ROLE_SUBMISSION], observations[ROLE_REFERENCE]);
    if (difference == NULL)
        return true;
    OWNED char *message = difference_describe(difference, &test->machine.boot);
    OWNED char *location = suspect_of_count(test, submission);
    blame(result, rule_names[RULE_FAULT_COUNT], message,
          difference_is_in_victim(difference) ? location : "");
    json_object_set_new(result, "difference", difference);
    return false;
}

static void add_console(json_t *result, const json_t *own)
{
    const char *console = json_text_at(own, "console");
    size_t size = strlen(console);
    size_t cut = size > CONSOLE_TAIL ? size - CONSOLE_TAIL : 0;
    if (size > 0)
        json_object_set_new(result, "console", json_clean_string(console + cut, size - cut));
}

/* A broken reference is the staff's mistake, and must cost no student a point. */
static bool reference_is_sound(json_t *result, json_t *const observations[ROLE_COUNT])
{
    for (size_t role = ROLE_REFERENCE; role < ROLE_COUNT; role++) {
        if (json_text_is(observations[role], "rule", ""))
            continue;
        OWNED char *message = format_string("The reference fails this test: %s",
                                            json_text_at(observations[role], "message"));
        verdict_set(result, "error", "", message);
        return false;
    }
    return true;
}

void verdict_give(json_t *result, const struct test *test, json_t *const observations[ROLE_COUNT],
                  const struct submission *submission)
{
    const json_t *own = observations[ROLE_SUBMISSION];
    if (!json_text_is(own, "rule", ""))
        report_violation(result, own, test, submission);
    else if (reference_is_sound(result, observations) &&
             (test->victims != VICTIMS_REFERENCE ||
              agrees_with_reference(result, test, observations, submission)) &&
             meets_demands(result, test, observations, submission))
        verdict_set(result, "pass", rule_names[test->rule], "");

    if (test->is_ranked && json_text_is(own, "rule", ""))
        json_object_set_new(result, "ranking",
                            json_pack("{sI sI sI}", "faults", (json_int_t)fact_in(own, FACT_FAULTS),
                                      "baseline_faults",
                                      (json_int_t)fact_in(observations[ROLE_BASELINE], FACT_FAULTS),
                                      "opt_faults", (json_int_t)json_count_at(own, "opt_faults")));
    copy_field(result, own, "ticks");
    copy_field(result, own, "facts");
    if (!json_text_is(result, "status", "pass"))
        copy_field(result, own, "schedule");
    add_console(result, own);
}
