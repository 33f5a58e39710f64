#include "score/blame.h"

#include "base/text.h"
#include "explain/words.h"

#include <string.h>

/* The judge checks each slot that the bitmap returns, so a wrong bitmap always shows in its file.
 */
static unsigned weigh(const struct test_verdict *verdict, enum piece_kind kind,
                      const struct suspect *suspect)
{
    bool shows = verdict->rule == RULE_BUILD
                     ? suspect->failure != NULL && strcmp(suspect->failure, verdict->message) == 0
                     : location_is_in(verdict->location, suspect->file);
    bool is_likely = kind == (test_has_moment(verdict) ? PIECE_PAGER : PIECE_POLICY);
    return 1U + (kind != PIECE_BITMAP) + is_likely + 4U * shows + 8U * suspect->is_different;
}

static struct excuse make_excuse(const struct test_verdict *verdict, const struct test *test,
                                 const struct suspect suspects[PIECE_COUNT])
{
    struct excuse excuse = {NOTE_CARRIED, verdict->rule, words_finding(verdict),
                            .is_carried = true};
    bool is_in_subject = false;
    unsigned most = 0;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        unsigned weight = test->is_about[kind] ? 0 : weigh(verdict, kind, &suspects[kind]);
        excuse.piece = weight > most ? kind : excuse.piece;
        most = weight > most ? weight : most;
        is_in_subject |=
            test->is_about[kind] && location_is_in(verdict->location, suspects[kind].file);
    }
    if (suspects[excuse.piece].file != NULL)
        excuse.file = copy_string(suspects[excuse.piece].file);
    if (verdict->location != NULL && !is_in_subject &&
        (test_has_moment(verdict) || verdict->rule == RULE_BUILD))
        excuse.location = copy_string(verdict->location);
    return excuse;
}

void blame_the_rest(struct test_verdict *verdict, const struct test *test,
                    const struct suspect suspects[PIECE_COUNT])
{
    /* A race that could not be forced is nobody's mistake. */
    if (verdict->status == STATUS_FAIL)
        ARRAY_PUSH(&verdict->excuses, make_excuse(verdict, test, suspects));
    struct test_verdict own = *verdict;
    verdict->excuses = (excuse_list){0};
    test_clear(verdict);
    test_decide(verdict, STATUS_PASS, test->rule, "");
    verdict->excuses = own.excuses;
    verdict->has_ranking = own.has_ranking;
    verdict->ranking = own.ranking;
    verdict->seconds = own.seconds;
}

void blame_the_subject(struct test_verdict *verdict, const struct test *test,
                       const struct suspect suspects[PIECE_COUNT])
{
    const char *file = suspects[test->is_about[PIECE_POLICY] ? PIECE_POLICY : PIECE_BITMAP].file;
    bool is_piece = !test->is_about[PIECE_PAGER] && file != NULL;
    /* A stub or a slip elsewhere must not hide that this file has a mistake of its own. */
    if (is_piece && !location_is_in(verdict->location, file) &&
        (verdict->unwritten != NULL || verdict->rule == RULE_BUILD)) {
        OWNED char *message = format_string(
            "Your own kernel did not get as far as this test's subject. `pagelab check` and "
            "`pagelab sim` run it with no pager. See %s.",
            file);
        test_clear(verdict);
        test_decide(verdict, STATUS_FAIL, test->rule, message);
        verdict->location = copy_string(file);
    }
    verdict->fails_alone = true;
    verdict->blamed = is_piece ? copy_string(file) : NULL;
}
