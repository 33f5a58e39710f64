/* JUnit XML, as GitLab and other CI systems read it: a suite per part. */
#include "base/text.h"
#include "explain/words.h"
#include "report/failure_text.h"
#include "report/formats.h"
#include "report/template.h"
#include "report/view.h"

#include <string.h>

/* GitLab shows only an element's text, and others only its `message`, so each has the cause. */
static json_t *describe_test(const struct test_verdict *test)
{
    const char *message = words_message(test);
    const char *location = or_empty(test->location);
    OWNED char *explanation = failure_text(test);
    json_t *view = json_of_record(test_fields, test);
    json_set_text(view, "summary", "%.*s", (int)strcspn(message, "\n"), message);
    json_set_text(view, "explanation", "%s", explanation);
    json_set_text(view, "file", "%.*s", (int)strcspn(location, ":"), location);
    json_object_set_new(view, status_names[test->status], json_true());
    return view;
}

bool junit_write(const struct results *results, const struct report_style *style,
                 struct buffer *output, struct error *error)
{
    OWNED_JSON view = view_of_results(results);
    for (size_t i = 0; i < results->parts.count; i++) {
        json_t *tests = json_array();
        ARRAY_FOR_EACH (test, &results->tests)
            if (strcmp(test->part, results->parts.items[i].name) == 0)
                json_array_append_new(tests, describe_test(test));
        json_object_set_new(json_array_get(json_object_get(view, "parts"), i), "tests", tests);
    }
    return template_write(style->home, "junit.xml", view, output, error);
}
