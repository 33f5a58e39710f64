#include "explain/notes.h"

#include "base/text.h"
#include "explain/words.h"

#include <stdlib.h>
#include <string.h>

#define NAMES_MAX 3
#define NOTES_MAX 20 /* of one kind */

struct group {
    const struct excuse *excuse; /* the first */
    test_pointers tests;         /* the public ones */
};

typedef ARRAY(struct group) group_list;

static bool belongs_to(const struct group *group, const struct excuse *excuse, bool is_hidden)
{
    const struct excuse *first = group->excuse;
    return first->kind == excuse->kind &&
           strcmp(or_empty(first->file), or_empty(excuse->file)) == 0 &&
           (is_hidden || excuse->is_carried ||
            strcmp(or_empty(first->location), or_empty(excuse->location)) == 0);
}

static void add_excuse(group_list *groups, const struct test_verdict *test,
                       const struct excuse *excuse)
{
    size_t index = 0;
    while (index < groups->count && !belongs_to(&groups->items[index], excuse, test->is_hidden))
        index++;
    if (index == groups->count)
        ARRAY_PUSH(groups, (struct group){.excuse = excuse});
    if (!test->is_hidden)
        ARRAY_PUSH(&groups->items[index].tests, test);
}

static char *describe(const struct group *group)
{
    const struct excuse *excuse = group->excuse;
    OWNED char *names = group->tests.count > 0 ? words_names(&group->tests, NAMES_MAX)
                                               : copy_string("a hidden test");
    if (excuse->is_carried)
        return format_string(
            "Your own kernel failed %s, but passed with the reference's version of the rest. "
            "The mistake lies in %s, and costs only in the tests that are about that.",
            names, excuse->file != NULL ? excuse->file : "your pager");
    const char *fixed = excuse->kind == NOTE_LEAK
                            ? "A frame or a slot was still taken after every process had exited."
                            : "A page was written although it had not changed.";
    return format_string("%s This showed in %s. It harms no data, so it costs only in the tests "
                         "that are about the rule %s.",
                         group->tests.count > 0 ? excuse->message : fixed, names,
                         rule_names[excuse->rule]);
}

void notes_gather(struct results *results)
{
    group_list groups = {0};
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
        ARRAY_FOR_EACH (test, &results->tests)
            ARRAY_FOR_EACH (excuse, &test->excuses)
                if (test->is_hidden == is_hidden && !test->is_charged)
                    add_excuse(&groups, test, excuse);
    ARRAY_FOR_EACH (group, &groups) {
        const struct excuse *excuse = group->excuse;
        OWNED char *message = describe(group);
        results_add_note(results, excuse->kind, message,
                         excuse->file != NULL ? excuse->file : excuse->location,
                         group->tests.count == 0);
        free(group->tests.items);
    }
    free(groups.items);
}

static bool is_new(const struct results *results, const struct finding *finding)
{
    size_t alike = 0;
    const char *location = or_empty(finding->location);
    bool is_one_per_place = finding->kind != NOTE_WARNING && finding->kind != NOTE_UNCHECKED;
    ARRAY_FOR_EACH (note, &results->notes) {
        OWNED char *place = words_note_place(note);
        if (note->kind != finding->kind)
            continue;
        alike++;
        if (strcspn(location, " ") == strlen(place) && text_starts_with(location, place) &&
            (is_one_per_place || strcmp(note->message, finding->message) == 0))
            return false;
    }
    return alike < NOTES_MAX;
}

void notes_add_findings(struct results *results, const finding_list *findings, bool is_hidden)
{
    ARRAY_FOR_EACH (finding, findings)
        if (is_new(results, finding))
            results_add_note(results, finding->kind, finding->message, finding->location,
                             is_hidden);
}

void notes_gather_findings(struct results *results)
{
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
        ARRAY_FOR_EACH (test, &results->tests)
            if (test->is_hidden == is_hidden)
                notes_add_findings(results, &test->findings, is_hidden);
}
