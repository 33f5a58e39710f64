#include "mark/verdict.h"

#include "base/record.h"
#include "base/text.h"
#include "explain/words.h"
#include "mark/failure.h"

#include <string.h>

static char *copy_if_any(const char *text)
{
    return text != NULL ? copy_string(text) : NULL;
}

/* The judge checks each slot that the bitmap returns, so a wrong bitmap always shows in its file.
 */
static unsigned suspicion_of(const struct ruling *ruling, const struct test_verdict *own,
                             enum piece_kind kind)
{
    const struct mixed_piece *piece = &ruling->mixed->pieces[kind];
    bool shows = ruling->reason == REASON_BUILD ? ruling->obstacle->kind == kind
                                                : location_is_in(own->location, piece->file);
    bool is_likely = kind == (test_has_failing_step(own) ? PIECE_PAGER : PIECE_POLICY);
    return 1U + (kind != PIECE_BITMAP) + is_likely + 4U * shows +
           8U * piece->differs_from_reference;
}

/* The test's own failure, blamed on the likeliest of the pieces that the mixed run has replaced. */
static struct excuse carry(const struct marker *marker, const struct mark *mark)
{
    const struct ruling *ruling = &mark->ruling;
    const struct mixed_piece *pieces = ruling->mixed->pieces;
    struct test_verdict own = failure_describe(marker, mark->test, ruling);
    struct excuse excuse = {NOTE_CARRIED, own.rule, words_finding(&own), .is_carried = true};
    bool is_in_subject = false;
    unsigned most = 0;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        bool is_subject = mark->test->is_about[kind];
        unsigned suspicion = is_subject ? 0 : suspicion_of(ruling, &own, kind);
        excuse.piece = suspicion > most ? kind : excuse.piece;
        most = suspicion > most ? suspicion : most;
        is_in_subject |= is_subject && location_is_in(own.location, pieces[kind].file);
    }
    excuse.file = copy_if_any(pieces[excuse.piece].file);
    if (!is_in_subject && (test_has_failing_step(&own) || ruling->reason == REASON_BUILD))
        excuse.location = copy_if_any(own.location);
    record_free(test_fields, &own);
    return excuse;
}

excuse_list verdict_excuses(const struct marker *marker, const struct mark *mark)
{
    const struct ruling *ruling = &mark->ruling;
    excuse_list excuses = {0};
    for (size_t i = 0;
         ruling_evidence(ruling) != NULL && i < ruling->own.run->outcome.excuses.count; i++) {
        ARRAY_PUSH(&excuses, (struct excuse){0});
        record_copy(excuse_fields, &ruling->own.run->outcome.excuses.items[i], &excuses.items[i]);
    }
    /* A race that could not be forced is nobody's mistake. */
    if (ruling->mixed_status == STATUS_PASS && ruling->reason != REASON_UNFORCED)
        ARRAY_PUSH(&excuses, carry(marker, mark));
    return excuses;
}

static void add_findings(const struct ruling *ruling, finding_list *findings)
{
    if (ruling->lacks_checked_build)
        ARRAY_PUSH(findings,
                   (struct finding){NOTE_UNCHECKED,
                                    .message = copy_string(
                                        "The checked build does not compile or link, perhaps for "
                                        "its size. So no race or bad index was looked for. This "
                                        "costs nothing.")});
    for (size_t i = 0; ruling->analysed != NULL && i < ruling->analysed->findings.count; i++) {
        ARRAY_PUSH(findings, (struct finding){0});
        record_copy(finding_fields, &ruling->analysed->findings.items[i],
                    &findings->items[findings->count - 1]);
    }
    if (ruling->was_cut_short)
        ARRAY_PUSH(findings,
                   (struct finding){NOTE_UNCHECKED,
                                    .message = copy_string(
                                        "The checked build ran out of stack or time, which your "
                                        "own build did not. So the rest of that run was not "
                                        "checked. This costs nothing.")});
}

