/* Marking, with made-up outcomes in place of an emulator. */
#include "base/record.h"
#include "base/text.h"
#include "mark/marks.h"
#include "unit/unit.h"

#include <stdlib.h>

enum { PAGER_TEST, POLICY_TEST, RACE_TEST, WASTE_TEST, TEST_COUNT };

/* What is wrong with the imagined submission. */
enum slip {
    SLIP_NONE,
    SLIP_PAGER_LOSES_WRITE = 1, /* in the pager's test, and so in the policy's own run too */
    SLIP_WRONG_VICTIM = 2,
    SLIP_LEAK = 4,          /* it shows only in the pager's test, which is not about it */
    SLIP_MISSES_RACE = 8,   /* on every draw */
    SLIP_RACE_IS_LATE = 16, /* only on the first two draws */
    SLIP_HOST_FAILS = 32,   /* at the reference's run */
    SLIP_ALL = 64,
};

struct course {
    struct parts parts;
    struct suite suite;
    struct submission submission;
    struct runs runs;
    struct marker marker;
    struct buffer log; /* the runs that were made */
};

static void open_course(struct course *course, enum marking_scheme marking)
{
    static const char *const names[TEST_COUNT] = {"pager", "policy", "race", "waste"};
    static struct part part = {"all", "All", .public_points = 400};
    static char *needs[] = {"pager"};
    static char *files[] = {"fifo.c"};
    static struct demand holds = {true, FACT_HOLDS, '>', 1, YARDSTICK_NUMBER};
    static struct suite_entry entries[TEST_COUNT];
    for (size_t i = 0; i < TEST_COUNT; i++)
        entries[i] = (struct suite_entry){{(char *)names[i], .about = "", .part = "all",
                                           .rule = RULE_LOST_WRITE, .is_about[PIECE_PAGER] = true},
                                          &part,
                                          .points = 100};
    struct test *policy = &entries[POLICY_TEST].test;
    policy->is_about[PIECE_PAGER] = false;
    policy->is_about[PIECE_POLICY] = true;
    policy->files = (struct strings){files, 1, 1};
    policy->victims = VICTIMS_REFERENCE;
    policy->rule = RULE_FAULT_COUNT;
    entries[RACE_TEST].test.needs = (struct strings){needs, 1, 1};
    entries[RACE_TEST].test.demands.items = &holds;
    entries[RACE_TEST].test.demands.count = 1;
    entries[WASTE_TEST].test.rule = RULE_SWAP_ACCOUNTING;
    *course = (struct course){.suite = {&course->parts,
                                        {"Lab", marking, .parts = {&part, 1, 1}},
                                        .entries = {entries, TEST_COUNT, TEST_COUNT}}};
    course->marker = (struct marker){&course->suite,      scheme_of(&course->suite.rubric),
                                     &course->runs,       &course->submission,
                                     &course->submission, .has_reference = true,
                                     .may_mix = true,     .is_whole = true};
}

static struct run imagine_run(size_t test, struct run_key key, uint32_t slips)
{
    struct run run = {key, .has_outcome = true, .has_summary = key.role == ROLE_MIXED};
    struct outcome *outcome = &run.outcome;
    bool has_own_pager =
        key.role != ROLE_REFERENCE && (key.role != ROLE_MIXED || test != POLICY_TEST);
    bool has_own_policy =
        key.role != ROLE_REFERENCE && (key.role != ROLE_MIXED || test == POLICY_TEST);
    run.pieces[PIECE_PAGER].differs_from_reference = true;
    if (key.role == ROLE_REFERENCE && slips & SLIP_HOST_FAILS)
        return (struct run){key, .error = copy_string("The disk is full.")};
    if (has_own_pager && slips & SLIP_PAGER_LOSES_WRITE && test <= POLICY_TEST) {
        outcome->rule = RULE_LOST_WRITE;
        strings_add(&outcome->backtrace, "student/evict.c:7 in evict");
    } else if (has_own_pager && slips & SLIP_LEAK && test == PAGER_TEST && key.excuses_waste) {
        ARRAY_PUSH(&outcome->excuses, (struct excuse){NOTE_LEAK, RULE_SWAP_ACCOUNTING,
                                                      .message = copy_string("Leak.")});
    } else if (has_own_pager && slips & SLIP_LEAK && test == PAGER_TEST) {
        outcome->rule = RULE_SWAP_ACCOUNTING;
        outcome->symptom = SYMPTOM_WASTE;
    }
    struct fault_record fault = {1, "A1", .victim = "A0"};
    fault.victim[1] = has_own_policy && slips & SLIP_WRONG_VICTIM ? '2' : '0';
    ARRAY_PUSH(&outcome->faults, fault);
    outcome->facts[FACT_HOLDS] =
        !(slips & SLIP_MISSES_RACE) && !(slips & SLIP_RACE_IS_LATE && key.draw < 2);
    return run;
}

