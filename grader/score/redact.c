/*
 * What a student may see. A kernel chooses its own panic texts, console and source lines, and could
 * spell a hidden workload in any of them. So a hidden test keeps only fields that staff wrote.
 */
#include "score/redact.h"

#include "score/results.h"

#include <stdio.h>
#include <string.h>

static json_t *keep_fields(const json_t *object, const char *const *keys)
{
    json_t *copy = json_object();
    for (; *keys != NULL; keys++)
        if (json_object_get(object, *keys) != NULL)
            json_object_set_new(copy, *keys, json_deep_copy(json_object_get(object, *keys)));
    return copy;
}

static json_t *redact_hidden(const json_t *test)
{
    static const char *const keys[] = {"name",      "part",   "suite", "about", "score",
                                       "max_score", "status", "rule",  "cause", NULL};
    json_t *copy = keep_fields(test, keys);
    int rule = name_index(rule_names, json_text_at(test, "rule"));
    if (json_text_is(test, "status", "pass"))
        json_set_text(copy, "message", "%s", "");
    else if (json_text_is(test, "status", "error"))
        json_set_text(copy, "message", "The grader failed on this test. That is not your fault.");
    else if (json_text_is(test, "status", "skip"))
        json_set_text(copy, "message", "Not run, because the test %s failed.",
                      json_text_at(test, "cause"));
    else if (rule == RULE_BUILD && json_object_get(test, "facts") == NULL) /* nothing has run */
        json_set_text(copy, "message", "%s", json_text_at(test, "message"));
    else if (!json_text_is(test, "unwritten", ""))
        json_set_text(copy, "message", "The test reached a hook that is not written yet.");
    else
        json_set_text(copy, "message", "%s", rule_meaning(rule > 0 ? (enum rule)rule : RULE_NONE));
    return copy;
}

/* A student replays it in their own folder, and has no use for a hash of the reference. */
static json_t *redact_public(const json_t *test)
{
    json_t *copy = json_deep_copy(test);
    json_object_del(copy, "hash");
    if (json_object_get(test, "replay") != NULL)
        json_set_text(copy, "replay", "pagelab debug . %s", json_text_at(test, "name"));
    return copy;
}

json_t *results_for_student(const json_t *results)
{
    static const char *const keys[] = {"schema",        "title",    "score", "max_score",
                                       "hidden_points", "warnings", "parts", NULL};
    static const char *const ranking_keys[] = {"percent", NULL};
    json_t *copy = keep_fields(results, keys);
    json_t *tests = json_array();
    size_t index;
    json_t *test;
    json_array_foreach (json_object_get(results, "tests"), index, test)
        json_array_append_new(tests, json_text_is(test, "suite", "public") ? redact_public(test)
                                                                           : redact_hidden(test));
    json_set_text(copy, "audience", "student");
    json_object_set_new(copy, "seed", json_null());
    if (json_object_get(results, "ranking") != NULL)
        json_object_set_new(copy, "ranking",
                            keep_fields(json_object_get(results, "ranking"), ranking_keys));
    json_object_set_new(copy, "tests", tests);
    return copy;
}

/* After the FILE:LINE of a mistake in a hidden test, or NULL. */
static char *after_hidden_line(char *message)
{
    char *folder = strcasestr(message, "/hidden/");
    char *name = folder != NULL ? strcasestr(folder, ".test") : NULL;
    char *colon = name != NULL ? strchr(name, ':') : NULL;
    size_t digits = colon != NULL ? strspn(colon + 1, "0123456789") : 0;
    return digits > 0 ? colon + 1 + digits : NULL;
}

void error_for_student(struct error *error)
{
    static const char *const openings[] = {"cannot build the reference",
                                           "cannot build the test program",
                                           "PAGELAB_SEED must be a number"};
    char *end = after_hidden_line(error->message);
    for (size_t i = 0; end == NULL && i < COUNT_OF(openings); i++) {
        char *found = strstr(error->message, openings[i]);
        end = found != NULL ? found + strlen(openings[i]) : NULL;
    }
    if (end != NULL)
        snprintf(end, sizeof error->message - (size_t)(end - error->message), "%s",
                 " (staff see the rest with --audience staff)");
}
