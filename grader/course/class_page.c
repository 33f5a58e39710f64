#include "course/class_page.h"

#include "course/copies.h"
#include "course/store/store.h"
#include "explain/words.h"
#include "report/template.h"

#include <ctype.h>
#include <stdlib.h>

#define BINS 10

struct class
{
    struct counts passes, skips, rules, causes; /* by name */
    json_t *views;                              /* what the page says of each such name */
    ARRAY(points_t) scores;                     /* of graded and refused students */
    points_t max_score;
    size_t with[ROW_STATUS_COUNT];
};

static uint64_t percent(uint64_t part, uint64_t whole)
{
    return whole > 0 ? 100 * part / whole : 0;
}

/* A rule counts once for a student, however many tests it failed. */
static void count_tests(struct class *class, const struct results *results)
{
    OWNED_COUNTS broken = {0};
    ARRAY_FOR_EACH (test, &results->tests) {
        const char *rule = test->unwritten != NULL ? "unwritten" : rule_names[test->rule];
        OWNED char *key = format_string("/%s", rule); /* no test has such a name */
        counts_add(&class->passes, test->name, test->status == STATUS_PASS);
        counts_add(&class->skips, test->name, test->status == STATUS_SKIP);
        json_object_set_new(class->views, test->name,
                            json_pack("{ss ss ss sI}", "name", test->name, "about", test->about,
                                      "suite", suite_names[test->is_hidden], "skip",
                                      (json_int_t)counts_of(&class->skips, test->name)));
        if (test->status != STATUS_FAIL || counts_of(&broken, key) > 0)
            continue;
        counts_add(&broken, key, 1);
        counts_add(&class->rules, key, 1);
        json_object_set_new(class->views, key,
                            json_pack("{ss ss}", "name", rule, "meaning",
                                      test->unwritten != NULL ? "A hook is not written yet."
                                                              : rule_meanings[test->rule]));
    }
}

static json_t *student_view(const struct row *row)
{
    json_t *view = json_of_record(row_fields, row);
    OWNED_BUFFER link = {0};
    for (const char *next = row->key; row->has_score && *next != '\0'; next++)
        buffer_format(&link, isalnum((unsigned char)*next) ? "%c" : "%%%02X", (unsigned char)*next);
    json_set_text(view, "tag", "%s", row_is_settled(row) ? "fail" : "error");
    json_set_text(view, "link", "%s", buffer_text(&link));
    json_set_count(view, "is_adjusted", row->penalty != 0 || row->adjustment != 0);
    json_set_count(view, "is_graded", row->status == ROW_GRADED);
    return view;
}

/* Lines differ from student to student, so the test or the file at its root names a cause. */
static void count_causes(struct class *class, const struct results *results, const struct row *row)
{
    OWNED_CAUSES causes = causes_find(results);
    OWNED_COUNTS counted = {0};
    ARRAY_FOR_EACH (cause, &causes) {
        const struct test_verdict *test = cause->test;
        bool is_rule = cause->kind == CAUSE_RULE;
        OWNED char *name = is_rule ? format_string("%s in %s", rule_names[test->rule], test->name)
                                   : words_cause(cause);
        if (counts_of(&counted, name) > 0)
            continue;
        counts_add(&counted, name, 1);
        counts_add(&class->causes, name, 1);
        if (json_object_get(class->views, name) == NULL)
            json_object_set_new(class->views, name,
                                json_pack("{ss ss s[]}", "name", name, "about",
                                          is_rule ? test->about : "", "members"));
        json_t *member = student_view(row);
        json_set_text(member, "points", "%s", words_points(cause->points).text);
        json_array_append_new(json_object_get(json_object_get(class->views, name), "members"),
                              member);
    }
}

static bool count_student(struct class *class, const char *folder, const struct row *row,
                          struct error *error)
{
    OWNED_RESULTS results = {0};
    class->with[row->status]++;
    if (row->status == ROW_GRADED || row->status == ROW_REFUSED) {
        ARRAY_PUSH(&class->scores, row->score);
        class->max_score = row->max_score;
    }
    if (row->status == ROW_GRADED && !store_read_results(folder, row->key, &results, error))
        return false;
    count_tests(class, &results);
    count_causes(class, &results, row);
    return true;
}