/* Makes one of the needed runs, which `choice` picks. False if none is needed. */
static bool make_one_run(struct course *course, mark_list *marks, uint32_t slips, uint64_t choice)
{
    static const char *const roles[] = {"own", "reference", "baseline", "checked", "mixed"};
    size_t count = 0;
    ARRAY_FOR_EACH (mark, marks) {
        mark_update(&course->marker, marks, mark);
        count += mark->ruling.needed.count;
    }
    choice %= count > 0 ? count : 1;
    ARRAY_FOR_EACH (mark, marks) {
        ARRAY_FOR_EACH (key, &mark->ruling.needed) {
            if (choice-- > 0)
                continue;
            const char *name = mark->test->name;
            struct run run = imagine_run(mark->place, *key, slips);
            if (key->role == ROLE_MIXED)
                ruling_summarise(mark->test, runs_of_test(&course->runs, name, mark->hash), &run);
            buffer_format(&course->log, "%s:%s%u ", name, roles[key->role], key->draw);
            runs_add(&course->runs, name, mark->hash, run);
            return true;
        }
    }
    return false;
}

/* With the seed 0, the runs end in the order in which they are asked for. */
static struct results grade(struct course *course, uint32_t slips, uint64_t seed)
{
    OWNED_MARKS marks = {0};
    struct results results = {0};
    ARRAY_FOR_EACH (entry, &course->suite.entries)
        ARRAY_PUSH(&marks, (struct mark){&entry->test, DIGEST({.number = 1}), .replay = "debug"});
    marks_order(&marks);
    buffer_clear(&course->log);
    while (!marks_conclude(&course->marker, &marks, &results)) {
        seed *= 6364136223846793005U;
        ck_assert(make_one_run(course, &marks, slips, seed >> 40));
    }
    return results;
}

static void close_course(struct course *course)
{
    runs_free(&course->runs);
    buffer_free(&course->log);
}

/* `verdicts` has each test's status, with any cause in brackets and a ! if it was charged. */
static void assert_grading(struct course *course, uint32_t slips, const char *runs,
                           const char *verdicts)
{
    OWNED_RESULTS results = grade(course, slips, 0);
    OWNED_BUFFER found = {0};
    ARRAY_FOR_EACH (test, &results.tests)
        buffer_format(&found, test->cause != NULL ? "%s%s(%s) " : "%s%s ",
                      status_names[test->status], test->is_charged ? "!" : "", test->cause);
    ck_assert_str_eq(buffer_text(&found), verdicts);
    if (runs != NULL)
        ck_assert_str_eq(buffer_text(&course->log), runs);
}

#define FIRST_RUNS "pager:own0 policy:own0 policy:reference0 "

