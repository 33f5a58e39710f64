/* All that grading needs before it sees a submission. Open it once for a whole class. */
#pragma once

#include "build/kernel.h"
#include "intake/intake.h"
#include "machine/fork_servers.h"
#include "run/test_run.h"

struct assignment {
    struct workspace workspace;
    struct provided provided;
    struct digest tools; /* of this program, its scripts, Bochs and the provided kernel */
    char *stub_folder;
    struct fork_servers servers; /* started when they are first needed */

    /* After assignment_read_tests. */
    struct strings warnings; /* of tests that are left out */
    char *tests_folder, *reference_folder;
    bool tests_were_named, reference_was_named;
    struct suite suite;
    struct submission reference;    /* empty in the handout, which has recorded results instead */
    struct kernel reference_kernel; /* built when it is first needed */
};

#define OWNED_ASSIGNMENT __attribute__((cleanup(assignment_close))) struct assignment

bool assignment_open(struct assignment *assignment, struct error *error);

/* Either folder may be NULL, for tests/ and reference/ beside the skeleton. */
bool assignment_read_tests(struct assignment *assignment, const char *tests_folder,
                           const char *reference_folder, struct error *error);

/* Reads them again, without the files at these paths. */
bool assignment_read_suite(struct assignment *assignment, const struct strings *left_out,
                           struct error *error);

static inline bool assignment_has_as_reference(const struct assignment *assignment,
                                               const struct submission *submission)
{
    return digests_agree(submission_hash(submission), submission_hash(&assignment->reference));
}

bool assignment_build_reference(struct assignment *assignment, struct error *error);

/* Starts what the test's runs will be forked from, unless it is there. */
void assignment_start_servers(struct assignment *assignment, const struct test *test);

/* One run by itself, with a GDB of its own. */
bool assignment_boot(struct assignment *assignment, const struct run_spec *spec,
                     struct outcome *outcome, struct error *error);

/* Fails, naming the file, if a sandboxed program can read what only staff may. */
bool assignment_check_secrets(const struct assignment *assignment, struct error *error);

void assignment_close(struct assignment *assignment);
