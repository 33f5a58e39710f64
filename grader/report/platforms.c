/* Autolab's output and PrairieLearn's results.json. Neither gives a score while a test is not
 * judged. */
#include "base/json.h"
#include "report/formats.h"

/* Autolab shows all that is printed, and reads the scores from the last line. */
void autolab_write(const struct results *results, struct buffer *output)
{
    OWNED_JSON scores =
        json_pack("{s{so}}", "scores", "pagelab", json_of_hundredths(results->score));
    terminal_write(results, &(struct report_style){0}, output);
    if (results_blame(results) != BLAME_HOST)
        json_write(scores, false, output);
}

void prairielearn_write(const struct results *results, struct buffer *output)
{
    bool is_judged = results_blame(results) != BLAME_HOST;
    OWNED_JSON document = json_pack("{sb}", "gradable", is_judged);
    OWNED_BUFFER text = {0};
    json_t *tests = json_array();
    terminal_write(results, &(struct report_style){0}, &text);
    if (is_judged)
        json_object_set_new(document, "score",
                            json_real(results->max_score > 0
                                          ? (double)results->score / (double)results->max_score
                                          : 0));
    json_set_text(document, "output", "%s", buffer_text(&text));
    ARRAY_FOR_EACH (test, &results->tests) {
        json_t *entry = json_pack("{so so}", "points", json_of_hundredths(test->score),
                                  "max_points", json_of_hundredths(test->max_score));
        json_set_text(entry, "name", "%s", test->name);
        json_set_text(entry, "description", "%s", test->about);
        json_set_text(entry, "output", "%s", test->message);
        json_array_append_new(tests, entry);
    }
    json_object_set_new(document, "tests", tests);
    json_write(document, true, output);
}
