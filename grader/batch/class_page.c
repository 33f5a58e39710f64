#include "batch/class_page.h"

#include "base/memory.h"
#include "batch/store.h"
#include "evidence/vocabulary.h"
#include "report/template.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BINS 10

struct tally {
    json_t *tests, *rules; /* by name, in the order in which they were met */
    ARRAY(double) scores;  /* of graded and refused students */
    double max_score;
    size_t graded, reviews;
};

static void count_up(json_t *object, const char *key)
{
    json_set_count(object, key, json_count_at(object, key) + 1);
}

static uint64_t percent(uint64_t part, uint64_t whole)
{
    return whole > 0 ? 100 * part / whole : 0;
}

static json_t *entry_for(json_t *entries, const char *name)
{
    if (json_object_get(entries, name) == NULL)
        json_object_set_new(entries, name, json_pack("{ss}", "name", name));
    return json_object_get(entries, name);
}

/* A rule counts once for a student, however many tests it failed. */
static void count_tests(struct tally *tally, const json_t *results)
{
    OWNED_JSON broken = json_object();
    size_t index;
    json_t *test;
    json_array_foreach (json_object_get(results, "tests"), index, test) {
        json_t *entry = entry_for(tally->tests, json_text_at(test, "name"));
        const char *rule = json_text_at(test, "rule");
        json_set_text(entry, "about", "%s", json_text_at(test, "about"));
        json_set_text(entry, "suite", "%s", json_text_at(test, "suite"));
        count_up(entry, json_text_at(test, "status"));
        if (!json_text_is(test, "unwritten", ""))
            rule = "unwritten";
        if (json_text_is(test, "status", "fail") && json_object_get(broken, rule) == NULL) {
            json_object_set_new(broken, rule, json_null());
            count_up(entry_for(tally->rules, rule), "count");
        }
    }
}

static bool count_student(struct tally *tally, const char *folder, const json_t *row,
                          struct error *error)
{
    tally->reviews += json_text_is(row, "status", "review");
    if (json_text_is(row, "status", "error") || json_text_is(row, "status", "review"))
        return true;
    ARRAY_PUSH(&tally->scores, json_number_at(row, "score"));
    tally->max_score = json_number_at(row, "max_score");
    if (json_text_is(row, "status", "refused"))
        return true;
    OWNED_JSON results = store_read_results(folder, json_text_at(row, "key"), error);
    tally->graded++;
    count_tests(tally, results);
    return results != NULL;
}

static int compare_scores(const void *left, const void *right)
{
    double one = *(const double *)left;
    double other = *(const double *)right;
    return (one > other) - (one < other);
}

static void add_histogram(json_t *view, struct tally *tally)
{
    size_t counts[BINS] = {0};
    size_t most = 0;
    double sum = 0;
    /* In hundredths of a point, so that a score on a border falls in the upper bin. */
    long whole = lround(100 * tally->max_score);
    ARRAY_FOR_EACH (score, &tally->scores) {
        long bin = whole > 0 ? BINS * lround(100 * *score) / whole : 0;
        size_t count = ++counts[bin >= 0 && bin < BINS ? bin : BINS - 1];
        most = count > most ? count : most;
        sum += *score;
    }
    json_t *bins = json_array();
    for (int bin = 0; bin < BINS; bin++)
        json_array_append_new(bins, json_pack("{si si si si}", "from", 100 * bin / BINS, "to",
                                              100 * (bin + 1) / BINS, "count", (int)counts[bin],
                                              "height", (int)percent(counts[bin], most)));
    json_object_set_new(view, "bins", bins);
    size_t count = tally->scores.count;
    double *scores = tally->scores.items;
    if (count == 0)
        return;
    qsort(scores, count, sizeof(double), compare_scores);
    json_set_text(view, "mean", "%.4g", sum / (double)count);
    json_set_text(view, "median", "%.4g", (scores[count / 2] + scores[(count - 1) / 2]) / 2);
    json_set_text(view, "max_score", "%.12g", tally->max_score);
}

/* Lists the entries with their `key` as a percentage of `whole`. Equal ones keep their order. */
static json_t *ranked(json_t *entries, const char *key, size_t whole, bool most_first)
{
    json_t *list = json_array();
    const char *name;
    json_t *entry;
    json_object_foreach (entries, name, entry) {
        uint64_t count = json_count_at(entry, key);
        size_t place = json_array_size(list);
        for (; place > 0; place--) {
            uint64_t before = json_count_at(json_array_get(list, place - 1), key);
            if (most_first ? before >= count : before <= count)
                break;
        }
        json_set_count(entry, key, count);
        json_set_count(entry, "percent", percent(count, whole));
        json_array_insert(list, place, entry);
    }
    return list;
}

static void add_meanings(json_t *rules)
{
    const char *name;
    json_t *entry;
    json_object_foreach (rules, name, entry) {
        int rule = name_index(rule_names, name);
        json_set_text(entry, "meaning", "%s",
                      rule > 0 ? rule_meaning((enum rule)rule) : "A hook is not written yet.");
    }
}

static json_t *student_view(const json_t *row)
{
    json_t *view = json_deep_copy(row);
    OWNED_BUFFER link = {0};
    for (const char *next = json_text_at(row, "key"); *next != '\0'; next++)
        buffer_format(&link, isalnum((unsigned char)*next) ? "%c" : "%%%02X", (unsigned char)*next);
    json_set_text(view, "tag", "%s", json_text_is(row, "status", "refused") ? "fail" : "error");
    if (store_has_score(row))
        json_set_text(view, "link", "%s", buffer_text(&link));
    json_object_set_new(view, "is_graded", json_boolean(json_text_is(row, "status", "graded")));
    return view;
}

bool class_page_write(const char *folder, const char *home, const json_t *manifest,
                      struct buffer *page, struct error *error)
{
    OWNED_JSON tests = json_object();
    OWNED_JSON rules = json_object();
    OWNED_JSON view = json_pack("{ss s[]}", "title", json_text_at(manifest, "title"), "students");
    struct tally tally = {.tests = tests, .rules = rules};
    const json_t *rows = json_object_get(manifest, "students");
    bool ok = true;
    size_t index;
    json_t *row;
    json_array_foreach (rows, index, row) {
        ok = ok && count_student(&tally, folder, row, error);
        json_array_append_new(json_object_get(view, "students"), student_view(row));
    }
    add_histogram(view, &tally);
    add_meanings(rules);
    json_object_set_new(view, "tests", ranked(tests, "pass", tally.graded, false));
    json_object_set_new(view, "rules", ranked(rules, "count", tally.graded, true));
    json_set_count(view, "size", json_array_size(rows));
    json_set_count(view, "graded", tally.graded);
    json_set_count(view, "refused", tally.scores.count - tally.graded);
    json_set_count(view, "reviews", tally.reviews);
    json_set_count(view, "errors", json_array_size(rows) - tally.scores.count - tally.reviews);
    json_object_set(view, "warnings", json_object_get(manifest, "warnings"));
    json_set_count(view, "shard", json_count_at(manifest, "shard"));
    if (json_count_at(manifest, "shards") > 1)
        json_set_count(view, "shards", json_count_at(manifest, "shards"));
    free(tally.scores.items);
    return ok && template_write(home, "class.html", view, page, error);
}
