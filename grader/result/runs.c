#include "result/runs.h"

#include "base/record.h"

#include <stdlib.h>
#include <string.h>

static const char *const role_names[] = {"own",   "reference", "baseline", "checked",
                                         "mixed", "covered",   NULL};
static const char *const state_names[] = {"ended", "no-kernel", "same-kernel", NULL};
static const char *const miss_names[] = {"", "figure", "race", NULL};
static const char *const hold_names[HOLD_AT_MAX + 1] = {"0", "1", "2", "3"};

static const struct field piece_fields[] = {
    FIELD(mixed_piece, file, OPTIONAL), FIELD(mixed_piece, differs_from_reference), {0}};

static const struct field run_fields[] = {
    FIELD_AS("role", run, key.role, .names = role_names),
    FIELD_AS("draw", run, key.draw),
    FIELD_AS("excuses_waste", run, key.excuses_waste),
    FIELD_AS("only_explains", run, key.only_explains, OPTIONAL),
    FIELD_AS("open_arrays", run, key.open_arrays, OPTIONAL),
    FIELD_AS("hold_at", run, key.hold_at, .names = hold_names),
    FIELD(run, state, .names = state_names),
    FIELD(run, outcome, .inner = outcome_fields, ONLY_IF(run, has_outcome)),
    FIELD_AS("has_failed", run, summary.has_failed, ONLY_IF(run, has_summary)),
    FIELD_AS("miss", run, summary.miss, .names = miss_names, ONLY_IF(run, has_summary)),
    FIELD_AS("pager", run, pieces[PIECE_PAGER], .inner = piece_fields, ONLY_IF(run, has_summary)),
    FIELD_AS("bitmap", run, pieces[PIECE_BITMAP], .inner = piece_fields, ONLY_IF(run, has_summary)),
    FIELD_AS("policy", run, pieces[PIECE_POLICY], .inner = piece_fields, ONLY_IF(run, has_summary)),
    FIELD(run, error, OPTIONAL),
    {0},
};

static const struct field test_runs_fields[] = {FIELD(test_runs, name),
                                                FIELD(test_runs, hash),
                                                LIST(test_runs, runs, .inner = run_fields),
                                                {0}};

static const struct field broken_fields[] = {FIELD(broken_piece, kind, .names = piece_names),
                                             FIELD(broken_piece, failure),
                                             FIELD(broken_piece, location),
                                             LIST(broken_piece, policies),
                                             {0}};

static const struct field build_fields[] = {
    FIELD(build_result, hash),
    FIELD(build_result, failure, OPTIONAL),
    FIELD(build_result, has_kernel),
    LIST(build_result, broken, .inner = broken_fields),
    LIST(build_result, warnings, .inner = finding_fields),
    {0},
};

const struct field runs_fields[] = {VERSION("format", 1),
                                    FIELD(runs, build, .inner = build_fields),
                                    LIST(runs, tests, .inner = test_runs_fields),
                                    {0}};

static uint64_t rank_of(const struct run_key *key)
{
    return (uint64_t)key->role << 48 | (uint64_t)key->draw << 32 | key->open_arrays << 2 |
           (uint64_t)key->only_explains << 1 | key->excuses_waste;
}

static int compare_keys(const struct run_key *one, const struct run_key *other)
{
    if (rank_of(one) != rank_of(other))
        return rank_of(one) < rank_of(other) ? -1 : 1;
    return memcmp(one->hold_at, other->hold_at, sizeof one->hold_at);
}

bool run_keys_agree(const struct run_key *one, const struct run_key *other)
{
    return compare_keys(one, other) == 0;
}

static int compare_runs(const void *left, const void *right)
{
    return compare_keys(&((const struct run *)left)->key, &((const struct run *)right)->key);
}

static int compare_tests(const void *left, const void *right)
{
    return strcmp(((const struct test_runs *)left)->name, ((const struct test_runs *)right)->name);
}

static struct test_runs *find_test(const struct runs *runs, const char *name)
{
    struct test_runs wanted = {.name = (char *)name};
    return runs->tests.count == 0 ? NULL
                                  : bsearch(&wanted, runs->tests.items, runs->tests.count,
                                            sizeof wanted, compare_tests);
}

const struct test_runs *runs_of_test(const struct runs *runs, const char *name, struct digest hash)
{
    const struct test_runs *test = find_test(runs, name);
    return test != NULL && digests_agree(test->hash, hash) ? test : NULL;
}

/* Both lists are kept sorted, so that the order in which runs end leaves no trace. */
void runs_add(struct runs *runs, const char *name, struct digest hash, struct run run)
{
    if (find_test(runs, name) == NULL) {
        ARRAY_PUSH(&runs->tests, (struct test_runs){copy_string(name), .hash = hash});
        qsort(runs->tests.items, runs->tests.count, sizeof *runs->tests.items, compare_tests);
    }
    struct test_runs *test = checked(find_test(runs, name));
    while (!digests_agree(test->hash, hash) && test->runs.count > 0)
        run_free(&test->runs.items[--test->runs.count]);
    test->hash = hash;
    ARRAY_PUSH(&test->runs, run);
    qsort(test->runs.items, test->runs.count, sizeof run, compare_runs);
}

void runs_drop_errors(struct runs *runs)
{
    ARRAY_FOR_EACH (test, &runs->tests) {
        size_t kept = 0;
        ARRAY_FOR_EACH (run, &test->runs) {
            if (run->error == NULL)
                test->runs.items[kept++] = *run;
            else
                run_free(run);
        }
        test->runs.count = kept;
    }
}

void run_free(struct run *run)
{
    record_free(run_fields, run);
}

void runs_free(struct runs *runs)
{
    record_free(runs_fields, runs);
    *runs = (struct runs){0};
}
