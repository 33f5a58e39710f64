#include "report/view.h"

#include "explain/words.h"

static void add_tally(json_t *view, struct tally tally)
{
    double all = IN_POINTS(tally.judged) + IN_POINTS(tally.unjudged);
    json_object_update_new(view,
                           json_pack("{so so so si}", "score", json_of_hundredths(tally.score),
                                     "judged", json_of_hundredths(tally.judged), "unjudged",
                                     json_of_hundredths(tally.unjudged), "percent",
                                     all > 0 ? (int)(100 * IN_POINTS(tally.score) / all) : 0));
    json_set_count(view, "count", tally.tests);
    json_set_text(view, "all_tests", "%s", words_amount(tally.tests, "test").text);
    json_set_count(view, "passed", tally.with[STATUS_PASS]);
    json_set_count(view, "failed", tally.with[STATUS_FAIL]);
    json_set_count(view, "errors", tally.with[STATUS_ERROR]);
    json_set_count(view, "skipped", tally.with[STATUS_SKIP]);
}

json_t *view_of_results(const struct results *results)
{
    json_t *view = json_of_record(results_fields, results);
    OWNED_STRINGS notes = words_score_notes(results);
    json_object_set_new(view, "score_notes", json_of_strings(&notes));
    for (size_t i = 0; i < results->notes.count; i++) {
        OWNED char *place = words_note_place(&results->notes.items[i]);
        json_set_text(json_array_get(json_object_get(view, "notes"), i), "place", "%s", place);
    }
    add_tally(view, tally_tests(results, NULL));
    for (size_t i = 0; i < results->parts.count; i++)
        add_tally(json_array_get(json_object_get(view, "parts"), i),
                  tally_tests(results, results->parts.items[i].name));
    return view;
}
