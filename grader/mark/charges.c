#include "mark/charges.h"

#include <string.h>

/* A test that could not be judged may yet turn out to pay. */
static bool pays_for(const struct mark *other, const struct excuse *excuse, const char *policy)
{
    const struct test *test = other->test;
    bool is_same_piece =
        excuse->piece != PIECE_POLICY || strcmp(test->machine.boot.policy, policy) == 0;
    if (other->charge != NULL) {
        ARRAY_FOR_EACH (own, &other->verdict->excuses)
            if (own->kind == excuse->kind && own->piece == excuse->piece && is_same_piece)
                return true;
        return false;
    }
    if (other->status == STATUS_PASS)
        return false;
    if (excuse->is_carried)
        return test->is_about[excuse->piece] && is_same_piece;
    return test->rule == excuse->rule ||
           (other->verdict != NULL && other->verdict->rule == excuse->rule);
}

const struct excuse *charge_find(const mark_list *marks, const struct mark *mark)
{
    ARRAY_FOR_EACH (excuse, &mark->excuses) {
        bool is_paid = false;
        ARRAY_FOR_EACH (other, marks)
            is_paid |= pays_for(other, excuse, mark->test->machine.boot.policy);
        if (!is_paid)
            return excuse;
    }
    return NULL;
}
