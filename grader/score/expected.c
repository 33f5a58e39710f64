#include "score/expected.h"

#include "base/files.h"
#include "score/trial.h"

#define RECORD_FORMAT 1

static const char *const role_names[ROLE_COUNT] = {"submission", "reference", "baseline"};

static char *cache_path(const struct grader *grader, const struct test *test, enum role role,
                        uint64_t seed)
{
    struct hasher hasher = hasher_start();
    hasher_add_text(&hasher, grader->tools.hex);
    hasher_add_text(&hasher, submission_hash(&grader->reference).hex);
    hasher_add_text(&hasher, test->hash.hex);
    hasher_add_number(&hasher, role);
    hasher_add_number(&hasher, seed);
    return format_string("%s/run-%.32s.json", grader->provided.folder, hasher_finish(&hasher).hex);
}

static bool find_recorded(const struct grader *grader, const struct test *test, enum role role,
                          json_t **observation, struct error *error)
{
    OWNED char *path = format_string("%s/expected/%s.json", grader->tests_folder, test->name);
    if (test->is_hidden || !file_exists(path))
        return fail(error, BLAME_INPUT,
                    "the test %s compares with the reference, and only the handout's own tests "
                    "have its results; take out `victims = reference` and [baseline]",
                    test->name);
    OWNED_JSON record = json_read_file(path, error);
    if (record == NULL)
        return false;
    if (json_count_at(record, "format") != RECORD_FORMAT ||
        !json_text_is(record, "test", test->hash.hex) ||
        json_object_get(record, role_names[role]) == NULL)
        return fail(error, BLAME_INPUT,
                    "%s was recorded for another version of %s; restore that file from the handout",
                    path, test->path);
    *observation = json_incref(json_object_get(record, role_names[role]));
    return true;
}

bool expected_find(const struct grader *grader, const struct test *test, enum role role,
                   uint64_t seed, json_t **observation, struct error *error)
{
    if (grader->reference.files.count == 0)
        return find_recorded(grader, test, role, observation, error);
    OWNED char *path = cache_path(grader, test, role, seed);
    struct error ignored;
    *observation = json_read_file(path, &ignored);
    return true;
}

/* Only what a verdict reads, so nothing of the reference's code. */
static json_t *essentials(const json_t *observation)
{
    return json_pack("{sO sO sO sO}", "rule", json_object_get(observation, "rule"), "message",
                     json_object_get(observation, "message"), "facts",
                     json_object_get(observation, "facts"), "faults",
                     json_object_get(observation, "faults"));
}

void expected_keep(const struct grader *grader, const struct test *test, enum role role,
                   uint64_t seed, const json_t *observation)
{
    OWNED char *path = cache_path(grader, test, role, seed);
    OWNED_JSON kept = essentials(observation);
    struct error ignored;
    json_write_file(path, kept, &ignored);
}

static bool add_to_record(struct grader *grader, const struct test *test, enum role role,
                          json_t *record, struct error *error)
{
    OWNED_JSON observation = NULL;
    OWNED_TRIAL trial = {0};
    uint64_t seed = test_seed(test, 0);
    if (!expected_find(grader, test, role, seed, &observation, error))
        return false;
    if (observation == NULL) {
        if (!trial_prepare(&trial, &grader->provided, &grader->reference_kernel, test,
                           role == ROLE_BASELINE ? &test->baseline : &test->machine, seed, error))
            return false;
        fork_servers_start(&grader->servers, &grader->provided, trial.settings.cpus);
        trial.job.servers = &grader->servers;
        if ((observation = trial_run(&trial, error)) == NULL)
            return false;
        expected_keep(grader, test, role, seed, observation);
    }
    if (!json_text_is(observation, "rule", ""))
        return fail(error, BLAME_HOST, "the reference fails the test %s: %s", test->name,
                    json_text_at(observation, "message"));
    json_object_set_new(record, role_names[role], essentials(observation));
    return true;
}

bool expected_record(struct grader *grader, const char *folder, struct error *error)
{
    if (!grader_build_reference(grader, error) || !folder_create(folder, error))
        return false;
    ARRAY_FOR_EACH (entry, &grader->suite.entries) {
        const struct test *test = &entry->test;
        if (test->is_hidden ||
            !(verdict_needs(test, ROLE_REFERENCE) || verdict_needs(test, ROLE_BASELINE)))
            continue;
        OWNED_JSON record = json_pack("{si ss}", "format", RECORD_FORMAT, "test", test->hash.hex);
        OWNED char *path = format_string("%s/%s.json", folder, test->name);
        for (enum role role = ROLE_REFERENCE; role < ROLE_COUNT; role++)
            if (verdict_needs(test, role) && !add_to_record(grader, test, role, record, error))
                return false;
        if (!json_write_file(path, record, error))
            return false;
    }
    return true;
}
