/* Gradescope's results.json. Every text is marked as plain, or Gradescope would render its HTML. */
#include "base/json.h"
#include "explain/causes.h"
#include "report/failure_text.h"
#include "report/formats.h"

#include <stdlib.h>
#include <string.h>

const char *const report_reveal_names[] = {"after_published", "after_due_date", "visible", "hidden",
                                           NULL};

/* Gradescope knows only passed and failed, so a test that was not judged gets no points at all. */
static json_t *describe_test(const struct test_verdict *test, const char *reveal)
{
    bool passed = test->status == STATUS_PASS;
    bool is_error = test->status == STATUS_ERROR;
    OWNED char *explanation = failure_text(test);
    json_t *entry = json_object();
    json_set_text(entry, "name", "%s: %s%s", test->part, test->name,
                  is_error ? " (not judged: the grader failed)" : "");
    if (!is_error) {
        json_object_set_new(entry, "score", json_of_hundredths(test->score));
        json_object_set_new(entry, "max_score", json_of_hundredths(test->max_score));
        json_set_text(entry, "status", "%s", passed ? "passed" : "failed");
    }
    json_set_text(entry, "output", "%s", passed ? test->about : explanation);
    json_set_text(entry, "output_format", "text");
    json_set_text(entry, "name_format", "text");
    json_set_text(entry, "visibility", "%s", test->is_hidden ? reveal : "visible");
    return entry;
}

/* The results as if only the public tests had run. A failed build is no secret. */
static void write_public_share(const struct results *results, struct buffer *text)
{
    struct tally all = tally_tests(results, NULL);
    struct results share = {.title = results->title,
                            .warnings = results->warnings,
                            .hidden_points = results->hidden_points + all.hidden_points};
    ARRAY_FOR_EACH (test, &results->tests)
        if (!test->is_hidden || (test->rule == RULE_BUILD && test->cause == NULL))
            ARRAY_PUSH(&share.tests, *test);
    ARRAY_FOR_EACH (note, &results->notes)
        if (!note->is_hidden)
            ARRAY_PUSH(&share.notes, *note);
    ARRAY_FOR_EACH (part, &results->parts) {
        struct part_result shown = {part->name, part->title, .max_score = part->max_score};
        ARRAY_FOR_EACH (test, &share.tests)
            shown.score += strcmp(test->part, part->name) == 0 ? test->score : 0;
        share.score += shown.score;
        if (tally_tests(&share, part->name).tests > 0)
            ARRAY_PUSH(&share.parts, shown);
    }
    terminal_write(&share, &(struct report_style){0}, text);
    if (all.hidden_errors > 0)
        buffer_add_text(text, "The grader failed on a hidden test. That is not your fault: ask "
                              "the staff to grade this submission again.\n");
    free(share.tests.items);
    free(share.notes.items);
    free(share.parts.items);
}

void gradescope_write(const struct results *results, const struct report_style *style,
                      struct buffer *output)
{
    const char *reveal = report_reveal_names[style->reveal];
    OWNED_JSON document = json_pack("{so ss ss}", "score", json_of_hundredths(results->score),
                                    "visibility", "visible", "stdout_visibility", "hidden");
    OWNED_BUFFER summary = {0};
    /* Students see this at once, so it tells of hidden tests only if those show at once too. */
    if (strcmp(reveal, "visible") == 0)
        terminal_write(results, &(struct report_style){0}, &summary);
    else
        write_public_share(results, &summary);
    json_set_text(document, "output", "%s", buffer_text(&summary));
    json_set_text(document, "output_format", "text");
    json_t *tests = json_array();
    ARRAY_FOR_EACH (test, &results->tests)
        json_array_append_new(tests, describe_test(test, reveal));
    json_object_set_new(document, "tests", tests);
    if (results->has_ranking)
        json_object_set_new(document, "leaderboard",
                            json_pack("[{ss si}]", "name", "Own policy (% of the way to OPT)",
                                      "value", results->ranking.percent));
    json_write(document, true, output);
}