UNIT_TEST(a_test_gets_just_the_runs_that_its_outcomes_call_for)
{
    static const struct {
        uint32_t slips;
        const char *runs, *verdicts;
    } cases[] = {
        {SLIP_NONE, FIRST_RUNS "race:own0 waste:own0 ", "pass pass pass pass "},
        {SLIP_RACE_IS_LATE, FIRST_RUNS "race:own0 race:own1 race:own2 waste:own0 ",
         "pass pass pass pass "},
        {SLIP_WRONG_VICTIM, FIRST_RUNS "policy:checked0 policy:mixed0 race:own0 waste:own0 ",
         "pass fail pass pass "},
        {SLIP_PAGER_LOSES_WRITE,
         "pager:own0 pager:checked0 pager:mixed0 policy:own0 policy:reference0 policy:checked0 "
         "policy:mixed0 race:own0 waste:own0 ",
         "fail pass pass pass "},
        {SLIP_LEAK, FIRST_RUNS "race:own0 waste:own0 ", "fail! pass pass pass "},
        {SLIP_MISSES_RACE, NULL, "pass pass error pass "},
        {SLIP_MISSES_RACE | SLIP_PAGER_LOSES_WRITE, NULL, "fail pass fail(pager) pass "},
        {SLIP_HOST_FAILS, FIRST_RUNS "race:own0 waste:own0 ", "pass error pass pass "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct course course;
        open_course(&course, MARKING_CARRY);
        assert_grading(&course, cases[i].slips, cases[i].runs, cases[i].verdicts);
        close_course(&course);
    }
}

UNIT_TEST(another_way_of_marking_needs_only_the_runs_that_it_would_change)
{
    struct course course;
    open_course(&course, MARKING_CARRY);
    assert_grading(&course, SLIP_LEAK, NULL, "fail! pass pass pass ");
    course.marker.scheme = scheme_of(&(struct rubric){.marking = MARKING_SKIP});
    assert_grading(&course, SLIP_LEAK, "pager:own0 ", "fail pass skip(pager) pass ");
    course.marker.scheme = scheme_of(&course.suite.rubric);
    assert_grading(&course, SLIP_LEAK, "", "fail! pass pass pass ");
    close_course(&course);
}

UNIT_TEST(a_mixed_run_keeps_no_outcome)
{
    struct course course;
    open_course(&course, MARKING_CARRY);
    assert_grading(&course, SLIP_WRONG_VICTIM, NULL, "pass fail pass pass ");
    const struct test_runs *policy = &course.runs.tests.items[POLICY_TEST];
    const struct run *mixed = &policy->runs.items[policy->runs.count - 1];
    ck_assert(mixed->key.role == ROLE_MIXED && mixed->summary.has_failed);
    ck_assert(!mixed->has_outcome && mixed->outcome.faults.count == 0);
    close_course(&course);
}

/* The results, and unless the grading stops early also the runs, as they are stored. */
static char *grade_as_text(uint32_t slips, uint32_t way, uint64_t seed, bool goes_through_file)
{
    struct course course;
    struct buffer text = {0};
    struct error error;
    open_course(&course, way & 1 ? MARKING_SKIP : MARKING_CARRY);
    course.marker.fails_fast = way & 2;
    OWNED_RESULTS results = grade(&course, slips, seed);
    if (goes_through_file) {
        record_write(runs_fields, &course.runs, true, &text);
        runs_free(&course.runs);
        ck_assert_msg(record_parse(runs_fields, &text, "runs", &course.runs, &error), "%s",
                      error.message);
        results_free(&results);
        results = grade(&course, slips, seed);
        ck_assert_str_eq(buffer_text(&course.log), "");
        buffer_clear(&text);
    }
    results_write(&results, &text);
    if (!course.marker.fails_fast)
        record_write(runs_fields, &course.runs, true, &text);
    close_course(&course);
    return buffer_take(&text);
}

UNIT_TEST(neither_the_order_in_which_runs_end_nor_storing_them_changes_anything)
{
    for (uint32_t slips = 0; slips < SLIP_ALL; slips++) {
        for (uint32_t way = 0; way < 4; way++) {
            OWNED char *in_order = grade_as_text(slips, way, 0, false);
            for (uint64_t seed = 1; seed <= 7; seed += 2) {
                OWNED char *shuffled = grade_as_text(slips, way, seed, seed == 7);
                ck_assert_msg(strcmp(in_order, shuffled) == 0, "slips %u, way %u, seed %lu", slips,
                              way, seed);
            }
        }
    }
}
