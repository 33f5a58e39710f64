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

char *words_cause(const struct cause *cause)
{
    const struct test_verdict *test = cause->test;
    const char *place = or_empty(test->location);
    if (cause->kind == CAUSE_GRADER)
        return format_string("the grader failed on %s", test->name);
    if (cause->kind == CAUSE_UNWRITTEN)
        return format_string("%s is not written yet", test->unwritten);
    if (cause->kind == CAUSE_BUILD)
        return place[0] != '\0'
                   ? format_string("%.*s does not build", (int)strcspn(place, ":"), place)
                   : copy_string("the build fails");
    if (test->blamed != NULL && !location_is_in(place, test->blamed))
        place = test->blamed;
    return format_string("%s in %s%s%.*s", rule_names[test->rule], test->name,
                         place[0] != '\0' ? ", see " : "", (int)strcspn(place, " "), place);
}

char *words_blame(const struct test_verdict *test)
{
    if (test->blamed == NULL)
        return copy_string("");
    return format_string(test->fails_alone
                             ? "%s: it fails on the reference's pager too."
                             : "%s: the test passes with the reference's in its place.",
                         test->blamed);
}

char *words_note_place(const struct note *note)
{
    return note->line > 0 ? format_string("%s:%u", note->file, note->line)
                          : copy_string(note->file);
}

bool words_note_is_shown(const struct note *note, const cause_list *causes)
{
    OWNED char *place = words_note_place(note);
    ARRAY_FOR_EACH (cause, causes)
        if (note->kind == NOTE_BUILD && cause->kind == CAUSE_BUILD &&
            (strcmp(cause->test->message, note->message) == 0 ||
             strcmp(or_empty(cause->test->location), place) == 0))
            return true;
    return false;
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
    if (tally.with[STATUS_SKIP] > 0)
        strings_add(&notes, "Not run, and so with no points: %s.",
                    words_amount(tally.with[STATUS_SKIP], "test").text);
    if (results->penalty > 0)
        strings_add(&notes, "This course charges for notes, which has cost %s.",
                    words_points(results->penalty).text);
    if (results->hidden_points > 0)
        strings_add(&notes, "This is not the final grade: hidden tests are worth another %s.",
                    words_points(results->hidden_points).text);
    uint64_t saved = 0;
    ARRAY_FOR_EACH (test, &results->tests)
        saved += test->status == STATUS_PASS ? test->facts[FACT_FAULTS_SAVED] : 0;
    if (saved > 0)
        strings_add(&notes, "Your superpages saved %s.", words_amount(saved, "page fault").text);
    strings_add_all(&notes, &results->remarks);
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