static int compare_scores(const void *left, const void *right)
{
    return (*(const points_t *)left > *(const points_t *)right) -
           (*(const points_t *)left < *(const points_t *)right);
}

/* A score on a border falls in the upper bin. */
static void add_histogram(json_t *view, struct class *class)
{
    size_t counts[BINS] = {0};
    size_t most = 0;
    double sum = 0;
    ARRAY_FOR_EACH (score, &class->scores) {
        points_t bin = class->max_score > 0 ? BINS * *score / class->max_score : 0;
        size_t count = ++counts[bin >= 0 && bin < BINS ? bin : BINS - 1];
        most = count > most ? count : most;
        sum += IN_POINTS(*score);
    }
    json_t *bins = json_array();
    for (int bin = 0; bin < BINS; bin++)
        json_array_append_new(bins, json_pack("{si si si si}", "from", 100 * bin / BINS, "to",
                                              100 * (bin + 1) / BINS, "count", (int)counts[bin],
                                              "height", (int)percent(counts[bin], most)));
    json_object_set_new(view, "bins", bins);
    size_t count = class->scores.count;
    points_t *scores = class->scores.items;
    if (count == 0)
        return;
    qsort(scores, count, sizeof *scores, compare_scores);
    points_t upper = scores[count / 2];
    points_t lower = scores[(count - 1) / 2];
    json_set_text(view, "mean", "%.4g", sum / (double)count);
    json_set_text(view, "median", "%.4g", (IN_POINTS(upper) + IN_POINTS(lower)) / 2);
    json_object_set_new(view, "max_score", json_of_hundredths(class->max_score));
}

/* Each with its number under `key`, and as a share of the graded. Equal ones keep their order. */
static json_t *ranked(const struct class *class, const struct counts *counts, const char *key,
                      bool most_first)
{
    json_t *list = json_array();
    size_t graded = class->with[ROW_GRADED];
    for (size_t step = 0; step <= graded; step++) {
        ARRAY_FOR_EACH (count, &counts->all) {
            if ((*count)->number != (most_first ? graded - step : step))
                continue;
            json_t *entry = json_object_get(class->views, (*count)->name);
            json_set_count(entry, key, (*count)->number);
            json_set_count(entry, "percent", percent((*count)->number, graded));
            json_array_append(list, entry);
        }
    }
    return list;
}

bool class_page_write(const char *folder, const char *home, const struct manifest *manifest,
                      struct buffer *page, struct error *error)
{
    OWNED_JSON views = json_object();
    OWNED_JSON view = json_of_record(manifest_fields, manifest);
    json_t *students = json_array();
    struct class class = {.views = views};
    bool ok = true;
    ARRAY_FOR_EACH (row, &manifest->students) {
        ok = ok && count_student(&class, folder, row, error);
        json_array_append_new(students, student_view(row));
    }
    add_histogram(view, &class);
    json_object_set_new(view, "students", students);
    json_object_set_new(view, "tests", ranked(&class, &class.passes, "pass", false));
    json_object_set_new(view, "rules", ranked(&class, &class.rules, "count", true));
    json_object_set_new(view, "causes", ranked(&class, &class.causes, "count", true));
    json_set_count(view, "size", manifest->students.count);
    json_set_count(view, "graded", class.with[ROW_GRADED]);
    json_set_count(view, "refused", class.with[ROW_REFUSED]);
    OWNED_STRINGS copies = copies_find(manifest);
    json_object_set_new(view, "copies", json_of_strings(&copies));
    json_set_count(view, "missing", class.with[ROW_MISSING]);
    json_set_count(view, "reviews", class.with[ROW_REVIEW]);
    json_set_count(view, "errors", class.with[ROW_ERROR]);
    json_set_count(view, "shards", manifest->shard.count > 1 ? manifest->shard.count : 0);
    counts_free(&class.passes);
    counts_free(&class.skips);
    counts_free(&class.rules);
    counts_free(&class.causes);
    free(class.scores.items);
    return ok && template_write(home, "class.html", view, page, error);
}