/* The mixed run has failed too, so the mistake lies in what the test is about. */
static struct test_verdict blame_the_subject(struct mark *mark, struct test_verdict own)
{
    const struct test *test = mark->test;
    enum piece_kind kind = test->is_about[PIECE_POLICY] ? PIECE_POLICY : PIECE_BITMAP;
    const char *file = test->is_about[PIECE_PAGER] ? NULL : mark->ruling.mixed->pieces[kind].file;
    struct test_verdict verdict = own;
    /* A stub or a slip elsewhere must not hide that this file has a mistake of its own. */
    if (file != NULL && !location_is_in(own.location, file) &&
        (own.unwritten != NULL || mark->ruling.reason == REASON_BUILD)) {
        verdict = (struct test_verdict){
            .status = STATUS_FAIL, .rule = test->rule, .location = copy_string(file)};
        text_set(&verdict.message,
                 "Your own kernel did not get as far as this test's subject. `pagelab check` and "
                 "`pagelab sim` run it with no pager. See %s.",
                 file);
        own.excuses = TAKE(mark->excuses);
        record_free(test_fields, &own);
    }
    verdict.fails_alone = true;
    verdict.blamed = copy_if_any(file);
    return verdict;
}

/* A mixed run has passed. Of the own run, only its excuses and its ranking still count. */
static struct test_verdict blame_the_rest(const struct test *test, struct test_verdict own)
{
    record_free(test_fields, &own);
    return (struct test_verdict){.status = STATUS_PASS,
                                 .rule = test->rule,
                                 .message = copy_string(""),
                                 .has_ranking = own.has_ranking,
                                 .ranking = own.ranking,
                                 .seconds = own.seconds};
}

static struct test_verdict of_runs(const struct marker *marker, struct mark *mark)
{
    const struct ruling *ruling = &mark->ruling;
    const struct excuse *charge = mark->charge;
    struct test_verdict verdict = failure_describe(marker, mark->test, ruling);
    if (ruling->mixed_status == STATUS_PASS)
        verdict = blame_the_rest(mark->test, verdict);
    else if (ruling->mixed_status == STATUS_FAIL && ruling->reason != REASON_UNFORCED)
        verdict = blame_the_subject(mark, verdict);
    verdict.status = mark->status;
    if (charge != NULL) {
        text_set(&verdict.message,
                 "%s%sNo other test has failed for this mistake, so it costs here.",
                 charge->message, charge->rule == RULE_BUILD ? "\n" : " ");
        verdict.rule = charge->rule;
        verdict.is_charged = true;
        verdict.location = copy_if_any(charge->location);
        verdict.blamed = copy_if_any(charge->file);
    } else if (ruling->reason == REASON_UNFORCED && mark->status == STATUS_FAIL) {
        text_set(&verdict.message,
                 "The test could not force its race, which takes a kernel that passes %s.",
                 mark->follows->test->name);
        verdict.rule = mark->test->rule;
    }
    verdict.excuses = TAKE(mark->excuses);
    add_findings(ruling, &verdict.findings);
    if ((verdict.status == STATUS_FAIL && verdict.rule != RULE_BUILD) || verdict.excuses.count > 0)
        text_set(&verdict.replay, "%s", mark->replay);
    return verdict;
}

/* It names the test at the root of the chain, so that one early bug reads as one cause. */
static struct test_verdict of_skipped(const struct mark *mark)
{
    const struct mark *root = mark->stopped_by != NULL ? mark->stopped_by : mark->skipped_for;
    while (root->skipped_for != NULL)
        root = root->skipped_for;
    struct test_verdict verdict = {.status = mark->status,
                                   .rule = root->verdict->rule,
                                   .cause = copy_string(root->test->name)};
    verdict.unwritten = mark->stopped_by == NULL ? copy_if_any(root->verdict->unwritten) : NULL;
    if (verdict.unwritten != NULL)
        text_set(&verdict.message, "Not run, because the test %s failed: %s is not written yet.",
                 verdict.cause, verdict.unwritten);
    else
        text_set(&verdict.message, "Not run, because the test %s %s.", verdict.cause,
                 mark->status == STATUS_ERROR ? "could not be judged" : "failed");
    return verdict;
}

static struct test_verdict named(const struct test *test, struct test_verdict verdict)
{
    verdict.name = copy_string(test->name);
    verdict.part = copy_string(test->part);
    verdict.about = copy_string(test->about);
    verdict.is_hidden = test->is_hidden;
    return verdict;
}

struct test_verdict verdict_make(const struct marker *marker, struct mark *mark)
{
    bool was_skipped = mark->stopped_by != NULL || mark->skipped_for != NULL;
    struct test_verdict verdict = was_skipped ? of_skipped(mark) : of_runs(marker, mark);
    verdict.hash = mark->hash;
    return named(mark->test, verdict);
}

struct test_verdict verdict_of_refusal(const struct test *test, const char *message)
{
    struct test_verdict verdict = {.status = STATUS_FAIL, .rule = RULE_BUILD};
    text_set(&verdict.message, "%s", message);
    return named(test, verdict);
}
