#include "explain/words.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

static struct amount amount_of(double number, const char *noun)
{
    struct amount amount;
    snprintf(amount.text, sizeof amount.text, POINTS " %s%s", number, noun, number == 1 ? "" : "s");
    return amount;
}

struct amount words_amount(uint64_t count, const char *noun)
{
    return amount_of((double)count, noun);
}

struct amount words_points(points_t points)
{
    return amount_of(IN_POINTS(points), "point");
}

const char *words_rule_meaning(const struct test_verdict *test)
{
    return strcmp(test->message, rule_meanings[test->rule]) == 0 ? "" : rule_meanings[test->rule];
}

const char *words_message(const struct test_verdict *test)
{
    if (test->rule == RULE_BUILD && test->cause != NULL)
        return "Not run, because the build failed.";
    return test->message;
}

char *words_finding(const struct test_verdict *test)
{
    const char *message = words_message(test);
    OWNED char *pointer = format_string(" See %s.", or_empty(test->location));
    size_t cut = text_ends_with(message, pointer) ? strlen(pointer) : 0;
    return format_string("%.*s", (int)(strlen(message) - cut), message);
}

char *words_replay(const struct test_verdict *test, const char *program)
{
    const char *command = or_empty(test->replay);
    struct buffer text = {0};
    if (text_starts_with(command, "pagelab ")) {
        text_add_shell_word(&text, program != NULL ? program : "build/pagelab");
        command += strlen("pagelab");
    }
    buffer_add_text(&text, command);
    return buffer_take(&text);
}

char *words_names(const test_pointers *tests, size_t most)
{
    struct buffer text = {0};
    size_t count = tests->count;
    size_t shown = count > most + 1 ? most : count;
    for (size_t i = 0; i < shown; i++) {
        const char *joint = i + 1 == count ? " and " : ", ";
        buffer_format(&text, "%s%s", i > 0 ? joint : "", tests->items[i]->name);
    }
    if (shown < count)
        buffer_format(&text, " and %zu more", count - shown);
    return buffer_take(&text);
}

struct strings words_score_notes(const struct results *results)
{
    struct strings notes = {0};
    struct tally tally = tally_tests(results, NULL);
    if (tally.with[STATUS_ERROR] > 0)
        strings_add(&notes,
                    "The score is incomplete: the grader failed on %s, worth %s. That "
                    "is not your fault, and those points are not lost. Grade again, or "
                    "run `pagelab doctor`.",
                    words_amount(tally.with[STATUS_ERROR], "test").text,
                    words_points(tally.unjudged).text);
    if (results->hidden_points > 0)
        strings_add(&notes, "This is not the final grade: hidden tests are worth another %s.",
                    words_points(results->hidden_points).text);
    return notes;
}

char *words_ranking(const struct results *results)
{
    if (!results->has_ranking)
        return copy_string("");
    return format_string("Your own policy ranks at %d%%, where the baseline's faults are 0%% and "
                         "OPT's are 100%%.",
                         results->ranking.percent);
}
