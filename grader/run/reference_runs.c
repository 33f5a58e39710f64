#include "run/reference_runs.h"

#include "base/cached.h"
#include "base/files.h"
#include "base/record.h"

/* A file of TESTS/expected. */
struct recording {
    struct digest test;
    struct outcome runs[ROLE_BASELINE + 1];
};

static const struct field recording_fields[] = {
    VERSION("format", 1),
    FIELD(recording, test),
    FIELD_AS("reference", recording, runs[ROLE_REFERENCE], .inner = kept_outcome_fields,
             ONLY_IF(recording, runs[ROLE_REFERENCE].complete)),
    FIELD_AS("baseline", recording, runs[ROLE_BASELINE], .inner = kept_outcome_fields,
             ONLY_IF(recording, runs[ROLE_BASELINE].complete)),
    {0},
};

static char *cache_path(const struct assignment *assignment, const struct run_spec *spec)
{
    return format_string("%s/run-%.32s.json", assignment->provided.folder,
                         DIGEST({.text = assignment->tools.hex},
                                {.text = submission_hash(&assignment->reference).hex},
                                {.text = spec->test->hash.hex}, {.number = spec->key.role},
                                {.number = run_spec_seed(spec)})
                             .hex);
}

static bool find_recorded(const struct assignment *assignment, const struct test *test,
                          enum role role, struct outcome *outcome, struct error *error)
{
    OWNED char *path = format_string("%s/expected/%s.json", assignment->tests_folder, test->name);
    if (test->is_hidden || !file_exists(path))
        return fail(error, BLAME_INPUT,
                    "the test %s compares with the reference, and only the handout's own tests "
                    "have its results; take out `victims = reference` and [baseline]",
                    test->name);
    struct recording recording = {0};
    bool ok = record_load(recording_fields, path, &recording, error) &&
              ((digests_agree(recording.test, test->hash) && recording.runs[role].complete) ||
               fail(error, BLAME_INPUT,
                    "%s was recorded for another version of %s; restore that file from the handout",
                    path, test->path));
    *outcome = TAKE(recording.runs[role]);
    record_free(recording_fields, &recording);
    return ok;
}

bool reference_run_find(const struct assignment *assignment, const struct run_spec *spec,
                        struct outcome *outcome, struct error *error)
{
    if (assignment->reference.files.count == 0)
        return find_recorded(assignment, spec->test, spec->key.role, outcome, error);
    OWNED char *path = cache_path(assignment, spec);
    outcome->complete = cached_load(kept_outcome_fields, path, outcome);
    if (!outcome->complete)
        outcome_free(outcome);
    return true;
}

bool reference_runs_are_at_hand(const struct assignment *assignment, const struct test *test,
                                struct error *error)
{
    for (enum role role = ROLE_REFERENCE; role <= ROLE_BASELINE; role++) {
        OWNED_OUTCOME outcome = {0};
        if (assignment->reference.files.count == 0 && test_compares_with(test, role) &&
            !find_recorded(assignment, test, role, &outcome, error))
            return false;
    }
    return true;
}

void reference_run_keep(const struct assignment *assignment, const struct run_spec *spec,
                        const struct outcome *outcome)
{
    OWNED char *path = cache_path(assignment, spec);
    struct error ignored;
    cached_save(kept_outcome_fields, outcome, path, &ignored);
}

static bool record_run(struct assignment *assignment, const struct test *test, enum role role,
                       struct outcome *outcome, struct error *error)
{
    struct run_spec spec = {
        &assignment->reference_kernel, test, test_seed(test, 0), {.role = role}};
    if (!reference_run_find(assignment, &spec, outcome, error) ||
        !(outcome->complete || assignment_boot(assignment, &spec, outcome, error)))
        return false;
    reference_run_keep(assignment, &spec, outcome);
    return outcome->rule == RULE_NONE ||
           fail(error, BLAME_HOST, "the reference fails the test %s: %s", test->name,
                outcome->message);
}

bool reference_runs_record(struct assignment *assignment, const char *folder, struct error *error)
{
    bool ok = assignment_build_reference(assignment, error) && folder_create(folder, error);
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        const struct test *test = &entry->test;
        if (test->is_hidden || entry->is_dropped ||
            !(test_compares_with(test, ROLE_REFERENCE) || test_compares_with(test, ROLE_BASELINE)))
            continue;
        struct recording recording = {.test = test->hash};
        OWNED char *path = format_string("%s/%s.json", folder, test->name);
        for (enum role role = ROLE_REFERENCE; ok && role <= ROLE_BASELINE; role++)
            ok = !test_compares_with(test, role) ||
                 record_run(assignment, test, role, &recording.runs[role], error);
        ok = ok && record_save(recording_fields, &recording, path, error);
        record_free(recording_fields, &recording);
    }
    return ok;
}
