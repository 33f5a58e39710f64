#include "explain/causes.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

struct tally tally_tests(const struct results *results, const char *part)
{
    struct tally tally = {.score = part == NULL ? results->score : 0};
    ARRAY_FOR_EACH (sum, &results->parts)
        if (part != NULL && strcmp(sum->name, part) == 0)
            tally.score = sum->score;
    ARRAY_FOR_EACH (test, &results->tests) {
        if (part != NULL && strcmp(test->part, part) != 0)
            continue;
        tally.tests++;
        tally.with[test->status]++;
        *(test->status == STATUS_ERROR ? &tally.unjudged : &tally.judged) += test->max_score;
        tally.hidden_tests += test->is_hidden;
        tally.hidden_errors += test->is_hidden && test->status == STATUS_ERROR;
        tally.hidden_points += test->is_hidden ? test->max_score : 0;
    }
    return tally;
}

static enum cause_kind kind_of(const struct test_verdict *test)
{
    if (test->status == STATUS_ERROR)
        return CAUSE_GRADER;
    if (test->rule == RULE_BUILD)
        return CAUSE_BUILD;
    return test->unwritten == NULL ? CAUSE_RULE : CAUSE_UNWRITTEN;
}

static bool are_alike(const struct test_verdict *one, const struct test_verdict *other)
{
    if (kind_of(one) != kind_of(other) || one->rule != other->rule)
        return false;
    if (one->blamed != NULL || other->blamed != NULL)
        return strcmp(or_empty(one->blamed), or_empty(other->blamed)) == 0;
    return strcmp(or_empty(one->location), or_empty(other->location)) == 0 &&
           (one->location != NULL || strcmp(one->message, other->message) == 0);
}

static bool has_root(const struct cause *cause, const char *name)
{
    ARRAY_FOR_EACH (test, &cause->alike)
        if (strcmp((*test)->name, name) == 0)
            return true;
    return strcmp(cause->test->name, name) == 0;
}

/* A test whose cause is not among the results stands for itself, so none is ever left out. */
static void add_test(cause_list *causes, const struct test_verdict *test, bool is_waiting)
{
    ARRAY_FOR_EACH (cause, causes) {
        if (is_waiting ? has_root(cause, test->cause) : are_alike(cause->test, test)) {
            ARRAY_PUSH(is_waiting ? &cause->waiting : &cause->alike, test);
            cause->points += test->max_score;
            return;
        }
    }
    if (is_waiting)
        add_test(causes, test, false);
    else
        ARRAY_PUSH(causes, (struct cause){kind_of(test), test, .points = test->max_score});
}

static int compare(const void *left, const void *right)
{
    const struct cause *one = left;
    const struct cause *other = right;
    if ((one->kind == CAUSE_GRADER) != (other->kind == CAUSE_GRADER))
        return one->kind == CAUSE_GRADER ? -1 : 1;
    if (one->points != other->points)
        return one->points > other->points ? -1 : 1;
    if (one->test->is_hidden != other->test->is_hidden)
        return one->test->is_hidden ? 1 : -1;
    return strcmp(one->test->name, other->test->name);
}

cause_list causes_find(const struct results *results)
{
    enum { PUBLIC_ROOTS, HIDDEN_ROOTS, WAITING };
    cause_list causes = {0};
    for (int pass = PUBLIC_ROOTS; pass <= WAITING; pass++)
        ARRAY_FOR_EACH (test, &results->tests)
            if (test->status != STATUS_PASS &&
                pass == (test->cause != NULL ? WAITING : test->is_hidden))
                add_test(&causes, test, pass == WAITING);
    if (causes.count > 0)
        qsort(causes.items, causes.count, sizeof *causes.items, compare);
    return causes;
}

void causes_free(cause_list *causes)
{
    ARRAY_FOR_EACH (cause, causes) {
        free(cause->alike.items);
        free(cause->waiting.items);
    }
    free(causes->items);
}
