/* All that grading needs before it sees a submission. Open it once for a whole class. */
#pragma once

#include "build/kernel.h"
#include "machine/fork_servers.h"
#include "suite/suite.h"

struct grader {
    struct workspace workspace;
    struct provided provided;
    struct digest tools; /* of this program, its scripts, Bochs and the provided kernel */
    char *stub_folder;
    struct fork_servers servers; /* started when they are first needed */

    /* After grader_read_tests. */
    char *tests_folder, *reference_folder;
    bool tests_were_named, reference_was_named;
    struct suite suite;
    struct submission reference;    /* empty in the handout, which has recorded results instead */
    struct kernel reference_kernel; /* built when it is first needed */
};

#define OWNED_GRADER __attribute__((cleanup(grader_close))) struct grader

bool grader_open(struct grader *grader, struct error *error);

/* Either folder may be NULL, for tests/ and reference/ beside the skeleton. */
bool grader_read_tests(struct grader *grader, const char *tests_folder,
                       const char *reference_folder, struct error *error);

bool grader_build_reference(struct grader *grader, struct error *error);

/* Fails, naming the file, if a sandboxed program can read what only staff may. */
bool grader_check_secrets(const struct grader *grader, struct error *error);

void grader_close(struct grader *grader);
