#include "course/trial.h"

#include "course/portion.h"
#include "course/store.h"
#include "score/points.h"

/* Earlier verdicts on tests that are not chosen now are kept, so a narrower --only loses none. */
static bool grade_again(const struct marking *marking, const struct submission *submission,
                        struct results *results, struct error *error)
{
    OWNED_RESULTS earlier = TAKE(*results);
    ARRAY_FOR_EACH (test, &earlier.unchosen)
        ARRAY_PUSH(&earlier.tests, TAKE(*test));
    struct run_request request = marking->request;
    request.earlier = &earlier;
    request.boots_nothing = !marking->may_boot;
    if (!run_tests(marking->assignment, submission, &request, results, error))
        return false;
    results->has_unchosen = true;
    ARRAY_FOR_EACH (test, &earlier.tests) {
        const struct suite_entry *entry = suite_find(&marking->assignment->suite, test->name);
        if (entry == NULL || !run_chooses(&request, entry))
            ARRAY_PUSH(&results->unchosen, TAKE(*test));
    }
    return true;
}

static bool find_stored(const struct marking *marking, const struct student *student,
                        struct trial *trial)
{
    struct digest hash = submission_hash(&trial->submission);
    bool is_found = (student->leader != NULL &&
                     store_find_results(marking->folder, student->leader, hash, &trial->results)) ||
                    store_find_results(marking->folder, student->key, hash, &trial->results);
    ARRAY_FOR_EACH (key, &student->other_keys)
        is_found = is_found || store_find_results(marking->folder, *key, hash, &trial->results);
    return is_found;
}

struct trial trial_run(const struct marking *marking, const struct student *student,
                       const struct candidates *candidates, const struct candidate *candidate)
{
    struct trial trial = {TRIAL_GRADED, .candidate = candidate};
    struct results *results = &trial.results;
    const char *stubs = marking->assignment->stub_folder;
    bool is_read = candidate->commit != NULL
                       ? repository_read(&candidates->repository, candidate->commit, stubs,
                                         &trial.submission, &trial.error)
                       : portion_read(marking->handins, student, candidate->attempt, stubs,
                                      &trial.submission, &trial.error);
    if (!is_read) {
        trial.state = trial.error.blame == BLAME_HOST ? TRIAL_FAILED : TRIAL_REFUSED;
    } else if (!find_stored(marking, student, &trial) && !marking->may_boot) {
        trial.state = TRIAL_WAITS;
    } else if (digests_agree(results->basis, marking->manifest->basis) &&
               results_blame(results) != BLAME_HOST) {
        strings_free(&results->warnings);
        strings_add_all(&results->warnings, &trial.submission.warnings);
        points_give(results, &marking->assignment->suite);
    } else if (!grade_again(marking, &trial.submission, results, &trial.error)) {
        trial.state = marking->may_boot ? TRIAL_FAILED : TRIAL_WAITS;
    }
    return trial;
}

void trial_free(struct trial *trial)
{
    submission_free(&trial->submission);
    results_free(&trial->results);
}
