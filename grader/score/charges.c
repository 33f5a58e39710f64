#include "score/charges.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const struct test *test_of(const struct suite *suite, const struct test_verdict *verdict)
{
    return &suite_find(suite, verdict->name)->test;
}

/* A test with no verdict may yet turn out to pay. */
static bool pays_for(const struct test_verdict *verdict, const struct test *test,
                     const struct excuse *excuse, const char *policy)
{
    bool is_same_piece =
        excuse->piece != PIECE_POLICY || strcmp(test->machine.boot.policy, policy) == 0;
    if (verdict->is_charged) {
        ARRAY_FOR_EACH (own, &verdict->excuses)
            if (own->kind == excuse->kind && own->piece == excuse->piece && is_same_piece)
                return true;
        return false;
    }
    if (verdict->status == STATUS_PASS)
        return false;
    return excuse->is_carried ? test->is_about[excuse->piece] && is_same_piece
                              : test->rule == excuse->rule || verdict->rule == excuse->rule;
}

static bool is_paid(const struct results *results, const struct suite *suite,
                    const struct excuse *excuse, const char *policy)
{
    ARRAY_FOR_EACH (verdict, &results->tests)
        if (pays_for(verdict, test_of(suite, verdict), excuse, policy))
            return true;
    return false;
}

static void charge(struct test_verdict *verdict, const struct excuse *excuse)
{
    test_decide(verdict, STATUS_FAIL, excuse->rule, "");
    text_set(&verdict->message, "%s%sNo other test has failed for this mistake, so it costs here.",
             excuse->message, excuse->rule == RULE_BUILD ? "\n" : " ");
    verdict->is_charged = true;
    verdict->location = excuse->location != NULL ? copy_string(excuse->location) : NULL;
    verdict->blamed = excuse->file != NULL ? copy_string(excuse->file) : NULL;
}

void charges_make(struct results *results, const struct suite *suite)
{
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
        ARRAY_FOR_EACH (verdict, &results->tests)
            ARRAY_FOR_EACH (excuse, &verdict->excuses)
                if (verdict->is_hidden == is_hidden && verdict->status == STATUS_PASS &&
                    !is_paid(results, suite, excuse, test_of(suite, verdict)->machine.boot.policy))
                    charge(verdict, excuse);
}

void charges_undo(struct test_verdict *verdict, const struct test *test)
{
    if (!TAKE(verdict->is_charged))
        return;
    test_decide(verdict, STATUS_PASS, test->rule, "");
    free(TAKE(verdict->location));
    free(TAKE(verdict->blamed));
}
