/* One test, as its .test file declares it. docs/test-files.md describes the format. */
#pragma once

#include "base/hash.h"
#include "base/memory.h"
#include "result/runs.h"
#include "suite/machine_settings.h"
#include "suite/traits.h"

#define TEST_FORMAT 1

enum yardstick {
    YARDSTICK_NUMBER,
    YARDSTICK_BASELINE, /* the same fact in the reference's run with the [baseline] settings */
};

/* Such as "evictions >= 8" or "faults <= 90% of baseline". */
struct demand {
    bool is_proof; /* of the test's own set-up, rather than of the kernel's merit */
    enum fact fact;
    char relation; /* '<' for at most, '>' for at least, or '=' */
    uint64_t amount;
    enum yardstick yardstick;
};

/* One line of [steps]. */
struct statement {
    uint32_t line;
    char *actor;
    char *text;
};

/* One of the GDB scripts of [judge]. */
struct script {
    char *name;
    char *path, *text; /* once the assignment has looked it up */
    uint32_t line;     /* of the test, for errors */
    bool is_shipped;   /* word for word, so it sets every variable that it reads */
};

typedef ARRAY(struct script) script_list;

struct test {
    char *name, *path;
    bool is_hidden;
    struct digest hash; /* of all that decides its verdict: not of its weight or wording */

    char *about, *part;
    enum rule rule;
    uint32_t weight;
    struct strings needs;
    struct strings uses;         /* further parts, whose hooks its program calls */
    ARRAY(uint32_t) needs_lines; /* for errors: where each of `needs` stands */
    uint32_t part_line, files_line;
    struct strings files;       /* those that it is about, relative to student/; none means all */
    bool is_about[PIECE_COUNT]; /* the same, once the assignment has looked the files up */
    char *program_source;       /* NULL in a test made of steps */
    char *program_name;

    struct machine_settings machine, baseline;
    bool has_baseline;

    enum victim_check victims;
    bool forbid_needless_writes, exits, is_ranked;
    bool justifies_errors;
    bool is_checked;       /* it runs on the checked build too */
    bool compares_results; /* its program must prove what it proves on the reference */
    uint64_t tick_budget, event_budget;
    script_list scripts;
    uint32_t rules_off; /* a bit each; only the project's own tests set any */
    ARRAY(struct demand) demands;
    ARRAY(struct statement) statements;
    struct generation generation;
};

#define OWNED_TEST __attribute__((cleanup(test_free))) struct test

/* A test with every default and no steps. */
struct test test_defaults(void);

/* Unless `text` is NULL, it stands for what the file holds. */
bool test_read(const char *path, const char *text, struct test *test, struct error *error);

/* For an error that is set already and may quote the test. It returns false. */
static inline bool test_fail(const struct test *test, struct error *error)
{
    return test->is_hidden && fail_secretly(error);
}

/* Whether its verdict always takes a run of the reference in this role. */
static inline bool test_compares_with(const struct test *test, enum role role)
{
    if (role == ROLE_REFERENCE)
        return test->victims == VICTIMS_REFERENCE || test->compares_results;
    return role == ROLE_BASELINE && test->has_baseline;
}

/* The path of a file that the test names, which need not exist. */
char *test_find_beside(const struct test *test, const char *name);

void test_free(struct test *test);
